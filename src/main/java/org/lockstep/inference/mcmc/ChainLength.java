package org.lockstep.inference.mcmc;

/** How long each chain runs. The warm-up comes first, and is not part of the iterations. */
public record ChainLength(int iterations, int warmup) {
  public static final ChainLength DEFAULT = new ChainLength(2000, 1000);

  public int total() {
    return warmup + iterations;
  }

  /** Whether a window of adaptation ends after so many iterations. Each is longer than the last. */
  boolean endsWindow(int done) {
    return done == warmup / 10 || done == warmup / 4 || done == warmup / 2 || done == warmup;
  }
}
