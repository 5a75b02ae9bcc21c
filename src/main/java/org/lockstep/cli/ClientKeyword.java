package org.lockstep.cli;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.Set;
import java.util.stream.Stream;
import org.lockstep.language.data.Document;
import org.lockstep.support.Problem;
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

  static ClientKeyword read(Document sent) {
    return new ClientKeyword(
        sent.get("keyword").text(),
        sent.get("value").text(),
        sent.get("isFile").bool(),
        sent.get("isAbsent").bool());
  }

  Stream<String> arguments(CommandSpec command) {
    OptionSpec flag =
        NEVER_FLAGS.contains(name) || name.contains("-")
            ? null
            : command.optionsMap().get("--" + name.replace('_', '-'));
    if (flag == null) {
      return Stream.of((isFile ? "--data=" : "--param=") + name + "=" + value);
    } else if (isAbsent || (!isFile && value.equalsIgnoreCase("false"))) {
      return Stream.empty();
    } else if (isFile && flag.type() != Path.class) {
      throw Problem.input(name + " takes one value");
    }
    return Stream.of(
        flag.longestName() + (!isFile && value.equalsIgnoreCase("true") ? "" : "=" + text()));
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
