package org.lockstep.study.input;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lockstep.language.data.Scalars;
import org.lockstep.language.term.Term;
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
  private static final String FOSSILS = "fossils";
  private static final String CLADE = "clade";
  private static final String DROP_TIPS = "dropTips";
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
    if (options.fossils() && TreeFiles.gave(value)) {
      file.put(FOSSILS, true);
    }
    if (!options.clade().isEmpty() && TreeFiles.gave(value)) {
      file.put(CLADE, options.clade());
    }
    if (!options.dropTips().isEmpty() && TreeFiles.gave(value)) {
      file.put(DROP_TIPS, options.dropTips());
    }
    return new GivenInput(name, value, origin, file, options, warnings);
  }

  /** The same input, in another form or with more to say of it. */
  GivenInput as(Value other, List<String> more) {
    return new GivenInput(
        name,
        other,
        origin,
        file,
        options,
        Stream.concat(warnings.stream(), more.stream()).toList());
  }

  /**
   * Text such as {@code 127/151} or {@code 84%} is a number for an input that has a number or a
   * prior of its own.
   */
  GivenInput readFor(Term.Input input) {
    boolean takesNumber =
        input.hasPrior()
            || (input.fallback() instanceof Term.Constant usual
                && usual.value() instanceof Value.Num);
    return takesNumber
            && file == null
            && !origin.endsWith("\"")
            && value instanceof Value.Str text
            && text.value().matches("\\d+(\\.\\d+)?(%|/[1-9]\\d*)")
        ? as(new Value.Num(Scalars.share(text.value())), List.of())
        : this;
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
    for (String key : List.of(CLADE, DROP_TIPS)) {
      if (file.get(key) instanceof List<?> tips) {
        text.append(" [")
            .append(key)
            .append(' ')
            .append(tips.stream().map(String::valueOf).collect(Collectors.joining(" ")))
            .append(']');
      }
    }
    return text.append(file.containsKey(FOSSILS) ? " [fossils]" : "").toString();
  }
}
