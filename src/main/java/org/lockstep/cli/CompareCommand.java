package org.lockstep.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lockstep.phylo.BundledModels;
import org.lockstep.phylo.tree.Thinning;
import org.lockstep.study.comparison.Comparison;
import org.lockstep.study.experiment.ExperimentReport;
import org.lockstep.support.Problem;
import org.lockstep.support.TextFiles;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@CommandLine.Command(
    name = "compare",
    sortOptions = false,
    description = "Find which diversification model best explains a tree.",
    footer =
        "%nUnless given, the precision is 0.05 (0.1 with traits), the seed is 1 and the engine is batched.%n%nExample:%n  lockstep compare experiments/pitheciidae.nwk --rho 0.6 --models crb,clads2")
final class CompareCommand extends StoredRunsCommand {

  @Parameters(paramLabel = "TREE", description = "A tree file, in millions of years.")
  private Path file = Path.of("");

  @Mixin private RhoOption rho = new RhoOption();

  @Option(
      names = "--models",
      paramLabel = "MODEL",
      split = ",",
      description =
          "Bundled names or .ppl files, with commas between (default: the nine diversification models, or those for the traits, fossils or environment that are given). A bundled model runs in its -analytic form, unless both forms are named.")
  private @Nullable List<String> models;

  @Mixin private InputFlags inputs = new InputFlags();

  @Option(names = "--simulate", description = "Use the simulating models, which are far slower.")
  private boolean simulate;

  @Mixin private PrecisionFlags precision = new PrecisionFlags();

  @Option(
      names = "--particles",
      paramLabel = "N",
      converter = CountConverter.class,
      description =
          "Make runs of this fixed size, in place of a precision. Models with no closed form then simulate.")
  private @Nullable Integer particles;

  @Option(
      names = "--sample-trees",
      paramLabel = "K",
      converter = CountConverter.class,
      description = "Compare the models on each of K evenly spaced trees of a posterior sample.")
  private @Nullable Integer sampleTrees;

  @Option(
      names = "--burn-in",
      paramLabel = "SHARE",
      converter = ShareConverter.class,
      description = "The share of that sample to pass over at its start (default: 0.25).")
  private double burnIn = 0.25;

  @Mixin private TreeFlags trees = new TreeFlags();

  @Override
  public Integer call() {

    if (sampleTrees == null) {
      refuseUnless("--sample-trees", "--burn-in");
    }
    return conduct(
        new Comparison(
            file.toString(),
            trees.options(),
            sampleTrees == null ? null : new Thinning(sampleTrees, burnIn),
            rho.share(),
            rho.file(),
            models == null ? usualModels() : models.stream().map(String::strip).distinct().toList(),
            inputs.parameters(),
            inputs.files(),
            simulate,
            precision.target,
            precision.maxEffort(),
            particles,
            overrides()),
        "compare-" + TextFiles.stem(file),
        ExperimentReport::comparisonJson);
  }

  private List<String> usualModels() {
    if (inputs.traits != null && inputs.environment != null) {
      throw Problem.input(
          "the models of a trait and those of the environment weigh different data; compare them one at a time");
    }
    List<String> usual =
        inputs.traits != null
            ? BundledModels.OF_TRAITS
            : trees.options().fossils() ? BundledModels.OF_FOSSILS : BundledModels.USUAL;
    return inputs.environment == null
        ? usual
        : Stream.concat(usual.stream(), Stream.of("environment")).toList();
  }
}
