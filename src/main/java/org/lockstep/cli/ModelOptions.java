package org.lockstep.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.lockstep.api.Model;
import org.lockstep.api.Options;
import org.lockstep.language.analysis.Analysis;
import org.lockstep.support.Problem;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A model with its inputs and its analysis. */
final class ModelOptions {
  @Parameters(paramLabel = "MODEL", description = "A .ppl file, or a name from 'lockstep models'.")
  private String name = "";

  @Option(
      names = "--data",
      paramLabel = "NAME=FILE",
      description = "Give an input a tree, alignment, JSON or CSV file.")
  private List<String> data = new ArrayList<>();

  @Option(
      names = "--param",
      paramLabel = "NAME=VALUE",
      description =
          "Give an input a number, Boolean or string. For a list, use --data with a JSON file.")
  private List<String> params = new ArrayList<>();

  @Mixin private TreeFlags trees = new TreeFlags();

  @Option(
      names = "--analysis",
      paramLabel = "A",
      description =
          "context (default) or 0cfa, the paper's analysis, which judges each function once for all its callers.")
  private Analysis analysis = Analysis.CONTEXT;

  Options.Analysis analysis() {
    return Options.Analysis.valueOf(analysis.name());
  }

  Model model() {
    if (data.isEmpty() && trees.options().needsTree()) {
      throw Problem.input(
          "--root-age, --tip-tolerance, --fossils, --drop-tips and --clade need a tree, given with --data");
    }
    Model model = Model.load(name);
    Set<String> given = new HashSet<>();
    for (Map.Entry<String, String> file : dataFiles(given).entrySet()) {
      model = model.withFile(file.getKey(), Path.of(file.getValue()), trees.settings());
    }
    for (Map.Entry<String, String> param :
        NamedValues.of(params, "--param NAME=VALUE", given).entrySet()) {
      model = model.withParsed(param.getKey(), param.getValue());
    }
    return model;
  }

  private Map<String, String> dataFiles(Set<String> given) {
    return NamedValues.of(data, "--data NAME=FILE", given);
  }

  /** The files that are read. */
  Stream<Path> files() {
    return Stream.concat(Stream.of(name), dataFiles(new HashSet<>()).values().stream())
        .map(Path::of);
  }
}
