package org.lockstep.study.stress;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.lockstep.inference.actors.Engine;
import org.lockstep.inference.method.MethodChoices.Guiding;
import org.lockstep.study.report.Charts;
import org.lockstep.study.report.Page;
import org.lockstep.study.report.Table;
import org.lockstep.support.Json;
import org.lockstep.support.Version;
import org.lockstep.support.Words;

/** Presents a finished stress test. */
public final class StressReport {
  private final Stress stress;
  private final Table table =
      new Table(
          "scenario",
          "pattern",
          "method",
          "engine",
          "particles",
          "threads",
          "at once",
          "runs",
          "faults",
          "mismatches",
          "barriers/s",
          "clones/s",
          "p50 ms",
          "p90 ms",
          "p99 ms");
  private final Table faultTable =
      new Table(
          faultRow("scenario", fault -> fault.label, "the method at work"), new ArrayList<>());
  private final List<Map<String, Object>> scenarios = new ArrayList<>();
  private final List<String> failures;

  /** {@code command} starts the same test again. */
  public StressReport(Stress stress, String command) {
    this.stress = stress;
    this.failures =
        stress.failures.stream()
            .map(
                failure ->
                    failure.what()
                        + (failure.batch() == null
                            ? ""
                            : ". Replay: " + command + " --replay " + failure.batch()))
            .toList();
    stress.tallies.stream().filter(tally -> tally.runs > 0).forEach(this::add);
    faultTable.rows().add(faultRow("all", fault -> "" + total(fault), "-"));
  }

  private static List<String> faultRow(String first, Function<Fault, String> cell, String last) {
    return Stream.of(Stream.of(first), Arrays.stream(Fault.values()).map(cell), Stream.of(last))
        .flatMap(cells -> cells)
        .toList();
  }

  private static Map<String, Object> byKind(Function<Fault, Long> count) {
    Map<String, Object> counts = new LinkedHashMap<>();
    Arrays.stream(Fault.values()).forEach(fault -> counts.put(fault.field, count.apply(fault)));
    return counts;
  }

  private void add(ScenarioTotals t) {
    Scenario s = t.scenario;
    org.HdrHistogram.Histogram latencies = t.latencies.getIntervalHistogram();
    double[] millis =
        DoubleStream.of(50, 90, 99).map(p -> latencies.getValueAtPercentile(p) / 1000.0).toArray();
    String number = "" + (stress.tallies.indexOf(t) + 1);
    Map<String, Object> requiredEvents = new LinkedHashMap<>();
    t.requiredEvents.forEach(
        (requiredEvent, count) -> requiredEvents.put(requiredEvent.label, count));
    String work =
        requiredEvents.entrySet().stream()
            .map(requiredEvent -> requiredEvent.getValue() + " " + requiredEvent.getKey())
            .collect(Collectors.joining(", "));
    faultTable
        .rows()
        .add(faultRow(number, fault -> "" + t.count(fault), work.isEmpty() ? "-" : work));
    table.add(
        number,
        s.pattern(),
        s.describeMethod(),
        s.engine().toString(),
        "" + s.particles(),
        "" + s.threads(),
        "" + s.concurrent(),
        "" + t.runs,
        "" + t.allFaults(),
        "" + t.mismatches,
        Table.fixed(t.barriers / t.seconds, 1),
        s.engine() == Engine.ACTORS ? Table.fixed(t.clones / t.seconds, 0) : "-",
        Table.fixed(millis[0], 2),
        Table.fixed(millis[1], 2),
        Table.fixed(millis[2], 2));
    scenarios.add(
        Json.object(
            "pattern",
            s.pattern(),
            "method",
            s.method(),
            "essThreshold",
            s.resampling().essThreshold(),
            "guide",
            s.guided() ? Guiding.LEARNED : Guiding.PRIOR,
            "engine",
            s.engine(),
            "particles",
            s.particles(),
            "barriers",
            s.barriers(),
            "threads",
            s.threads(),
            "concurrent",
            s.concurrent(),
            "runs",
            t.runs,
            "mismatches",
            t.mismatches,
            "faultsInjected",
            t.allFaults(),
            "faults",
            byKind(t::count),
            "methodAtWork",
            requiredEvents,
            "barriersPerSecond",
            t.barriers / t.seconds,
            "clonesPerSecond",
            t.clones / t.seconds,
            "barrierMillis",
            Json.object("p50", millis[0], "p90", millis[1], "p99", millis[2])));
  }

  public List<String> failures() {
    return failures;
  }

  private long total(Fault fault) {
    return total(t -> t.count(fault));
  }

  private long total(ToLongFunction<ScenarioTotals> count) {
    return stress.tallies.stream().mapToLong(count).sum();
  }

  private String headline() {
    return "Lockstep "
        + Version.current()
        + ", "
        + Table.fixed(stress.seconds, 1)
        + " s: "
        + Words.count(total(t -> t.runs), "run")
        + ", "
        + Words.count(total(ScenarioTotals::allFaults), "fault")
        + " injected, "
        + Words.count(total(t -> t.mismatches), "mismatch", "mismatches")
        + ", "
        + Words.count(total(t -> t.leakedActors), "leaked actor")
        + "; peak heap "
        + Table.fixed(stress.peakHeap, 0)
        + " MB; seed "
        + stress.seed;
  }

  public String text() {
    return table.text() + "\n" + faultTable.text() + "\n" + headline() + "\n";
  }

  public String json() {
    return Json.pretty(
        Json.object(
            "formatVersion",
            1,
            "version",
            Version.current(),
            "seconds",
            stress.seconds,
            "seed",
            stress.seed,
            "runs",
            total(t -> t.runs),
            "mismatches",
            total(t -> t.mismatches),
            "leakedActors",
            total(t -> t.leakedActors),
            "faultsInjected",
            total(ScenarioTotals::allFaults),
            "faults",
            byKind(this::total),
            "peakHeapMb",
            stress.peakHeap,
            "liveHeapMb",
            stress.liveHeap,
            "scenarios",
            scenarios,
            "failures",
            failures));
  }

  public Page page() {
    Page page = new Page("Stress test of concurrent resampling");
    page.paragraph(headline());
    failures.forEach(failure -> page.paragraph("Failure: " + failure));
    page.heading("Scenarios");
    page.table(table);
    page.paragraph(
        "Rates and barrier latencies include the cost of the injected faults and of the checks.");
    page.heading("Faults");
    page.table(faultTable);
    page.paragraph(
        "A particle's report of its step is delayed, duplicated, or sent again at a later barrier (stale). An actor is killed as it starts, or in a step, so that its report is lost. The last column counts the particles that the alive filter tried again, the barriers that carried their weights on or resampled under an ESS threshold, and the draws from a learned guide.");
    page.heading("Memory");
    page.paragraph("The peak heap is the sum of each heap pool's peak, garbage included.");
    page.figure(
        "heap",
        Charts.lines(
            "Memory over the test",
            "cycle of all scenarios",
            "MB",
            List.of(
                Map.entry(
                    "heap after a full collection",
                    stress.liveHeap.stream().mapToDouble(x -> x).toArray()))));
    return page;
  }
}
