package org.lockstep.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lockstep.inference.actors.Engine;
import org.lockstep.inference.actors.Runner;
import org.lockstep.inference.actors.Scheduler;
import org.lockstep.inference.method.Inference;
import org.lockstep.inference.method.MethodChoices;
import org.lockstep.inference.method.PrecisionPlan;
import org.lockstep.language.value.ValueException;
import org.lockstep.phylo.ProcessPrior;
import org.lockstep.phylo.rates.RateMapping;
import org.lockstep.phylo.rates.RateStudy;
import org.lockstep.phylo.tree.BranchList;
import org.lockstep.study.input.GivenInput;
import org.lockstep.study.input.LoadedModel;
import org.lockstep.study.rates.RatesReport;
import org.lockstep.study.store.ResultsFolder;
import org.lockstep.support.Problem;
import org.lockstep.support.TextFiles;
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
          "A bundled name, or a .ppl file that passes its process to a likelihood function.")
  private String name = "";

  @Mixin private RhoOption rho = new RhoOption();

  @Mixin private InputFlags inputs = new InputFlags();

  @Option(
      names = "--clade-rates",
      paramLabel = "NAME=A,B",
      description =
          "Also give the mean rates within the clade of these tips' common ancestor. It can be repeated.")
  private List<String> clades = new ArrayList<>();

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
    LoadedModel model = model();
    MethodChoices choices = new MethodChoices();
    choices.precision = Objects.requireNonNullElse(precision.target, USUAL_PRECISION);
    choices.maxEffort = precision.maxEffort();
    RateMapping mapping = new RateMapping(seed, threads.count(), clades(model));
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

  private LoadedModel model() {
    LoadedModel model = LoadedModel.withProcess(name);
    String shown = file.toString();
    return inputs.giveTo(
        rho.giveTo(
            model,
            GivenInput.tree(
                ProcessPrior.TREE, TextFiles.read(file), shown, trees.options(), shown)));
  }

  private Map<String, Integer> clades(LoadedModel model) {
    BranchList tree = BranchList.of(Objects.requireNonNull(model.values().get(ProcessPrior.TREE)));
    Map<String, Integer> stems = new LinkedHashMap<>();
    for (String clade : clades) {
      int split = clade.indexOf('=');
      try {
        stems.put(
            split < 0 ? clade : clade.substring(0, split),
            tree.above(List.of(clade.substring(split + 1).split(",", -1))));
      } catch (ValueException unknownTip) {
        throw Problem.input("--clade-rates: " + unknownTip.getMessage());
      }
    }
    return stems;
  }

  /** Made and checked before the long work, so that none of that is lost. */
  private Path folder() {
    Path folder =
        out != null
            ? out
            : Path.of(
                "results", "rates-" + TextFiles.stem(file) + "-" + TextFiles.stem(Path.of(name)));
    if (ResultsFolder.isIn(folder)) {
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
    checkOutputs(
        Stream.concat(
            Stream.of(file, Path.of(name)), inputs.files().values().stream().map(Path::of)),
        RatesReport.files(folder));
    return folder;
  }

  private RateStudy.Result run(RateStudy study, RateMapping mapping) {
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
