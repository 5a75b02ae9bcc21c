package org.lockstep.study.store;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.lockstep.inference.estimate.Checks;
import org.lockstep.inference.estimate.Estimate;
import org.lockstep.inference.estimate.Marginal;
import org.lockstep.inference.estimate.Posterior;
import org.lockstep.inference.estimate.Replicate;
import org.lockstep.support.Words;

/**
 * Pools a cell that the first release began. It stored no strings, list items or inner fields, and
 * the later runs' alone would pass for those of all.
 */
final class MixedRuns {
  private MixedRuns() {}

  /** {@code old} are those of the runs that the first release made. */
  static Estimate pool(List<Replicate> runs, List<Replicate> old) {
    List<Replicate> living =
        old.stream().filter(run -> run.failure() == null && !run.allDied()).toList();
    if (living.isEmpty() || old.size() == runs.size()) {
      return new Estimate(runs);
    }
    Set<String> kept =
        living.stream()
            .flatMap(run -> run.posterior().numbers().keySet().stream())
            .collect(Collectors.toSet());
    Set<String> dropped = new TreeSet<>();
    for (Replicate run : runs) {
      dropped.addAll(run.posterior().numbers().keySet());
      dropped.addAll(run.posterior().strings().keySet());
    }
    dropped.removeAll(kept);
    String warning =
        "Lockstep %s made %d of the runs, and stored less of each. So %s. A new folder gives the same runs in full"
            .formatted(
                "0.1.0",
                old.size(),
                (dropped.isEmpty()
                        ? ""
                        : "the summary leaves out " + Words.quoted(dropped) + ", and ")
                    + "some checks are skipped or cover only the later runs");
    return new Estimate(
        runs.stream().map(run -> keeping(kept, run)).toList(),
        Checks.NONE.warning(List.of(warning)));
  }

  private static Replicate keeping(Set<String> names, Replicate run) {
    Map<String, Marginal> numbers = new LinkedHashMap<>(run.posterior().numbers());
    numbers.keySet().retainAll(names);
    return new Replicate(
        run.logEvidence(),
        run.seconds(),
        run.failure(),
        new Posterior(numbers, Map.of(), run.posterior().omitted()),
        run.bottleneck(),
        run.trace(),
        run.checks());
  }
}
