package org.lockstep.stress;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.HdrHistogram.Recorder;
import org.lockstep.smc.Job;

/** What the runs of one scenario add up to. */
final class Tally {
  final Scenario scenario;
  final Job job;

  /** Microseconds from the start of a round to its barrier. */
  final Recorder latencies = new Recorder(2);

  private final Map<Fault, Long> faults = new EnumMap<>(Fault.class);
  final Map<Feat, Long> feats = new EnumMap<>(Feat.class);

  long runs;
  long mismatches;
  long leakedActors;

  long barriers;
  long clones;
  double seconds;

  Tally(Scenario scenario) {
    this.scenario = scenario;
    this.job = Jobs.of(scenario);

    scenario.feats().forEach(feat -> feats.put(feat, 0L));
  }

  /** Adds what one run met and did. */
  void add(Probe probe, Census census) {
    runs++;
    barriers += census.outcome().steps().size();
    clones += probe.clones.get();
    for (Fault fault : Fault.values()) {
      faults.merge(fault, probe.faults.count(fault), Long::sum);
    }
    feats.replaceAll((feat, count) -> count + census.feats().getOrDefault(feat, 0L));
  }

  long count(Fault fault) {
    return faults.getOrDefault(fault, 0L);
  }

  long allFaults() {
    return faults.values().stream().mapToLong(count -> count).sum();
  }

  /** What the scenario's method has yet to do. */
  List<Feat> unseen() {
    return scenario.feats().stream().filter(feat -> feats.getOrDefault(feat, 0L) == 0).toList();
  }
}
