package org.lockstep.cli;

import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.InvalidPathException;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.lockstep.api.LockstepException;
import org.lockstep.language.data.Document;
import org.lockstep.support.OutOfMemory;
import org.lockstep.support.Problem;
import org.lockstep.support.Version;
import picocli.CommandLine;

/** The {@code lockstep} command. Exit status: 0 done, 1 a run failed, 2 bad usage or input. */
@CommandLine.Command(
    name = "lockstep",
    mixinStandardHelpOptions = true,
    scope = CommandLine.ScopeType.INHERIT,
    description =
        "Compares diversification models on a dated tree, and infers any model that you write as a program.",
    footer =
        "%nExamples:%n  lockstep compare experiments/pitheciidae.nwk --rho 0.6%n  lockstep experiment experiments/birth-death.yaml --replicates 10")
public final class Main {
  private static final List<Class<?>> COMMANDS =
      List.of(
          RunCommand.class,
          AnalyzeCommand.class,
          ModelsCommand.class,
          TreeCommand.class,
          CompareCommand.class,
          SimulateCommand.class,
          RatesCommand.class,
          ExperimentCommand.class,
          ReportCommand.class,
          FigureCommand.class,
          WorkerCommand.class,
          StressCommand.class);

  private Main() {}

  public static void main(String[] arguments) {
    System.exit(
        execute(writer(java.io.FileDescriptor.out), writer(java.io.FileDescriptor.err), arguments));
  }

  private static PrintWriter writer(java.io.FileDescriptor stream) {
    return new PrintWriter(
        new OutputStreamWriter(new java.io.FileOutputStream(stream), StandardCharsets.UTF_8), true);
  }

  static int execute(PrintWriter out, PrintWriter err, String... arguments) {
    CommandLine line = new CommandLine(new Main());
    List<Document> sent = ClientProtocol.arguments();
    String first = !sent.isEmpty() ? sent.get(0).text() : arguments.length > 0 ? arguments[0] : "";
    // Reading a command's options is slow, so only the one that is named is loaded.
    List<Class<?>> named =
        COMMANDS.stream()
            .filter(
                command -> command.getAnnotation(CommandLine.Command.class).name().equals(first))
            .toList();
    (named.isEmpty() ? COMMANDS : named).forEach(line::addSubcommand);
    Stream.concat(Stream.of(line), line.getSubcommands().values().stream())
        .forEach(command -> command.getCommandSpec().version("Lockstep " + Version.current()));
    line.setOut(out).setErr(err).setExpandAtFiles(false).setCaseInsensitiveEnumValuesAllowed(true);
    line.setParameterExceptionHandler(
        (problem, given) -> {
          // picocli lists an enum's choices in capitals, but the docs write them in lower case.
          ClientProtocol.error(
              err,
              Pattern.compile("\\[[\\w, ]+\\] \\(case-insensitive\\)")
                  .matcher(String.valueOf(problem.getMessage()))
                  .replaceAll(
                      choices ->
                          choices
                              .group()
                              .replace(" (case-insensitive)", "")
                              .toLowerCase(Locale.ROOT)));
          if (!ClientProtocol.isListening()) {
            CommandLine.UnmatchedArgumentException.printSuggestions(problem, err);
            err.println(
                "See '" + problem.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
          }
          return 2;
        });
    line.setExecutionExceptionHandler((failure, command, parsed) -> explain(failure, err));
    int status;
    try {
      status =
          line.execute(
              sent.isEmpty()
                  ? arguments
                  : ClientProtocol.resolve(
                      sent, line.getSubcommands().getOrDefault(first, line).getCommandSpec()));
    } catch (Problem problem) {
      status = explain(problem, err);
    } catch (OutOfMemoryError e) {
      ClientProtocol.error(err, OutOfMemory.advice());
      status = 1;
    } catch (StackOverflowError e) {
      ClientProtocol.error(err, "an input is nested too deeply to be read");
      status = 2;
    }
    if (out.checkError()) {
      ClientProtocol.error(err, "cannot write to standard output");
      status = 1;
    }
    err.flush();
    return status;
  }

  private static int explain(Exception failure, PrintWriter err) {
    if (failure instanceof Problem problem) {
      ClientProtocol.error(err, String.valueOf(problem.getMessage()));
      return problem.kind() == Problem.Kind.INPUT ? 2 : 1;
    } else if (failure instanceof LockstepException problem) {
      ClientProtocol.error(err, String.valueOf(problem.getMessage()));
      return problem.isBadInput() ? 2 : 1;
    } else if (failure instanceof InvalidPathException) {
      ClientProtocol.error(err, "not a usable file name: " + failure.getMessage());
      return 2;
    }
    ClientProtocol.error(
        err,
        "internal error: "
            + failure
            + (failure.getStackTrace().length > 0 ? " in " + failure.getStackTrace()[0] : ""));
    return 1;
  }
}
