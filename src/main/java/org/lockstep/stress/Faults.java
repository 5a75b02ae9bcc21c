package org.lockstep.stress;

import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.lockstep.distribution.RandomStream;
import org.lockstep.engine.Engine;

/** Decides, from a seed, which reports and actors of one run are disturbed. */
final class Faults {
  private static final int ONE_IN = 100;
  private static final int LONGEST_DELAY_MICROS = 2000;

  final AtomicLong injected = new AtomicLong();
  private final long seed;
  private final int oneIn;
  private final AtomicLong draws = new AtomicLong();
  private final AtomicReferenceArray<Runnable> sent = new AtomicReferenceArray<>(16);

  /** Block actors send few reports, so a larger share of theirs is disturbed. */
  Faults(long seed, Engine engine) {
    this.seed = seed;
    this.oneIn = engine == Engine.ACTORS ? ONE_IN : ONE_IN / 4;
  }

  private int below(int bound) {
    return Math.floorMod(RandomStream.derive(seed, draws.incrementAndGet()), bound);
  }

  boolean strikes() {
    boolean strikes = below(oneIn) == 0;
    if (strikes) {
      injected.incrementAndGet();
    }
    return strikes;
  }

  /** May delay a report, which lets others overtake it, or repeat it, or resend an old one. */
  void send(Runnable delivery) {
    if (strikes()) {
      CompletableFuture.delayedExecutor(
              below(LONGEST_DELAY_MICROS), TimeUnit.MICROSECONDS, Runnable::run)
          .execute(delivery);
    } else {
      delivery.run();
    }
    if (strikes()) {
      delivery.run();
    }
    if (strikes()) {
      Objects.requireNonNullElse(sent.getAndSet(below(sent.length()), delivery), delivery).run();
    }
  }
}
