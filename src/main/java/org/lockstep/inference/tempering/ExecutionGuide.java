package org.lockstep.inference.tempering;

import java.util.DoubleSummaryStatistics;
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
import org.lockstep.inference.prior.Coordinates;
import org.lockstep.inference.smc.Job;
import org.lockstep.inference.smc.Mover;
import org.lockstep.inference.smc.ParticleStep;
import org.lockstep.inference.smc.RunOutcome;
import org.lockstep.language.distribution.RandomStream;
import org.lockstep.language.value.Value;
import org.lockstep.runtime.interpreter.Continuation;
import org.lockstep.runtime.interpreter.DrawPoint;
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
  /**
   * The prior's draws are often the slowest to weigh, so it gets less unless some values need it.
   */
  private static final double PRIOR_SHARE = 0.1;

  private static final double SMALL_PRIOR_SHARE = 0.01;
  private static final double LEAST_PRIOR_SHARE = 0.001;

  private static final int FEWEST_POINTS = 16;

  /** A draw that has coordinates less often is left to its prior. */
  private static final double LEAST_SHARE = 0.2;

  /** How far the floor lies below the corrections that were seen, beyond their own range. */
  private static final double FLOOR_MARGIN = 3;

  /** A density and the points that it was fitted to. It draws from a {@code wide} copy. */
  private record Fit(
      Coordinates.Form form, WeightedPoints cloud, StudentMixture density, StudentMixture wide) {
    Fit(Coordinates.Form form, WeightedPoints cloud, StudentMixture density) {
      this(form, cloud, density, density.widened(1 + 0.3 / Math.sqrt(cloud.dimension())));
    }
  }

  private final Job job;
  private final DrawLayout layout;
  private final List<Execution> posterior;
  private final double priorShare;

  /** Null if there is nothing to fit, so that all comes from the prior. */
  private final @Nullable Fit fit;

  /**
   * A draw with a lower correction is absurd, and may be slow. It is kept by lot and reweighted,
   * which adds no bias.
   */
  private final double logFloor;

  private ExecutionGuide(
      Job job, DrawLayout layout, List<Execution> posterior, double priorShare, @Nullable Fit fit) {
    this.job = job;
    this.layout = layout;
    this.posterior = posterior;
    this.priorShare = priorShare;
    this.fit = fit;
    DoubleSummaryStatistics seen =
        posterior.stream()
            .mapToDouble(state -> logWeight(state) - state.logWeight())
            .summaryStatistics();
    this.logFloor = 1.5 * seen.getMin() - seen.getMax() / 2 - FLOOR_MARGIN;
  }

  static ExecutionGuide prior(Job job) {
    return new ExecutionGuide(job, DrawLayout.NONE, List.of(), 1, null);
  }

  /** Takes the form of coordinates that fits best. A slow model can afford any. */
  public static ExecutionGuide of(Job job, List<Execution> posterior, ModelShape shape) {
    DrawCloud cloud =
        new DrawCloud(
                DrawLayout.of(posterior.get(0), true),
                shape.isSlow() ? List.of(Coordinates.Form.values()) : DrawCloud.QUICK_FORMS)
            .addAll(posterior, new RandomStream(0))
            .complete(LEAST_SHARE);
    if (cloud.layout.size() == 0 || cloud.size() < FEWEST_POINTS) {
      return new ExecutionGuide(job, cloud.layout, posterior, 1, null);
    }
    double share =
        !shape.isSlow() || cloud.size() < posterior.size()
            ? PRIOR_SHARE
            : shape.isVerySlow() ? LEAST_PRIOR_SHARE : SMALL_PRIOR_SHARE;
    return cloud.forms().stream()
        .map(
            form ->
                new Fit(
                    form,
                    WeightedPoints.equal(cloud.points(form)),
                    StudentMixture.fit(cloud.points(form))))
        .map(fit -> new ExecutionGuide(job, cloud.layout, posterior, share, fit))
        .map(guide -> Map.entry(guide, posterior.stream().mapToDouble(guide::logWeight).sum()))
        .min(Map.Entry.comparingByValue())
        .orElseThrow()
        .getKey();
  }

  /** Whether it has nothing to fit, and is the prior alone. */
  public boolean isPrior() {
    return fit == null;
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
        posterior,
        priorShare,
        new Fit(fit.form, all, StudentMixture.fit(all, fit.density, fit.density.components())));
  }

  /** The log of the weight that it would give to an execution. */
  public double logWeight(Execution execution) {
    return execution.logWeight() + logCorrection(locate(execution, new RandomStream(0)));
  }

  private DrawLayout.Located locate(Execution execution, RandomStream random) {
    return layout.locate(execution, fit == null ? Coordinates.Form.PLAIN : fit.form, random);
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
    return -Evidence.logSum(new double[] {Math.log(priorShare), Math.log1p(-priorShare) + gain});
  }

  /** Null if it dies, or is dropped by lot. */
  @Nullable Execution draw(DrawStepper stepper) {
    DrawLayout.Reader reader = reader(stepper.random);
    try {
      return run(stepper, reader);
    } catch (LimitReached reached) {
      if (!reached.isOverflow()) {
        throw reached;
      }
      return null;
    }
  }

  /** Null for a draw from the prior. */
  private DrawLayout.@Nullable Reader reader(RandomStream random) {
    return fit == null || random.nextDouble() < priorShare
        ? null
        : layout.reader(fit.wide.draw(random), fit.form, true);
  }

  private @Nullable Execution run(DrawStepper stepper, DrawLayout.@Nullable Reader reader) {
    try {
      return stepper.run(
          at ->
              reader != null && reader.takes(at)
                  ? read(reader, at, stepper.random)
                  : stepper.draw(at));
    } catch (TimedOut | OutOfMemory | LimitReached cutShort) {
      throw cutShort;
    } catch (Problem problem) {
      // The fit's tails reach absurd values. A fault that matters shows in the pilot, or in the
      // prior's share.
      if (reader == null) {
        throw problem;
      }
      return null;
    }
  }

  @Override
  public ParticleStep move(Machine machine, Continuation from, int round, long key) {
    DrawStepper stepper = new DrawStepper(job, key, machine);
    DrawLayout.Reader reader = reader(stepper.random);
    Execution execution;
    try {
      execution = run(stepper, reader);
    } catch (LimitReached reached) {
      if (!reached.isOverflow()) {
        throw reached;
      }
      return ParticleStep.dead(Machine.END, reader == null);
    }
    if (execution == null) {
      return ParticleStep.dead(Machine.END, false);
    }
    DrawLayout.Located at = reader == null ? locate(execution, stepper.random) : reader.located();
    return ParticleStep.finished(
        execution.end(),
        execution.approximations(),
        Double.isNaN(at.logDensity()) ? new double[0] : at.u(),
        execution.logWeight()
            + (reader == null ? logCorrection(at) : Math.max(logFloor, logCorrection(at))));
  }

  /**
   * The lot is drawn as soon as the last value is known, and so as a rule before the likelihood is
   * computed.
   */
  private @Nullable Value read(DrawLayout.Reader reader, DrawPoint at, RandomStream random) {
    Value value = reader.read(at);
    return value != null
            && reader.isDone()
            && logFloor - logCorrection(reader.located()) > random.exponential()
        ? null
        : value;
  }
}
