package org.lockstep.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lockstep.api.Lockstep;
import org.lockstep.api.LockstepException;
import org.lockstep.api.Model;
import org.lockstep.api.Options;
import org.lockstep.api.Result;
import org.lockstep.inference.mcmc.Pmmh;
import org.lockstep.study.draws.ChainLog;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@CommandLine.Command(
    name = "run",
    sortOptions = false,
    description = "Infer a model's evidence and posterior.",
    footer =
        "%nExamples:%n  lockstep run birth-death --data tree=experiments/pitheciidae.nwk --seed 1%n  lockstep run crbd-analytic --data tree=experiments/pitheciidae.nwk \\%n      --method mcmc")
final class RunCommand extends Subcommand {

  @Mixin private ModelOptions model = new ModelOptions();

  @Option(
      names = "--particles",
      paramLabel = "N",
      converter = CountConverter.class,
      description = "Copies of the model that run side by side (default: 1000).")
  private @Nullable Integer particles;

  @Option(
      names = "--replicates",
      paramLabel = "R",
      converter = CountConverter.class,
      description = "Independent runs to pool (default: 1).")
  private @Nullable Integer replicates;

  @Option(
      names = "--seed",
      paramLabel = "S",
      description = "Fixes the random numbers (default: a new seed, which is printed).")
  private @Nullable Long seed;

  @Option(
      names = "--method",
      paramLabel = "M",
      description = "aligned (default), unaligned, importance, alive, tempered, pmmh or mcmc.")
  private Options.@Nullable Method method;

  @Option(
      names = "--guide",
      paramLabel = "G",
      description =
          "prior (default) draws the inputs from their priors; learned draws them from near their posterior, which is less noisy.")
  private Options.@Nullable Guide guide;

  @Mixin private PrecisionFlags precision = new PrecisionFlags();

  @Option(
      names = "--resampler",
      paramLabel = "NAME",
      description = "systematic (default), stratified, residual or multinomial.")
  private Options.@Nullable Resampler resampler;

  @Option(
      names = "--ess-threshold",
      paramLabel = "X",
      description =
          "Resample only when the effective sample size is below X times the particles (default: 1, which always resamples; with a learned guide, 0.5).")
  private @Nullable Double essThreshold;

  @Option(
      names = "--iterations",
      paramLabel = "N",
      converter = CountConverter.class,
      description = "pmmh, mcmc: draws per chain, after warm-up (default: 2000).")
  private @Nullable Integer iterations;

  @Option(
      names = "--warmup",
      paramLabel = "N",
      description = "pmmh, mcmc: iterations in which the proposal adapts (default: 1000).")
  private @Nullable Integer warmup;

  @Option(
      names = "--chains",
      paramLabel = "C",
      converter = CountConverter.class,
      description = "pmmh, mcmc: chains to run (default: ${DEFAULT-VALUE}).")
  private int chains = Pmmh.DEFAULT_CHAINS;

  @Option(
      names = "--filter",
      paramLabel = "M",
      description =
          "pmmh: aligned (default), alive, unaligned or importance, to estimate the likelihood.")
  private Options.@Nullable Method filter;

  @Option(
      names = "--engine",
      paramLabel = "E",
      description =
          "actors (default) or batched (quicker, and the default for pmmh and --precision); same results.")
  private Options.@Nullable Engine engine;

  @Mixin private ThreadsOption threads = new ThreadsOption();

  @Option(
      names = "--samples",
      paramLabel = "FILE",
      description =
          "Write the draws. The ending chooses the format:%n.csv or .draws.json for a table,%n.jsonl for whole values, .trees for trees,%n.log (pmmh, mcmc) for Tracer and coda.")
  private @Nullable Path samples;

  @Option(
      names = "--report",
      paramLabel = "FILE.html",
      description = "Write a report, and its figures beside it.")
  private @Nullable Path report;

  @Option(names = "--json", description = "Print JSON.")
  private boolean json;

  @Mixin private LimitFlags limits = new LimitFlags();

  @Override
  public Integer call() {
    boolean isChain = method == Options.Method.PMMH || method == Options.Method.MCMC;
    if (!isChain) {
      refuseUnless("--method pmmh or mcmc", "--iterations", "--warmup", "--chains");
    }
    if (method != Options.Method.PMMH) {
      refuseUnless("--method pmmh", "--filter");
    }
    if (method == Options.Method.MCMC) {
      refuseUnless(
          "a method with particles, and mcmc has none",
          "--particles",
          "--guide",
          "--resampler",
          "--ess-threshold");
    }
    Model bound = model.model();
    List<Path> chainFiles =
        isChain && samples != null ? ChainLog.chainFiles(samples, chains) : List.of();
    checkOutputs(
        model.files(),
        Stream.concat(Stream.of(samples, report).filter(Objects::nonNull), chainFiles.stream()));
    try {
      present(
          infer(bound, isChain ? "iterations" : precision.target != null ? "precision" : "runs"));
    } catch (LockstepException failure) {
      failure.partialResult().ifPresent(this::present);
      throw failure;
    }
    return 0;
  }

  private Result infer(Model bound, String unit) {
    try (Lockstep lockstep = new Lockstep(threads.count());
        Progress progress = new Progress(err(), unit)) {
      return lockstep.run(
          bound,
          options().progress(progress::update).status(progress::status).printed(progress::say));
    }
  }

  private void present(Result result) {
    warn(result.warnings());
    out().print(json ? result.json() : result.text());
    if (report != null) {
      result.writeReport(report);
    }
  }

  private Options options() {
    Options options = new Options().analysis(model.analysis()).chains(chains);
    limits.applyTo(options);
    ifGiven(method, options::method);
    ifGiven(guide, options::guide);
    ifGiven(precision.target, options::precision);
    ifGiven(precision.maxEffort(), options::maxEffort);
    ifGiven(particles, options::particles);
    ifGiven(replicates, options::replicates);
    ifGiven(seed, options::seed);
    ifGiven(resampler, options::resampler);
    ifGiven(essThreshold, options::essThreshold);
    ifGiven(iterations, options::iterations);
    ifGiven(warmup, options::warmup);
    ifGiven(filter, options::filter);
    ifGiven(engine, options::engine);
    ifGiven(samples, options::samples);
    return options;
  }

  private static <T> void ifGiven(@Nullable T value, Consumer<T> set) {
    if (value != null) {
      set.accept(value);
    }
  }
}
