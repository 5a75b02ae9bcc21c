package org.lockstep.study.stress;

import java.lang.management.ManagementFactory;
import java.lang.management.MemoryType;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.HdrHistogram.Recorder;
import org.jspecify.annotations.Nullable;
import org.lockstep.inference.actors.Runner;
import org.lockstep.inference.smc.RunOutcome;
import org.lockstep.language.distribution.RandomStream;
import org.lockstep.support.Futures;
import org.lockstep.support.Problem;

/** Cycles through scenarios, and compares every run with a plain sequential one. */
public final class Stress implements AutoCloseable {
  /** A run that reaches no barrier for this long has hung. */
  private static final long HANG_MILLIS = 60_000;

  /** How many runs a scenario gets to show its method at work, however short the test. */
  private static final int CHANCES = 30;

  interface Probes {
    RunProbe create(Scenario scenario, Faults faults, Recorder latencies);
  }

  /** The seed and the batch, if one is to blame, are enough to replay it. */
  record Failure(@Nullable Integer batch, String what) {}

  final long seed;
  final List<ScenarioTotals> tallies;
  final List<Failure> failures = new ArrayList<>();

  /** The heap in use after a full collection, in MB, after each cycle of scenarios. */
  final List<Double> liveHeap = new ArrayList<>();

  double peakHeap;

  /** How long the test has run. */
  double seconds;

  private final long ready;
  private final Probes probes;
  private final Map<Integer, Runner> runners = new HashMap<>();

  public Stress(List<Scenario> scenarios, long seed) {
    this(scenarios, seed, RunProbe::new);
  }

  Stress(List<Scenario> scenarios, long seed, Probes probes) {
    this.seed = seed;
    this.probes = probes;
    this.tallies = scenarios.stream().map(ScenarioTotals::new).toList();
    this.ready = System.nanoTime();
  }

  /** Runs every scenario at least once, and goes on until the time is up or a check fails. */
  public void runFor(double leastSeconds) {
    for (int batch = 0; failures.isEmpty(); batch++) {
      ScenarioTotals tally = tallies.get(batch % tallies.size());
      boolean inTime = seconds < leastSeconds;
      if (inTime || isOwedABatch(tally)) {
        runBatch(batch);
      } else if (tallies.stream().noneMatch(Stress::isOwedABatch)) {
        requireFeats();
        return;
      }
      if ((batch + 1) % tallies.size() == 0 && (inTime || batch < tallies.size())) {
        System.gc();
        liveHeap.add(ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() / 0x1p20);
      }
    }
  }

  private static boolean isOwedABatch(ScenarioTotals tally) {
    return tally.runs == 0 || (!tally.unseen().isEmpty() && tally.runs < CHANCES);
  }

  private void requireFeats() {
    for (int index = 0; index < tallies.size(); index++) {
      ScenarioTotals tally = tallies.get(index);
      for (RequiredEvent requiredEvent : tally.unseen()) {
        failures.add(
            new Failure(
                null,
                name(index)
                    + " did not test its method: in "
                    + tally.runs
                    + " runs, "
                    + requiredEvent.ifNever));
      }
    }
  }

  /** The number is that of its row in the report. */
  private String name(int index) {
    Scenario scenario = tallies.get(index).scenario;
    return "scenario "
        + (index + 1)
        + " ("
        + scenario.pattern()
        + ", "
        + scenario.describeMethod()
        + ", "
        + scenario.engine()
        + ")";
  }

  /** Runs one scenario's concurrent runs. */
  public void runBatch(int batch) {
    ScenarioTotals tally = tallies.get(batch % tallies.size());
    Scenario scenario = tally.scenario;
    Runner runner = runners.computeIfAbsent(scenario.threads(), Runner::new);
    long batchSeed = RandomStream.derive(seed, batch);
    List<SequentialRun> expected =
        IntStream.range(0, scenario.concurrent())
            .mapToObj(i -> SequentialRun.of(tally.job, batchSeed, i))
            .toList();
    List<RunProbe> watching = new ArrayList<>();
    List<CompletableFuture<RunOutcome>> runs = new ArrayList<>();
    long began = System.nanoTime();
    for (int i = 0; i < expected.size(); i++) {
      Faults faults =
          new Faults(
              RandomStream.derive(batchSeed, i),
              scenario.engine(),
              expected.get(i).outcome().steps().size());
      watching.add(probes.create(scenario, faults, tally.latencies));
      runs.add(watching.get(i).start(runner, tally.job, batchSeed, i));
    }
    for (int i = 0; i < runs.size(); i++) {
      awaitUnlessHung(runs.get(i), watching.get(i));
    }
    tally.seconds += (System.nanoTime() - began) / 1e9;
    for (int i = 0; i < runs.size(); i++) {
      RunProbe probe = watching.get(i);
      String mismatch = mismatch(runner, runs.get(i), probe, expected.get(i).outcome());
      tally.add(probe, expected.get(i));
      List<String> missing = probe.faults.missing().stream().map(fault -> fault.label).toList();
      if (mismatch != null) {
        tally.mismatches++;
        fail(batch, mismatch);
      } else if (!missing.isEmpty()) {
        fail(
            batch,
            "the run proves nothing, as these faults were not injected: "
                + String.join(", ", missing));
      }
    }
    countLeaks(runner, tally, batch);
    seconds = (System.nanoTime() - ready) / 1e9;
    peakHeap =
        ManagementFactory.getMemoryPoolMXBeans().stream()
                .filter(pool -> pool.getType() == MemoryType.HEAP)
                .mapToLong(pool -> pool.getPeakUsage().getUsed())
                .sum()
            / 0x1p20;
  }

  private void fail(int batch, String what) {
    failures.add(new Failure(batch, name(batch % tallies.size()) + ": " + what));
  }

  private static void awaitUnlessHung(CompletableFuture<RunOutcome> run, RunProbe probe) {
    int round = -1;
    while (round != probe.round()) {
      round = probe.round();
      if (Futures.isDoneWithin(run, HANG_MILLIS)) {
        return;
      }
    }
    run.completeExceptionally(Problem.run("the run hung in round " + round));
  }

  private static @Nullable String mismatch(
      Runner runner, CompletableFuture<RunOutcome> run, RunProbe probe, RunOutcome expected) {
    String violation = probe.violation.get();
    try {
      return violation != null || runner.await(run).equals(expected)
          ? violation
          : "the evidence or the draws differ from a sequential run's";
    } catch (RuntimeException e) {
      return "the run failed: " + e.getMessage();
    }
  }

  /** A coordinator leaves Pekko's tree a moment after it has given its result. */
  private void countLeaks(Runner runner, ScenarioTotals tally, int batch) {
    long leaked = runner.liveActors();
    for (int waits = 0; leaked > 0 && waits < 2000; waits++) {
      LockSupport.parkNanos(2_000_000);
      leaked = runner.liveActors();
    }
    tally.leakedActors += leaked;
    if (leaked > 0) {
      fail(batch, leaked + " actors were left behind");
    }
  }

  @Override
  public void close() {
    runners.values().forEach(Runner::close);
  }
}
