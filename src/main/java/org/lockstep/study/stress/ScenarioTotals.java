package org.lockstep.study.stress;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.HdrHistogram.Recorder;
import org.lockstep.inference.smc.Job;

/** What the runs of one scenario add up to. */
final class ScenarioTotals {
  final Scenario scenario;
  final Job job;

  /** Microseconds from the start of a round to its barrier. */
  final Recorder latencies = new Recorder(2);

  private final Map<Fault, Long> faults = new EnumMap<>(Fault.class);
  final Map<RequiredEvent, Long> requiredEvents = new EnumMap<>(RequiredEvent.class);

  long runs;
  long mismatches;
  long leakedActors;

  long barriers;
  long clones;
  double seconds;

  ScenarioTotals(Scenario scenario) {
    this.scenario = scenario;
    this.job = ScenarioJobs.of(scenario);

    scenario.requiredEvents().forEach(requiredEvent -> requiredEvents.put(requiredEvent, 0L));
  }

  /** Adds what one run met and did. */
  void add(RunProbe probe, SequentialRun sequentialRun) {
    runs++;
    barriers += sequentialRun.outcome().steps().size();
    clones += probe.clones.get();
    for (Fault fault : Fault.values()) {
      faults.merge(fault, probe.faults.count(fault), Long::sum);
    }
    requiredEvents.replaceAll(
        (requiredEvent, count) ->
            count + sequentialRun.requiredEvents().getOrDefault(requiredEvent, 0L));
  }

  long count(Fault fault) {
    return faults.getOrDefault(fault, 0L);
  }

  long allFaults() {
    return faults.values().stream().mapToLong(count -> count).sum();
  }

  /** What the scenario's method has yet to do. */
  List<RequiredEvent> unseen() {
    return scenario.requiredEvents().stream()
        .filter(requiredEvent -> requiredEvents.getOrDefault(requiredEvent, 0L) == 0)
        .toList();
  }
}
