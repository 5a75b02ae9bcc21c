package org.lockstep.inference.mcmc;

import java.util.List;

/** Hears from chains as they run, on the calling thread. */
public interface ChainListener {
  /** Called with every chain's draw, for each iteration that follows the warm-up. */
  default void drew(List<ChainDraw> draws) {}

  default void progressed(int done, int total) {}

  /** A line that the model printed. */
  default void printed(String line) {}
}
