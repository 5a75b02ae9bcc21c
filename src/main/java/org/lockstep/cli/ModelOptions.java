package org.lockstep.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.lockstep.analysis.Analysis;
import org.lockstep.core.Program;
import org.lockstep.data.DataFiles;
import org.lockstep.data.Scalars;
import org.lockstep.models.Models;
import org.lockstep.source.Problem;
import org.lockstep.source.TextFiles;
import org.lockstep.syntax.Frontend;
import org.lockstep.value.Value;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A model with its inputs and its analysis. */
final class ModelOptions {
  @Parameters(paramLabel = "MODEL", description = "A .ppl file, or the bundled model birth-death.")
  private String model = "";

  @Option(
      names = "--data",
      paramLabel = "NAME=FILE",
      description = "Give an input a tree, JSON or CSV file.")
  private List<String> data = new ArrayList<>();

  @Option(
      names = "--param",
      paramLabel = "NAME=VALUE",
      description = "Give an input a number, Boolean or string.")
  private List<String> params = new ArrayList<>();

  @Option(
      names = "--analysis",
      paramLabel = "A",
      description = "context (default) or 0cfa, the paper's context-free analysis.")
  Analysis analysis = Analysis.CONTEXT;

  Program program() {
    return Frontend.compile(Models.load(model, Path.of("")));
  }

  Map<String, Value> inputs() {
    Map<String, Value> inputs = new LinkedHashMap<>();
    data.forEach(
        pair ->
            bind(
                inputs,
                pair,
                "--data NAME=FILE",
                file -> DataFiles.read(TextFiles.read(Path.of(file)))));
    params.forEach(pair -> bind(inputs, pair, "--param NAME=VALUE", Scalars::parameter));
    return inputs;
  }

  /** The files that are read. */
  Stream<Path> files() {
    return Stream.concat(
            Stream.of(model), data.stream().map(pair -> pair.substring(pair.indexOf('=') + 1)))
        .map(Path::of);
  }

  private static void bind(
      Map<String, Value> inputs, String pair, String form, Function<String, Value> read) {
    int split = pair.indexOf('=');
    if (split <= 0 || split == pair.length() - 1) {
      throw Problem.input("expected " + form + " but found '" + pair + "'");
    } else if (inputs.put(pair.substring(0, split), read.apply(pair.substring(split + 1)))
        != null) {
      throw Problem.input("input '" + pair.substring(0, split) + "' is given twice");
    }
  }
}
