package org.lockstep.cli;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.lockstep.language.data.Document;
import org.lockstep.language.value.Strings;
import org.lockstep.support.Problem;
import org.lockstep.support.TextFiles;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/**
 * A keyword of an R or Python call. It is a flag if the command has one of that name, and otherwise
 * an input of the model. So the clients need no list of flags.
 *
 * @param value as {@code --param} takes it, or else the name of a file
 * @param isAbsent whether it is NULL or None, which leaves a flag out
 */
record ClientKeyword(String name, String value, boolean isFile, boolean isAbsent) {
  /** The flags that the clients set themselves, or take as named arguments. */
  private static final Set<String> NEVER_FLAGS =
      Set.of(
          "age",
          "data",
          "help",
          "json",
          "model",
          "models",
          "out",
          "param",
          "report",
          "rho",
          "samples",
          "simulate",
          "states",
          "terms",
          "trees",
          "version");

  /**
   * Flags that came after a release in which these names were inputs. A model's own input keeps its
   * name.
   */
  private static final Set<String> LATER_FLAGS =
      Set.of("clade", "clade_rates", "drop_tips", "environment", "fossils", "trait", "traits");

  static ClientKeyword read(Document sent) {
    return new ClientKeyword(
        sent.get("keyword").text(),
        sent.get("value").text(),
        sent.get("isFile").bool(),
        sent.get("isAbsent").bool());
  }

  /** {@code isInput} says whether a model that the user wrote has an input of some name. */
  Stream<String> arguments(CommandSpec command, Predicate<String> isInput) {
    OptionSpec flag =
        NEVER_FLAGS.contains(name)
                || (LATER_FLAGS.contains(name)
                    && !(isFile && name.matches("traits|environment"))
                    && isInput.test(name))
                || name.contains("-")
            ? null
            : command.optionsMap().get("--" + name.replace('_', '-'));
    if (flag == null) {
      return Stream.of((isFile ? "--data=" : "--param=") + name + "=" + value);
    } else if (isAbsent || (!isFile && value.equalsIgnoreCase("false"))) {
      return Stream.empty();
    } else if (isFile && flag.type() == List.class) {
      return items().map(item -> flag.longestName() + "=" + item);
    } else if (isFile && flag.type() != Path.class) {
      throw Problem.input(name + " takes one value");
    }
    return Stream.of(
        flag.longestName() + (!isFile && value.equalsIgnoreCase("true") ? "" : "=" + text()));
  }

  /** A list's items, or a record's fields as NAME=A,B. */
  private Stream<String> items() {
    Document sent = Document.json(TextFiles.read(Path.of(value)));
    Function<Document, List<String>> texts =
        list -> list.choices(item -> Strings.line(item.value()));
    return sent.isMapping()
        ? sent.entries().stream()
            .map(entry -> entry.name() + "=" + String.join(",", texts.apply(entry)))
        : sent.items().stream().map(item -> String.join(",", texts.apply(item)));
  }

  /** A string comes in quotes, and a whole number may come as 1e+05 or 100.0. */
  private String text() {
    if (isFile) {
      return value;
    } else if (value.startsWith("\"")) {
      return value.substring(1, value.length() - 1);
    }
    return value.matches("-?[\\d.]+([eE]\\+?\\d\\d?)?")
        ? new BigDecimal(value).stripTrailingZeros().toPlainString()
        : value;
  }
}
