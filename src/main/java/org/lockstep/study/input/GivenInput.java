package org.lockstep.study.input;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.lockstep.language.data.Scalars;
import org.lockstep.language.value.Value;
import org.lockstep.phylo.tree.TimeUnits;
import org.lockstep.phylo.tree.TreeFiles;
import org.lockstep.phylo.tree.TreeOptions;
import org.lockstep.support.Hash;
import org.lockstep.support.Json;
import org.lockstep.support.Source;

/**
 * A value that a user gave an input, with where it came from.
 *
 * @param origin how the user gave it, such as {@code --param rho=0.6}, for messages
 * @param file its name, hash and options as JSON, or null if no file holds it
 * @param options how its file was to be read, if that holds a tree
 * @param warnings what the reader had to say
 */
public record GivenInput(
    String name,
    Value value,
    String origin,
    @Nullable Map<String, Object> file,
    TreeOptions options,
    List<String> warnings) {
  private static final String CLOCK_RATE = "clockRate";
  private static final String ROOT_AGE = "rootAge";
  private static final String TIP_TOLERANCE = "tipTolerance";

  public static GivenInput value(String name, Value value, String origin) {
    return new GivenInput(name, value, origin, null, TreeOptions.DEFAULT, List.of());
  }

  /** The text of a {@code --param}. A list stays text there, which a model may take in silence. */
  public static GivenInput parameter(String name, String text) {
    String origin = "--param " + name + "=" + text;
    List<String> warnings =
        text.matches("(?s)\\[.*\\]|\\{.*\\}")
            ? List.of(
                origin
                    + " is read as text. For a list or a record, put it in a JSON file and give --data "
                    + name
                    + "=FILE")
            : List.of();
    return new GivenInput(
        name, Scalars.parameter(text), origin, null, TreeOptions.DEFAULT, warnings);
  }

  /** Reads a data file, which results will call {@code shown}. */
  public static GivenInput file(
      String name, Source source, String shown, TreeOptions options, String origin) {
    return read(name, source, shown, options, origin, DataFiles::read);
  }

  /** As {@link #file}, for a file that must hold a tree. */
  public static GivenInput tree(
      String name, Source source, String shown, TreeOptions options, String origin) {
    return read(name, source, shown, options, origin, DataFiles::tree);
  }

  private static GivenInput read(
      String name,
      Source source,
      String shown,
      TreeOptions options,
      String origin,
      BiFunction<DataFiles, Source, Value> reader) {
    Map<String, Object> file =
        Json.object(Provenance.FILE, shown, Provenance.HASH, Hash.of(source.text()));
    List<String> warnings = new ArrayList<>();
    Value value =
        reader.apply(
            new DataFiles(options, warnings::add, rate -> file.put(CLOCK_RATE, rate)), source);
    if (!options.pick().isEmpty()) {
      file.put("pickTree", options.pick());
    }
    if (options.resolvePolytomies()) {
      file.put("resolvePolytomies", true);
    }
    if (options.rootAge() != null && TreeFiles.gave(value)) {
      file.put(ROOT_AGE, options.rootAge());
    }
    if (options.tipTolerance() != null && TreeFiles.gave(value)) {
      file.put(TIP_TOLERANCE, options.tipTolerance());
    }
    return new GivenInput(name, value, origin, file, options, warnings);
  }

  /** For a model that counts in millions of years: a warning if this is a tree that may not. */
  public Optional<String> unitsWarning() {
    return TimeUnits.warning(
        file == null ? origin : String.valueOf(file.get(Provenance.FILE)), value, options);
  }

  /**
   * What an experiment's cell calls it. Stored runs are found by this, so its wording must stay. It
   * has the clock rate so that runs on a tree's undivided lengths are never taken for its own.
   */
  public String shown() {
    if (file == null) {
      return value.toString();
    }
    StringBuilder text = new StringBuilder().append(file.get(Provenance.FILE));
    if (file.containsKey("pickTree")) {
      text.append('#').append(file.get("pickTree"));
    }
    for (String key : List.of(CLOCK_RATE, ROOT_AGE, TIP_TOLERANCE)) {
      if (file.get(key) instanceof Double number) {
        text.append(" [").append(key).append(' ').append(Value.Num.format(number)).append(']');
      }
    }
    return text.toString();
  }
}
