package org.lockstep.study.stress;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.IntStream;
import org.lockstep.inference.actors.Engine;
import org.lockstep.language.distribution.RandomStream;

/** Decides, from a seed, which reports and actors of one run are disturbed, and counts them. */
final class Faults {
  private static final int ONE_IN = 100;
  private static final int LONGEST_DELAY_MICROS = 2000;

  private final long seed;
  private final int oneIn;
  private final int rounds;
  private final AtomicLong draws = new AtomicLong();
  private final Map<Fault, Long> counts = new ConcurrentHashMap<>();
  private final Set<Fault> begun = ConcurrentHashMap.newKeySet();
  private final AtomicReferenceArray<Runnable> sent = new AtomicReferenceArray<>(16);

  /** Some reports of the rounds that are over. */
  private volatile List<Runnable> earlier = List.of();

  /** Block actors send few reports, so a larger share of theirs is disturbed. */
  Faults(long seed, Engine engine, int rounds) {
    this.seed = seed;
    this.oneIn = engine == Engine.ACTORS ? ONE_IN : ONE_IN / 4;
    this.rounds = rounds;
  }

  private int below(int bound) {
    return Math.floorMod(RandomStream.derive(seed, draws.incrementAndGet()), bound);
  }

  /** Each kind takes its first chance, so that the smallest run meets it too. */
  boolean strikes(Fault fault) {
    return begun.add(fault) || below(oneIn) == 0;
  }

  void happened(Fault fault) {
    counts.merge(fault, 1L, Long::sum);
  }

  long count(Fault fault) {
    return counts.getOrDefault(fault, 0L);
  }

  /** The kinds that should have struck a finished run, and did not. */
  List<Fault> missing() {
    return Arrays.stream(Fault.values())
        .filter(fault -> rounds >= fault.leastRounds && count(fault) == 0)
        .toList();
  }

  void send(Runnable delivery, int round) {
    List<Runnable> old = earlier;
    sent.set(below(sent.length()), delivery);
    // Ahead of the true report, while the barrier is still open to it.
    if (!old.isEmpty() && strikes(Fault.STALE)) {
      old.get(below(old.size())).run();
      happened(Fault.STALE);
    }
    Runnable sending = strikes(Fault.DUPLICATED) ? () -> sendTwice(delivery, round) : delivery;
    if (strikes(Fault.DELAYED)) {
      CompletableFuture.delayedExecutor(
              1 + below(LONGEST_DELAY_MICROS), TimeUnit.MICROSECONDS, Runnable::run)
          .execute(
              () -> {
                happened(Fault.DELAYED);
                sending.run();
              });
    } else {
      sending.run();
    }
  }

  /** In the last round the run may be over before the copy arrives, so that one is not counted. */
  private void sendTwice(Runnable delivery, int round) {
    if (round < rounds - 1) {
      happened(Fault.DUPLICATED);
    }
    delivery.run();
    delivery.run();
  }

  void closeRound() {
    earlier =
        IntStream.range(0, sent.length()).mapToObj(sent::get).filter(Objects::nonNull).toList();
  }
}
