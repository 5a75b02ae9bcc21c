package org.lockstep.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.lockstep.analysis.Analysis;
import org.lockstep.api.Model;
import org.lockstep.api.Options;
import org.lockstep.source.Problem;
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
      description = "Give an input a tree, JSON or CSV file.")
  private List<String> data = new ArrayList<>();

  @Option(
      names = "--param",
      paramLabel = "NAME=VALUE",
      description = "Give an input a number, Boolean or string.")
  private List<String> params = new ArrayList<>();

  @Mixin private TreeFlags trees = new TreeFlags();

  @Option(
      names = "--analysis",
      paramLabel = "A",
      description = "context (default) or 0cfa, the paper's context-free analysis.")
  private Analysis analysis = Analysis.CONTEXT;

  Options.Analysis analysis() {
    return Options.Analysis.valueOf(analysis.name());
  }

  Model model() {
    Model model = Model.load(name);
    Set<String> given = new HashSet<>();
    for (String pair : data) {
      model =
          model.withFile(
              input(pair, "--data NAME=FILE", given),
              Path.of(value(pair)),
              trees.pick,
              trees.resolvePolytomies);
    }
    for (String pair : params) {
      model = model.withParsed(input(pair, "--param NAME=VALUE", given), value(pair));
    }
    return model;
  }

  /** The files that are read. */
  Stream<Path> files() {
    return Stream.concat(Stream.of(name), data.stream().map(ModelOptions::value)).map(Path::of);
  }

  private static String input(String pair, String form, Set<String> given) {
    int split = pair.indexOf('=');
    if (split <= 0 || split == pair.length() - 1) {
      throw Problem.input("expected " + form + " but found '" + pair + "'");
    } else if (!given.add(pair.substring(0, split))) {
      throw Problem.input("input '" + pair.substring(0, split) + "' is given twice");
    }
    return pair.substring(0, split);
  }

  private static String value(String pair) {
    return pair.substring(pair.indexOf('=') + 1);
  }
}
