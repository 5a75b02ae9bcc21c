package org.lockstep.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lockstep.phylo.tree.TreeOptions;
import org.lockstep.study.input.GivenInput;
import org.lockstep.study.input.LoadedModel;
import org.lockstep.support.Problem;
import org.lockstep.support.TextFiles;
import picocli.CommandLine.Option;

/** The values that {@code compare}, {@code rates} and {@code simulate} give a model's inputs. */
final class InputFlags {
  @Option(
      names = "--param",
      paramLabel = "NAME=VALUE",
      description = "Fix a parameter, in each model that has it.")
  private List<String> params = new ArrayList<>();

  @Option(
      names = "--data",
      paramLabel = "NAME=FILE",
      description = "Give a table or other file to each model that has that input.")
  private List<String> data = new ArrayList<>();

  @Option(
      names = "--traits",
      paramLabel = "FILE",
      description = "A table of species and their traits, as the input 'traits'.")
  @Nullable Path traits;

  @Option(
      names = "--trait",
      paramLabel = "COLUMN",
      description = "The column of that table, if it has several.")
  private @Nullable String trait;

  @Option(
      names = "--environment",
      paramLabel = "FILE",
      description = "A table of ages and values, as the input 'environment'.")
  @Nullable Path environment;

  Map<String, String> parameters() {
    if (trait != null && traits == null) {
      throw Problem.input("--trait needs --traits");
    }
    return NamedValues.of(
        Stream.concat(
                params.stream(), Stream.ofNullable(trait).map(column -> "trait=\"" + column + "\""))
            .toList(),
        "--param NAME=VALUE",
        new HashSet<>());
  }

  Map<String, String> files() {
    List<String> all = new ArrayList<>(data);
    Optional.ofNullable(traits).ifPresent(file -> all.add("traits=" + file));
    Optional.ofNullable(environment).ifPresent(file -> all.add("environment=" + file));
    return NamedValues.of(all, "--data NAME=FILE", new HashSet<>(parameters().keySet()));
  }

  /** Refuses an input that has a value already. */
  LoadedModel giveTo(LoadedModel model) {
    List<GivenInput> inputs = new ArrayList<>();
    parameters().forEach((name, text) -> inputs.add(GivenInput.parameter(name, text)));
    files()
        .forEach(
            (name, file) ->
                inputs.add(
                    GivenInput.file(
                        name,
                        TextFiles.read(Path.of(file)),
                        file,
                        TreeOptions.DEFAULT,
                        "--data " + name + "=" + file)));
    LoadedModel bound = model;
    for (GivenInput input : inputs) {
      if (model.values().containsKey(input.name())) {
        throw Problem.input("input '" + input.name() + "' is given twice");
      }
      bound = bound.with(input);
    }
    return bound;
  }
}
