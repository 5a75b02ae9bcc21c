package org.lockstep.inference.guide;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.lockstep.inference.density.MultivariateT;
import org.lockstep.inference.density.StudentMixture;
import org.lockstep.inference.density.WeightedPoints;
import org.lockstep.inference.prior.Point;
import org.lockstep.inference.prior.Priors;
import org.lockstep.inference.smc.Guide;
import org.lockstep.inference.smc.Job;
import org.lockstep.inference.smc.Method;
import org.lockstep.inference.smc.Resampling;
import org.lockstep.inference.smc.RunOutcome;
import org.lockstep.inference.smc.Settings;
import org.lockstep.language.distribution.RandomStream;

/**
 * Fits a guide to rounds of pilot runs, each drawn from the fit to the last. While a round's
 * weights are too uneven to fit to, they are tempered, so the guide closes in on a narrow posterior
 * by steps. Pilots take no part in an estimate.
 */
public final class PilotRuns {
  /** The runs of one round. */
  public static final int RUNS = 8;

  /** A run that simulates may leave just one of its starts, so such rounds have more runs. */
  private static final int SIMULATING_RUNS = 16;

  private static final int MOST_ROUNDS = 60;
  private static final int MOST_STILL_ROUNDS = 10;
  private static final int POINTS_PER_INPUT = 10;
  private static final int MOST_COMPONENTS = 6;

  /** Rounds in a row in which every particle may die, each four times the size of the last. */
  private static final int MOST_DEAD_ROUNDS = 3;

  /** A fit that gains less than this in mean log density, beyond chance, has stopped moving. */
  private static final double SMALL_GAIN = 0.3;

  private final ModelCost cost;
  private LearnedGuide guide;
  private StudentMixture fit;

  /** The rounds since the fit last moved. */
  private final List<WeightedPoints> clouds = new ArrayList<>();

  /** {@code names} are those of all the program's inputs, in order. */
  public PilotRuns(Priors priors, List<String> names, ModelCost cost) {
    this.cost = cost;
    guide = LearnedGuide.prior(priors, names);
    fit =
        StudentMixture.of(
            MultivariateT.around(
                priors.possibleDraws(64, new RandomStream(0)).stream().map(Point::u).toList()));
  }

  /**
   * Runs rounds until the fit holds still.
   *
   * @param mostParticles in all the rounds together
   * @param run makes so many runs of a job
   */
  public void learn(Job job, long mostParticles, BiFunction<Job, Integer, List<RunOutcome>> run) {
    int size = cost.particles();
    int deadRounds = 0;
    int runs = cost.simulates() ? SIMULATING_RUNS : RUNS;
    long left = mostParticles;
    for (int round = 0;
        round < MOST_ROUNDS && deadRounds < MOST_DEAD_ROUNDS && !isSettled();
        round++) {
      left -= (long) runs * size;
      if (left < 0) {
        return;
      }
      Settings settings = job.settings();
      List<RunOutcome> outcomes =
          run.apply(
              job.with(settings.with(settings.method(), size, Resampling.ADAPTIVE), guide), runs);
      boolean learnt = refit(outcomes);
      deadRounds = learnt ? 0 : deadRounds + 1;
      size *= learnt ? 1 : 4;
    }
  }

  /** Whether the fit has held still, and rests on enough points or has had its chance to. */
  private boolean isSettled() {
    return clouds.size() >= MOST_STILL_ROUNDS
        || (clouds.size() >= 2
            && recent().size() >= POINTS_PER_INPUT * (1 + clouds.get(0).dimension()));
  }

  /** The oldest rounds still lean toward the guides that drew them. */
  private WeightedPoints recent() {
    return WeightedPoints.merge(clouds.subList(clouds.size() / 3, clouds.size()));
  }

  /** Learns from runs of {@link #pilot}. Returns false if they have nothing to teach. */
  public boolean refit(List<RunOutcome> runs) {
    WeightedPoints cloud = RunOutcome.cloud(runs, PilotRuns::leastSize);
    if (cloud == null) {
      return false;
    }
    int barriers = runs.stream().mapToInt(RunOutcome::barriers).max().orElseThrow();

    StudentMixture fresh = StudentMixture.fit(cloud, fit, MOST_COMPONENTS);
    LearnedGuide moved = guide.from(fresh, cloud, barriers);
    if (cloud.mean(moved::logGain) - cloud.mean(guide::logGain)
        > SMALL_GAIN + fresh.parameters() / cloud.size()) {
      clouds.clear();
    }
    clouds.add(cloud);
    WeightedPoints all = recent();
    fit = clouds.size() == 1 ? fresh : StudentMixture.fit(all, fresh, MOST_COMPONENTS);
    guide = clouds.size() == 1 ? moved : guide.from(fit, all, barriers);
    return true;
  }

  /**
   * Pilots of a model that draws only its inputs never pause, so another job's barriers are counted
   * here.
   *
   * @param run makes one run of a job
   */
  public void spreadOver(Job job, Function<Job, RunOutcome> run) {
    if (!cost.simulates() && job.settings().method().usesAlignment() && !clouds.isEmpty()) {
      Job one = job.given(guide.priors().at(clouds.get(0).points[0]).inputs());
      Settings single = job.settings().with(Method.ALIGNED, 1, Resampling.DEFAULT);
      guide = guide.over(run.apply(one.with(single, null)).barriers());
    }
  }

  /** How many points a fit needs, but never more than half of those that there are. */
  private static double leastSize(int points, int dimension) {
    return Math.min(
        points / 2.0, Math.max(8 + 4 * dimension, Math.min(points / 8.0, 100 + 40 * dimension)));
  }

  /**
   * The share of the posterior, as some {@code others} found it, that so many draws from this guide
   * would not reach.
   */
  public double missedOf(PilotRuns others, double draws) {
    return others.clouds.isEmpty()
        ? 0
        : others
            .recent()
            .mean(u -> Math.min(1, Math.exp(others.guide.logGain(u) - guide.logGain(u)) / draws));
  }

  /** The guide so far, for runs that it may later be refitted to. */
  public Guide pilot() {
    return guide;
  }

  /** The guide so far, for runs that it will not learn from. */
  public Guide frozen() {
    return guide.frozen();
  }
}
