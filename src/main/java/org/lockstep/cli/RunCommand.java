package org.lockstep.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import me.tongfei.progressbar.ProgressBar;
import org.jspecify.annotations.Nullable;
import org.lockstep.core.Program;
import org.lockstep.engine.Engine;
import org.lockstep.engine.Runner;
import org.lockstep.engine.Scheduler;
import org.lockstep.experiment.Config;
import org.lockstep.inference.Job;
import org.lockstep.inference.Method;
import org.lockstep.inference.Settings;
import org.lockstep.interpreter.Limits;
import org.lockstep.report.RunReport;
import org.lockstep.source.Problem;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@CommandLine.Command(
    name = "run",
    sortOptions = false,
    description = "Infer a model's evidence and posterior.",
    footer =
        "%nExample:%n  lockstep run birth-death --data tree=experiments/pitheciidae.nwk --seed 1")
final class RunCommand extends Subcommand {
  @Mixin private ModelOptions model = new ModelOptions();

  @Option(
      names = "--particles",
      paramLabel = "N",
      converter = Count.class,
      description = "Default: ${DEFAULT-VALUE}.")
  private int particles = 1000;

  @Option(
      names = "--replicates",
      paramLabel = "R",
      converter = Count.class,
      description = "Independent runs to pool (default: 1).")
  private int replicates = 1;

  @Option(names = "--seed", paramLabel = "S", description = "Default: a new one, which is printed.")
  private long seed = newSeed();

  @Option(
      names = "--method",
      paramLabel = "M",
      description = "${COMPLETION-CANDIDATES} (default: ${DEFAULT-VALUE}).")
  private Method method = Method.ALIGNED;

  @Option(
      names = "--engine",
      paramLabel = "E",
      description = "actors (default), or batched for large runs; same results.")
  private Engine engine = Engine.ACTORS;

  @Mixin private ThreadsOption threads = new ThreadsOption();

  @Option(names = "--samples", paramLabel = "FILE.csv", description = "Write the draws.")
  private @Nullable Path samplesFile;

  @Option(
      names = "--report",
      paramLabel = "FILE.html",
      description = "Write a report, and its figures beside it.")
  private @Nullable Path reportFile;

  @Option(names = "--json", description = "Print JSON.")
  private boolean json;

  @Option(
      names = "--max-steps",
      paramLabel = "N",
      description = "Steps of one particle between pauses (default: ${DEFAULT-VALUE}).")
  private long maxSteps = Limits.DEFAULT.maxSteps();

  @Option(
      names = "--max-depth",
      paramLabel = "N",
      converter = Count.class,
      description = "Nested calls (default: ${DEFAULT-VALUE}).")
  private int maxDepth = Limits.DEFAULT.maxDepth();

  @Option(
      names = "--max-barriers",
      paramLabel = "N",
      converter = Count.class,
      description = "Pauses in one run (default: ${DEFAULT-VALUE}).")
  private int maxBarriers = Settings.DEFAULT_MAX_BARRIERS;

  @Option(names = "--timeout", paramLabel = "SECONDS", description = "Give up after this long.")
  private double timeout = Double.POSITIVE_INFINITY;

  @Override
  public Integer call() {
    if (maxSteps < 1 || !(timeout > 0)) {
      throw Problem.input("--max-steps and --timeout must be positive");
    }
    Program program = model.program();
    Job job =
        Job.prepare(
            program,
            model.inputs(),
            new Settings(
                method, model.analysis, particles, new Limits(maxSteps, maxDepth), maxBarriers));
    checkOutputs(
        model.files(),
        Stream.concat(Stream.ofNullable(samplesFile), Stream.ofNullable(reportFile)));
    RunReport report = new RunReport(program.source(), job, seed, replicates);
    try (Samples samples = samplesFile == null ? null : new Samples(samplesFile, replicates > 1)) {
      infer(job, report, samples);
      warn(report.warnings());
      out().print(json ? report.json() : report.text());
      if (samples != null) {
        samples.save();
      }
    }
    if (reportFile != null) {
      report.page().save(reportFile, Config.stem(reportFile) + "-");
    }
    return 0;
  }

  private void infer(Job job, RunReport report, @Nullable Samples samples) {
    List<Scheduler.Task> tasks =
        IntStream.range(0, replicates)
            .mapToObj(replicate -> new Scheduler.Task(job, seed, replicate))
            .toList();
    try (Runner runner = new Runner(threads.count());
        ProgressBar progress = replicates > 1 ? Progress.of(err(), replicates) : null) {
      runner.limitTime(timeout);
      Scheduler.run(
          runner,
          engine,
          tasks,
          (replicate, finished) -> {
            report.add(finished.orThrow(), finished.seconds());
            if (samples != null) {
              samples.add(replicate + 1, finished.orThrow());
            }
            if (progress != null) {
              progress.step();
            }
          });
      report.requireSurvivors();
    } catch (Problem problem) {
      throw new Problem(
          problem.kind(), problem.position(), problem.detail() + " (seed " + seed + ")");
    }
  }
}
