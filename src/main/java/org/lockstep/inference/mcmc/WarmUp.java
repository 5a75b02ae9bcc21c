package org.lockstep.inference.mcmc;

import java.util.Arrays;
import java.util.function.BooleanSupplier;
import org.lockstep.inference.metropolis.DrawCloud;
import org.lockstep.inference.metropolis.DrawLayout;
import org.lockstep.inference.metropolis.JointProposals;
import org.lockstep.inference.metropolis.MetropolisSampler;
import org.lockstep.inference.smc.Job;
import org.lockstep.inference.tempering.TemperingPilot;

/** Starts one chain, and fits its joint proposals to where it has been, in windows that grow. */
final class WarmUp {
  /** Where the windows end, as shares of the warm-up. The rest tunes the last proposals. */
  private static final double[] ENDS = {0.05, 0.1, 0.2, 0.35, 0.55, 0.8};

  /** Proposals that come from tempering are better than those of the windows before this. */
  private static final double TEMPERED_WORTH = 0.2;

  private static final int MOST_KEPT = 2000;
  private static final int REBALANCE_EVERY = 20;

  private final MetropolisSampler sampler;
  private final int length;
  private final DrawCloud visited;
  private final boolean isTempered;

  WarmUp(Job job, MetropolisSampler sampler, int length, BooleanSupplier cancelled) {
    this.sampler = sampler;
    this.length = length;
    TemperingPilot pilot =
        length == 0
            ? null
            : TemperedStart.find(job, sampler.random().nextLong(), length, cancelled);
    isTempered = pilot != null && pilot.hasArrived();
    if (pilot != null) {
      sampler.startAt(
          pilot.states().get(sampler.random().nextInt(pilot.states().size())), pilot.kernel(), 1);
    }
    visited = new DrawCloud(DrawLayout.of(sampler.state(), false), DrawCloud.QUICK_FORMS);
  }

  /** Makes the iteration after so many. */
  void iterate(int before) {
    sampler.iterate(true);
    int done = before + 1;
    int spacing = 1 + length / MOST_KEPT;
    if (visited.layout.size() > 0 && done % spacing == 0) {
      visited.add(sampler.state(), sampler.random());
    }
    if (done % REBALANCE_EVERY == 0 || done == length) {
      sampler.kernel().rebalance();
    }
    if (Arrays.stream(ENDS)
        .anyMatch(end -> done == (int) (end * length) && (!isTempered || end >= TEMPERED_WORTH))) {
      // The chain may still have been on its way.
      visited.keepLatest((isTempered ? 9 : 6) * (done / spacing) / 10);
      sampler.kernel().use(JointProposals.fit(visited));
    }
  }
}
