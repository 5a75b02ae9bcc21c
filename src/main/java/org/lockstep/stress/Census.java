package org.lockstep.stress;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.lockstep.smc.Guide;
import org.lockstep.smc.Job;
import org.lockstep.smc.Outcome;
import org.lockstep.smc.Settings;
import org.lockstep.smc.Smc;

/**
 * A run made without actors: the outcome that the engines must equal, and what its method did. No
 * particle is rebuilt here, and so none is counted twice.
 */
record Census(Outcome outcome, Map<Feat, Long> feats) {
  static Census of(Job job, long seed, int replicate) {
    Map<Feat, Long> feats = new EnumMap<>(Feat.class);
    Settings settings = job.settings();
    Guide guide = job.guide();
    Smc smc =
        new Smc(guide == null ? job : job.with(settings, watching(guide, feats)), seed, replicate);
    // For each round, whether every particle was its own ancestor.
    List<Boolean> kept = new ArrayList<>();
    Outcome outcome =
        smc.runSequentially(
            () -> {
              kept.add(
                  IntStream.range(0, settings.particles())
                      .allMatch(slot -> smc.ancestor(slot) == slot));
              count(feats, Feat.RETRIED, smc.retried());
            });
    double threshold = settings.resampling().essThreshold() * settings.particles();
    for (int round = 1; round < kept.size(); round++) {
      boolean even = outcome.steps().get(round - 1).effectiveSampleSize() >= threshold;
      count(feats, Feat.CARRIED, even && kept.get(round) ? 1 : 0);
      count(feats, Feat.RESAMPLED, !even && !kept.get(round) ? 1 : 0);
    }
    return new Census(outcome, feats);
  }

  /** A guide that is only the prior corrects nothing. */
  private static Guide watching(Guide guide, Map<Feat, Long> feats) {
    return new FrozenGuide(
        random -> {
          Guide.Start start = guide.draw(random);
          count(feats, Feat.GUIDED, start.logCorrection() != 0 ? 1 : 0);
          return start;
        },
        guide.barriers());
  }

  private static void count(Map<Feat, Long> feats, Feat feat, long times) {
    if (times > 0) {
      feats.merge(feat, times, Long::sum);
    }
  }
}
