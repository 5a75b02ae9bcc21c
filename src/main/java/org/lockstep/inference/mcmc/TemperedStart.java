package org.lockstep.inference.mcmc;

import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.lockstep.inference.smc.Job;
import org.lockstep.inference.tempering.ModelShape;
import org.lockstep.inference.tempering.TemperingPilot;
import org.lockstep.language.distribution.RandomStream;
import org.lockstep.support.OutOfMemory;
import org.lockstep.support.Problem;
import org.lockstep.support.TimedOut;

/**
 * Brings a chain to the posterior by tempering, from priors however wide, and past lesser modes.
 */
final class TemperedStart {
  /** Whoever asks for a shorter warm-up wants a quick run. */
  private static final int SHORTEST_WARMUP = 200;

  /**
   * It may take about so many sweeps for each iteration of the warm-up, or else a second or two.
   */
  private static final double SWEEPS = 4;

  private static final double FREE_STEPS = 5e7;

  private static final int FEWEST_PARTICLES = 32;

  private TemperedStart() {}

  /** Null if the model does not suit tempering, or fails in it. The job must pause at draws. */
  static @Nullable TemperingPilot find(Job job, long key, int warmup, BooleanSupplier cancelled) {
    if (warmup < SHORTEST_WARMUP) {
      return null;
    }
    ModelShape shape = ModelShape.of(job, cancelled);
    if (!shape.suitsTempering() || shape.dynamic()) {
      return null;
    }

    double budget = Math.max(FREE_STEPS / (double) shape.steps(), SWEEPS * warmup * shape.draws());
    try {
      TemperingPilot pilot =
          TemperingPilot.runAlone(
              job,
              RandomStream.derive(key, -1),
              Math.max(FEWEST_PARTICLES, shape.pilotParticles() / 4),
              cancelled,
              soFar -> soFar.runs() < budget);
      return pilot.states().isEmpty() ? null : pilot;
    } catch (TimedOut | OutOfMemory cutShort) {
      throw cutShort;
    } catch (Problem farFromThePosterior) {
      return null;
    }
  }
}
