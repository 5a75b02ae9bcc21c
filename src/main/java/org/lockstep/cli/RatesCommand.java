package org.lockstep.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lockstep.core.Program;
import org.lockstep.engine.Engine;
import org.lockstep.engine.Runner;
import org.lockstep.engine.Scheduler;
import org.lockstep.input.Bound;
import org.lockstep.input.Given;
import org.lockstep.input.ModelFiles;
import org.lockstep.method.Choices;
import org.lockstep.method.Inference;
import org.lockstep.method.PrecisionPlan;
import org.lockstep.phylo.Models;
import org.lockstep.phylo.rates.Mapping;
import org.lockstep.phylo.rates.RateStudy;
import org.lockstep.report.rates.RatesReport;
import org.lockstep.source.Problem;
import org.lockstep.source.TextFiles;
import org.lockstep.source.Workspace;
import org.lockstep.store.Store;
import org.lockstep.value.Value;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@CommandLine.Command(
    name = "rates",
    sortOptions = false,
    description = "Find the rates of speciation and extinction on each branch of a tree.",
    footer =
        "%nUnless given, the precision is "
            + RatesCommand.USUAL_PRECISION
            + ".%n%nExample:%n  lockstep rates experiments/pitheciidae.nwk --model clads2 --rho 0.6")
final class RatesCommand extends Subcommand {
  static final double USUAL_PRECISION = 0.1;

  @Parameters(paramLabel = "TREE", description = "A tree file, in millions of years.")
  private Path file = Path.of("");

  @Option(
      names = "--model",
      paramLabel = "MODEL",
      required = true,
      description =
          "crb, crbd, tdb, tdbd, clads0, clads1, clads2, lsbds, bamm, or a .ppl file with your own copy of an -analytic model.")
  private String name = "";

  @Mixin private RhoOption rho = new RhoOption();

  @Option(names = "--param", paramLabel = "NAME=VALUE", description = "Fix a parameter.")
  private List<String> params = new ArrayList<>();

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "The folder for the files (default: results/rates-TREE-MODEL).")
  private @Nullable Path out;

  @Option(
      names = "--seed",
      paramLabel = "S",
      description = "Fixes the random numbers (default: 1).")
  private long seed = 1;

  @Mixin private PrecisionFlags precision = new PrecisionFlags();

  @Mixin private ThreadsOption threads = new ThreadsOption();

  @Option(names = "--json", description = "Print JSON.")
  private boolean json;

  @Mixin private TreeFlags trees = new TreeFlags();

  @Override
  public Integer call() {
    Bound model = model();
    Choices choices = new Choices();
    choices.precision = Objects.requireNonNullElse(precision.target, USUAL_PRECISION);
    choices.maxEffort = precision.maxEffort();
    Mapping mapping = new Mapping(seed, threads.count());
    RateStudy.Result result;
    Path folder;
    try {
      RateStudy study =
          new RateStudy(model.program(), model.values(), (PrecisionPlan) choices.plan());
      folder = folder();
      result = run(study, mapping);
    } catch (Problem problem) {
      warn(model.warnings());
      throw problem.kind() == Problem.Kind.RUN ? model.explain(problem) : problem;
    }
    RatesReport report = new RatesReport(name, model, seed, result, folder);
    warn(report.warnings());
    report.save();
    out().print(json ? report.json() : report.text());
    return 0;
  }

  private Bound model() {
    Program program =
        ModelFiles.load(
            Models.LIBRARY.contains(name) ? Models.analytic(name) : name,
            Path.of(""),
            Workspace.onDisk());
    RateStudy.check(program);
    String shown = file.toString();
    Bound model =
        new Bound(program)
            .with(Given.tree(RateStudy.TREE, TextFiles.read(file), shown, trees.options(), shown));
    Set<String> given = new HashSet<>(Set.of(RateStudy.TREE));
    if (rho.isGiven()) {
      given.add("rho");
      model = model.with(Given.value("rho", new Value.Num(rho.share()), "--rho"));
    }
    for (Map.Entry<String, String> param :
        Pairs.of(params, "--param NAME=VALUE", given).entrySet()) {
      model = model.with(Given.parameter(param.getKey(), param.getValue()));
    }
    return model;
  }

  /** Made and checked before the long work, so that none of that is lost. */
  private Path folder() {
    Path folder =
        out != null
            ? out
            : Path.of(
                "results", "rates-" + TextFiles.stem(file) + "-" + TextFiles.stem(Path.of(name)));
    if (Store.isIn(folder)) {
      throw Problem.input(
          folder
              + " holds a comparison or an experiment, whose report would be replaced; choose"
              + " another folder with --out");
    }
    try {
      Files.createDirectories(folder);
    } catch (IOException e) {
      throw Problem.input(TextFiles.cannotWrite(folder, e).detail());
    }
    checkOutputs(Stream.of(file, Path.of(name)), RatesReport.files(folder));
    return folder;
  }

  private RateStudy.Result run(RateStudy study, Mapping mapping) {
    try (Runner runner = new Runner(mapping.threads());
        Progress progress = new Progress(err(), "precision")) {
      return study.run(
          mapping,
          new Scheduler(runner, Engine.BATCHED, () -> {}),
          new Inference.Listener() {
            @Override
            public void progressed(int done, int total) {
              // The histories are still to come.
              progress.update(Math.min(done, total - 1), total);
            }

            @Override
            public void status(String text) {
              progress.status(text);
            }
          });
    }
  }
}
