package org.lockstep.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lockstep.language.term.Program;
import org.lockstep.language.term.Term;
import org.lockstep.phylo.BundledModels;
import org.lockstep.phylo.ModelNotes;
import org.lockstep.study.input.ModelFiles;
import org.lockstep.support.Position;
import org.lockstep.support.Problem;
import org.lockstep.support.Source;
import org.lockstep.support.Spelling;
import org.lockstep.support.Workspace;
import picocli.CommandLine;
import picocli.CommandLine.Parameters;

@CommandLine.Command(
    name = "models",
    description = "List the bundled models with their inputs, or print one's source.",
    footer = "%nExample:%n  lockstep models crbd > my-model.ppl")
final class ModelsCommand extends Subcommand {
  @Parameters(
      paramLabel = "NAME",
      arity = "0..1",
      description = "A bundled model, or a library that they import.")
  private @Nullable String name;

  @Override
  public Integer call() {
    if (name != null) {
      String wanted = name;
      List<String> known =
          Stream.concat(BundledModels.names().stream(), BundledModels.libraries().stream())
              .toList();
      out()
          .print(
              Workspace.bundled(wanted)
                  .orElseThrow(
                      () ->
                          Problem.input(
                              "there is no bundled model '"
                                  + wanted
                                  + "' ('lockstep models' lists them)"
                                  + Spelling.hint(wanted, known)))
                  .text());
      return 0;
    }
    for (String model : BundledModels.names()) {
      Program program = ModelFiles.load(model, Path.of(""), Workspace.onDisk());
      describe(program.source());
      out()
          .printf(
              "%-17s inputs: %s%n",
              "",
              program.inputs().stream()
                  .map(ModelsCommand::declaration)
                  .collect(Collectors.joining("; ")));
    }
    out().printf("%nLibraries, for import \"NAME\":%n");
    BundledModels.libraries()
        .forEach(library -> describe(Workspace.bundled(library).orElseThrow()));
    return 0;
  }

  private void describe(Source source) {
    out().printf("%-17s %s%n", source.name(), ModelNotes.of(source).firstSentence());
  }

  private static String declaration(Term.Input input) {
    return lineAt(input.position()).replaceAll("^input | *//.*", "");
  }

  private static String lineAt(Position position) {
    return position.source().text().lines().toList().get(position.line() - 1);
  }
}
