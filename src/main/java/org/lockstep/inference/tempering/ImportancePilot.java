package org.lockstep.inference.tempering;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lockstep.inference.actors.Lanes;
import org.lockstep.inference.actors.Scheduler;
import org.lockstep.inference.estimate.DrawPool;
import org.lockstep.inference.estimate.Evidence;
import org.lockstep.inference.metropolis.DrawStepper;
import org.lockstep.inference.metropolis.Execution;
import org.lockstep.inference.smc.Job;
import org.lockstep.language.distribution.RandomStream;

/**
 * Finds the posterior of a few draws with about a third of tempering's runs of the model. Each
 * round comes from a guide that is fitted to all earlier rounds together, with their weights at the
 * highest power that leaves them worth enough (Cornuet, Marin, Mira and Robert, 2012). It gives up
 * on a posterior with several modes, since it would often lose one.
 */
public final class ImportancePilot implements Pilot {
  /** A fixed number, so that threads change no number. */
  private static final int LANES = 16;

  private static final int ROUND = 4 * LANES;
  private static final int MOST_ROUNDS = 40;

  /** What the executions must be worth for the power to rise, and for the pilot to end. */
  private static final int LEAST_WORTH = 32;

  private static final int FINAL_WORTH = 90;

  /** An execution, with the log of the sum over the rounds of their density over the prior's. */
  private static final class Drawn {
    final Execution execution;
    double logCover = Double.NEGATIVE_INFINITY;

    Drawn(Execution execution) {
      this.execution = execution;
    }

    void coverBy(ExecutionGuide guide) {
      logCover =
          Evidence.logSum(
              new double[] {logCover, execution.logWeight() - guide.logWeight(execution)});
    }
  }

  private final List<DrawStepper> steppers;
  private final List<ExecutionGuide> guides = new ArrayList<>();
  private final List<Drawn> drawn = new ArrayList<>();
  private final Landmarks landmarks = new Landmarks();
  private double power;
  private boolean hasArrived;

  private ImportancePilot(Job job, long key, Lanes lanes) {
    steppers =
        IntStream.range(0, LANES)
            .mapToObj(i -> new DrawStepper(job, RandomStream.derive(key, i), lanes::isClosed))
            .toList();
  }

  /** The job must pause at draws. */
  public static ImportancePilot run(Job job, ModelShape shape, long key, Scheduler scheduler) {
    try (Lanes lanes = new Lanes(LANES, scheduler)) {
      ImportancePilot pilot = new ImportancePilot(job, key, lanes);
      ExecutionGuide prior = ExecutionGuide.prior(job);
      pilot.addRound(prior, lanes);
      pilot.addRound(prior, lanes);
      while (pilot.guides.size() < MOST_ROUNDS && pilot.drawn.size() > LEAST_WORTH) {
        pilot.raisePower();
        pilot.hasArrived = pilot.power == 1 && pilot.worth(1) >= FINAL_WORTH;
        if (pilot.hasArrived) {
          break;
        }
        pilot.addRound(ExecutionGuide.of(job, pilot.resampled(), shape), lanes);
      }
      pilot.hasArrived = pilot.hasArrived && !pilot.landmarks.showSeveralModes(job, scheduler);
      return pilot;
    }
  }

  private void addRound(ExecutionGuide guide, Lanes lanes) {
    @Nullable Execution[] round = new Execution[ROUND];
    lanes.run(
        lane -> {
          for (int i = lane; i < ROUND; i += LANES) {
            round[i] = guide.draw(steppers.get(lane));
          }
        });
    List<Execution> lived = Arrays.stream(round).filter(Objects::nonNull).toList();
    landmarks.add(lived);
    List<Drawn> fresh = lived.stream().map(Drawn::new).toList();
    fresh.forEach(each -> guides.forEach(each::coverBy));
    drawn.addAll(fresh);
    drawn.forEach(each -> each.coverBy(guide));
    guides.add(guide);
  }

  private double[] logWeights(double at) {
    return drawn.stream()
        .mapToDouble(each -> at * each.execution.logWeight() - each.logCover)
        .toArray();
  }

  private double worth(double at) {
    return Evidence.effectiveCount(logWeights(at));
  }

  private void raisePower() {
    if (worth(1) >= LEAST_WORTH || worth(power) >= LEAST_WORTH) {
      power = Evidence.highestPower(this::logWeights, power, LEAST_WORTH);
    }
  }

  /** Few enough that copies of one execution do not look like a mode. */
  private List<Execution> resampled() {
    double[] logs = logWeights(power);
    double flattening = Evidence.highestPower(logs, LEAST_WORTH);
    DrawPool<Execution> pool = new DrawPool<>();
    for (int i = 0; i < logs.length; i++) {
      pool.add(flattening * logs[i], List.of(drawn.get(i).execution));
    }
    return pool.draws((int) (1.5 * Math.max(LEAST_WORTH, worth(power))));
  }

  @Override
  public List<Execution> states() {
    return hasArrived ? resampled() : List.of();
  }

  @Override
  public double logEvidence() {
    return Evidence.logSum(logWeights(1)) - Math.log(ROUND);
  }

  @Override
  public double error() {
    return 1 / Math.sqrt(worth(1));
  }

  @Override
  public long runs() {
    return steppers.stream().mapToLong(DrawStepper::runs).sum();
  }
}
