package org.lockstep.cli;

import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.lockstep.support.Problem;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** What every command shares: where it prints. */
abstract class Subcommand implements Callable<Integer> {
  @Spec private CommandSpec spec = CommandSpec.create();

  final PrintWriter out() {
    return spec.commandLine().getOut();
  }

  final PrintWriter err() {
    return spec.commandLine().getErr();
  }

  final void warn(List<String> warnings) {
    warnings.forEach(warning -> ClientProtocol.warning(err(), warning));
  }

  /** Refuses options that would silently do nothing, because what they belong to is not given. */
  final void refuseUnless(String needed, String... options) {
    for (String option : options) {
      if (spec.commandLine().getParseResult().hasMatchedOption(option)) {
        throw Problem.input(option + " needs " + needed);
      }
    }
  }

  /** Finds out before a long run that its results would be lost, or would replace its inputs. */
  static void checkOutputs(Stream<Path> inputs, Stream<Path> outputs) {
    Set<Path> taken =
        inputs
            .map(file -> file.toAbsolutePath().normalize())
            .collect(Collectors.toCollection(HashSet::new));
    for (Path output : outputs.toList()) {
      Path file = output.toAbsolutePath().normalize();
      Path folder = Objects.requireNonNullElse(file.getParent(), file);
      if (!taken.add(file)) {
        throw Problem.input(
            "writing " + output + " would replace another file of this run; choose another name");
      } else if (Files.isDirectory(file)
          || !Files.isDirectory(folder)
          || !Files.isWritable(Files.exists(file) ? file : folder)) {
        throw Problem.input(
            "cannot write " + output + ": name a file in a folder that exists and is writable");
      }
    }
  }
}
