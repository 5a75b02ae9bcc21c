package org.lockstep.inference.tempering;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.lockstep.inference.density.StudentMixture;
import org.lockstep.inference.density.WeightedPoints;
import org.lockstep.inference.estimate.Evidence;
import org.lockstep.inference.metropolis.DrawCloud;
import org.lockstep.inference.metropolis.DrawLayout;
import org.lockstep.inference.metropolis.DrawStepper;
import org.lockstep.inference.metropolis.Execution;
import org.lockstep.inference.smc.Job;
import org.lockstep.inference.smc.Mover;
import org.lockstep.inference.smc.ParticleStep;
import org.lockstep.inference.smc.RunOutcome;
import org.lockstep.language.distribution.RandomStream;
import org.lockstep.runtime.interpreter.Continuation;
import org.lockstep.runtime.interpreter.Machine;
import org.lockstep.support.LimitReached;
import org.lockstep.support.OutOfMemory;
import org.lockstep.support.Problem;
import org.lockstep.support.TimedOut;

/**
 * Importance sampling of a model's aligned draws, from a density that is fitted to executions of
 * the posterior. A share comes from the prior, which covers the values that have no coordinates.
 */
public final class ExecutionGuide implements Mover {
  private static final double PRIOR_SHARE = 0.1;

  private static final int FEWEST_POINTS = 16;

  /** A draw that has coordinates less often is left to its prior. */
  private static final double LEAST_SHARE = 0.2;

  /** A density and the points that it was fitted to. It draws from a {@code wide} copy. */
  private record Fit(WeightedPoints cloud, StudentMixture density, StudentMixture wide) {
    Fit(WeightedPoints cloud, StudentMixture density) {
      this(cloud, density, density.widened(1 + 0.3 / Math.sqrt(cloud.dimension())));
    }
  }

  private final Job job;
  private final DrawLayout layout;
  private final boolean standardised;

  /** Null if there is nothing to fit, so that all comes from the prior. */
  private final @Nullable Fit fit;

  private ExecutionGuide(Job job, DrawLayout layout, boolean standardised, @Nullable Fit fit) {
    this.job = job;
    this.layout = layout;
    this.standardised = standardised;
    this.fit = fit;
  }

  /** Takes the plain or the standardised coordinates, whichever fit better. */
  public static ExecutionGuide of(Job job, List<Execution> posterior) {
    DrawCloud cloud = DrawCloud.of(posterior, true, new RandomStream(0)).complete(LEAST_SHARE);
    if (cloud.layout.size() == 0 || cloud.size() < FEWEST_POINTS) {
      return new ExecutionGuide(job, cloud.layout, false, null);
    }
    return cloud.forms().stream()
        .map(
            form -> {
              List<double[]> points = cloud.points(form);
              Fit fit = new Fit(WeightedPoints.equal(points), StudentMixture.fit(points));
              ExecutionGuide guide = new ExecutionGuide(job, cloud.layout, form, fit);
              return Map.entry(guide, posterior.stream().mapToDouble(guide::logWeight).sum());
            })
        .min(Map.Entry.comparingByValue())
        .orElseThrow()
        .getKey();
  }

  /** A guide that has learned from some runs of this one too. */
  public ExecutionGuide refitted(List<RunOutcome> runs) {
    WeightedPoints drawn =
        RunOutcome.cloud(runs, (points, size) -> Math.min(points / 2.0, 8 + 4 * size));
    if (fit == null || drawn == null) {
      return this;
    }
    WeightedPoints all = WeightedPoints.merge(List.of(fit.cloud, drawn));
    return new ExecutionGuide(
        job,
        layout,
        standardised,
        new Fit(all, StudentMixture.fit(all, fit.density, fit.density.components())));
  }

  /** The log of the weight that it would give to an execution. */
  public double logWeight(Execution execution) {
    return execution.logWeight()
        + logCorrection(layout.locate(execution, standardised, new RandomStream(0)));
  }

  /** The log of the prior's density over its own. */
  private double logCorrection(DrawLayout.Located at) {
    if (fit == null) {
      return 0;
    }
    double gain =
        Double.isNaN(at.logDensity())
            ? Double.NEGATIVE_INFINITY
            : fit.wide.logDensity(at.u()) - at.logDensity();
    return -Evidence.logSum(new double[] {Math.log(PRIOR_SHARE), Math.log1p(-PRIOR_SHARE) + gain});
  }

  @Override
  public ParticleStep move(Machine machine, Continuation from, int round, long key) {
    DrawStepper stepper = new DrawStepper(job, key, machine);
    DrawLayout.Reader reader =
        fit == null || stepper.random.nextDouble() < PRIOR_SHARE
            ? null
            : layout.reader(fit.wide.draw(stepper.random), standardised, true);
    Execution execution;
    try {
      execution =
          stepper.run(
              at -> reader != null && reader.takes(at) ? reader.read(at) : stepper.draw(at));
    } catch (TimedOut | OutOfMemory cutShort) {
      throw cutShort;
    } catch (Problem problem) {
      // The fit's tails reach absurd values. A fault that matters shows in the pilot, or in the
      // prior's share.
      if (problem instanceof LimitReached limit ? !limit.isOverflow() : reader == null) {
        throw problem;
      }
      return ParticleStep.dead(Machine.END, reader == null);
    }
    if (execution == null) {
      return ParticleStep.dead(Machine.END, false);
    }
    DrawLayout.Located at =
        reader == null ? layout.locate(execution, standardised, stepper.random) : reader.located();
    return ParticleStep.finished(
        execution.end(),
        execution.approximations(),
        Double.isNaN(at.logDensity()) ? new double[0] : at.u(),
        execution.logWeight() + logCorrection(at));
  }
}
