package org.lockstep.inference.method;

import java.util.Map;
import org.lockstep.inference.actors.Engine;
import org.lockstep.inference.smc.Settings;

/**
 * A method with all its settings. Everything in it can change a result; the engine and the threads
 * cannot.
 */
public sealed interface Plan permits SmcPlan, PmmhPlan, McmcPlan, PrecisionPlan {
  /** Those of its SMC runs. */
  Settings settings();

  /** The value of {@code --method}. */
  default String method() {
    return settings().method().toString();
  }

  /**
   * In a few words, without the particles. Stored runs are found by it, so its wording must stay.
   */
  String describe();

  /** What JSON adds to the method and the SMC settings, by the keys of a config. */
  Map<String, Object> details();

  default boolean givesEvidence() {
    return true;
  }

  default Engine usualEngine() {
    return Engine.BATCHED;
  }

  /** Whether one estimate keeps every thread busy, however few its particles. */
  default boolean fillsThreads() {
    return true;
  }

  /** Compiles the model, and refuses one that the method cannot take. */
  Inference prepare(BoundModel subject);
}
