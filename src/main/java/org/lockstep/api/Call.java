package org.lockstep.api;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lockstep.inference.actors.Engine;
import org.lockstep.inference.actors.Runner;
import org.lockstep.inference.actors.Scheduler;
import org.lockstep.inference.mcmc.ChainDraw;
import org.lockstep.inference.method.Findings;
import org.lockstep.inference.method.Inference;
import org.lockstep.inference.method.Plan;
import org.lockstep.inference.method.PrecisionPlan;
import org.lockstep.inference.smc.PrintLog;
import org.lockstep.language.distribution.RandomStream;
import org.lockstep.language.value.Value;
import org.lockstep.study.draws.DrawFile;
import org.lockstep.study.draws.TreeCollector;
import org.lockstep.study.input.LoadedModel;
import org.lockstep.study.report.RunReport;
import org.lockstep.study.report.TreeSection;
import org.lockstep.support.DeepStack;
import org.lockstep.support.Problem;
import org.lockstep.support.TimedOut;

/**
 * One call of {@link Lockstep#run}. It passes the draws and the progress on to where the options
 * say.
 */
final class Call implements Inference.Listener {
  private final LoadedModel model;
  private final Options options;
  private final long seed;
  private final @Nullable List<Result.Draw> draws;
  private final @Nullable PrintLog transcript;
  private final @Nullable TreeCollector trees;
  private @Nullable DrawFile file;

  Call(LoadedModel model, Options options) {
    this.model = model;
    this.options = options;
    transcript = PrintLog.of(model.subject().program());
    seed = options.seed == null ? RandomStream.newSeed() : options.seed;
    trees = TreeCollector.suits(model.program()) ? new TreeCollector() : null;
    draws = options.keepDraws ? new ArrayList<>() : null;
  }

  Result run(Supplier<Runner> runner) {
    Plan plan = options.choices.plan();
    if (!plan.givesEvidence() && options.replicates > 1) {
      throw Problem.input(plan.method() + " takes --chains, not --replicates");
    }
    try {
      return run(plan, plan.prepare(model.subject()), runner.get());
    } catch (Problem problem) {
      throw problem.kind() == Problem.Kind.RUN
          ? model.explain(problem).noting("seed " + seed)
          : problem;
    } finally {
      if (transcript != null) {
        transcript.end();
        transcript.drain(options.printed);
      }
    }
  }

  private Result run(Plan plan, Inference inference, Runner runner) {
    Path samples = options.samples;
    try (DrawFile opened =
        samples == null
            ? null
            : plan.givesEvidence()
                ? DrawFile.forRuns(samples, options.replicates > 1 || plan instanceof PrecisionPlan)
                : DrawFile.forChains(samples, options.chains)) {
      file = opened;
      Findings findings =
          inference.run(
              seed,
              plan.givesEvidence() ? options.replicates : options.chains,
              scheduler(plan, runner),
              this);
      if (findings.death() != null) {
        throw findings.death();
      }
      TreeSection summary =
          trees == null ? null : trees.summary().map(TreeSection::new).orElse(null);
      List<String> warnings =
          Stream.of(
                  model.warnings(),
                  options.choices.warnings(),
                  inference.warnings(),
                  findings.estimate().warnings(),
                  summary == null ? List.<String>of() : summary.warnings(),
                  opened == null ? List.<String>of() : opened.save())
              .flatMap(List::stream)
              .toList();
      Result result =
          new Result(
              new RunReport(
                  model, plan, inference.job().alignment(), seed, findings, summary, warnings),
              draws);
      if (findings.cutShort() != null) {
        throw new LockstepException(findings.cutShort().noting("seed " + seed), result);
      }
      return result;
    }
  }

  private Scheduler scheduler(Plan plan, Runner runner) {
    long began = System.nanoTime();
    return new Scheduler(
        runner,
        options.engine == null
            ? plan.usualEngine()
            : Options.internal(options.engine, Engine.class),
        () -> {
          if (transcript != null) {
            transcript.drain(options.printed);
          }
          if (options.cancelled.getAsBoolean() || Thread.currentThread().isInterrupted()) {
            throw new CancellationException();
          } else if ((System.nanoTime() - began) / 1e9 > options.timeout) {
            throw new TimedOut(Value.Num.format(options.timeout));
          }
        },
        transcript);
  }

  @Override
  public boolean wantsDraws() {
    return file != null || draws != null || trees != null;
  }

  @Override
  public void drew(int run, double logEvidence, List<Value> made) {
    if (trees != null) {
      trees.add(logEvidence, made);
    }
    if (file != null) {
      file.add(run, logEvidence, made);
    }
    if (draws != null) {
      draws.addAll(
          DeepStack.call(
              () ->
                  made.stream()
                      .map(draw -> new Result.Draw(run, logEvidence, JavaValues.fields(draw)))
                      .toList()));
    }
  }

  @Override
  public void drew(List<ChainDraw> made) {
    if (trees != null) {
      trees.add(made);
    }
    if (file != null) {
      file.add(made);
    }
    if (draws != null) {
      draws.addAll(
          made.stream()
              .map(
                  draw ->
                      new Result.Draw(draw.chain(), 0, Collections.unmodifiableMap(draw.values())))
              .toList());
    }
  }

  @Override
  public void progressed(int done, int total) {
    options.progress.update(done, total);
  }

  @Override
  public void printed(String line) {
    options.printed.accept(line);
  }

  @Override
  public void status(String text) {
    options.status.accept(text);
  }
}
