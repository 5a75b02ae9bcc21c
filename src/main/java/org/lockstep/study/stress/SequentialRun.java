package org.lockstep.study.stress;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.lockstep.inference.smc.Guide;
import org.lockstep.inference.smc.Job;
import org.lockstep.inference.smc.RunOutcome;
import org.lockstep.inference.smc.Settings;
import org.lockstep.inference.smc.Smc;

/**
 * A run made without actors: the outcome that the engines must equal, and what its method did. No
 * particle is rebuilt here, and so none is counted twice.
 */
record SequentialRun(RunOutcome outcome, Map<RequiredEvent, Long> requiredEvents) {
  static SequentialRun of(Job job, long seed, int replicate) {
    Map<RequiredEvent, Long> requiredEvents = new EnumMap<>(RequiredEvent.class);
    Settings settings = job.settings();
    Guide guide = job.guide();
    Smc smc =
        new Smc(
            guide == null ? job : job.with(settings, watching(guide, requiredEvents)),
            seed,
            replicate);
    // For each round, whether every particle was its own ancestor.
    List<Boolean> kept = new ArrayList<>();
    RunOutcome outcome =
        smc.runSequentially(
            () -> {
              kept.add(
                  IntStream.range(0, settings.particles())
                      .allMatch(slot -> smc.ancestor(slot) == slot));
              count(requiredEvents, RequiredEvent.RETRIED, smc.retried());
            });
    double threshold = settings.resampling().essThreshold() * settings.particles();
    for (int round = 1; round < kept.size(); round++) {
      boolean even = outcome.steps().get(round - 1).effectiveSampleSize() >= threshold;
      count(requiredEvents, RequiredEvent.CARRIED, even && kept.get(round) ? 1 : 0);
      count(requiredEvents, RequiredEvent.RESAMPLED, !even && !kept.get(round) ? 1 : 0);
    }
    count(requiredEvents, RequiredEvent.TEMPERED, job.mover() == null ? 0 : outcome.barriers() - 1);
    return new SequentialRun(outcome, requiredEvents);
  }

  /** A guide that is only the prior corrects nothing. */
  private static Guide watching(Guide guide, Map<RequiredEvent, Long> requiredEvents) {
    return new FrozenGuide(
        random -> {
          Guide.Start start = guide.draw(random);
          count(requiredEvents, RequiredEvent.GUIDED, start.logCorrection() != 0 ? 1 : 0);
          return start;
        },
        guide.barriers());
  }

  private static void count(
      Map<RequiredEvent, Long> requiredEvents, RequiredEvent requiredEvent, long times) {
    if (times > 0) {
      requiredEvents.merge(requiredEvent, times, Long::sum);
    }
  }
}
