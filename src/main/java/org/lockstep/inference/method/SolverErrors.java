package org.lockstep.inference.method;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import org.lockstep.inference.actors.Lanes;
import org.lockstep.inference.actors.Scheduler;
import org.lockstep.inference.estimate.Evidence;
import org.lockstep.inference.estimate.Sample;
import org.lockstep.language.term.Extension;
import org.lockstep.runtime.interpreter.Limits;

/** Measures the numerical error of the solvers that a model calls, where the posterior lies. */
final class SolverErrors {
  static final int DRAWS = 32;

  private SolverErrors() {}

  /** Its work has no limit, but {@code check} can stop it. */
  private record AuditMeter(double fineness, Scheduler scheduler, Runnable check)
      implements Extension.Meter {
    @Override
    public void spend(long steps) {
      check.run();
    }

    @Override
    public <A, B> List<B> map(List<A> items, BiFunction<A, Extension.Meter, B> work) {
      Map<Integer, B> results = new ConcurrentSkipListMap<>();
      try (Lanes lanes = new Lanes(items.size(), scheduler)) {
        Extension.Meter own = new AuditMeter(fineness, scheduler, lanes::checkOpen);
        lanes.run(i -> results.put(i, work.apply(items.get(i), own)));
      }
      return List.copyOf(results.values());
    }
  }

  /** {@code draws} holds the calls of each of some equally weighted draws. */
  static Extension.Audit of(List<List<Extension.Call>> draws, Limits limits, Scheduler scheduler) {
    int count = Math.min(DRAWS, draws.size());
    Map<Extension.Approximate, List<Extension.Call>> calls =
        Sample.thin(draws, count).stream()
            .flatMap(List::stream)
            .collect(
                Collectors.groupingBy(
                    Extension.Call::function, LinkedHashMap::new, Collectors.toList()));
    double error = 0;
    double correction = 0;
    boolean isRefinable = false;
    List<String> warnings = new ArrayList<>();
    for (Map.Entry<Extension.Approximate, List<Extension.Call>> entry : calls.entrySet()) {
      Extension.Audit audit =
          entry
              .getKey()
              .audit(
                  entry.getValue(), new AuditMeter(limits.fineness(), scheduler, scheduler::check));
      // The errors of one particle's calls may all have the same sign.
      error += audit.error() * entry.getValue().size() / count;
      correction += audit.correction() * entry.getValue().size() / count;
      isRefinable |= audit.isRefinable();
      warnings.addAll(audit.warnings());
    }
    return new Extension.Audit(error, correction, isRefinable, warnings);
  }

  /**
   * As {@link #of(List, Limits, Scheduler)}, taking draws from each run in proportion to its
   * evidence.
   */
  static Extension.Audit of(
      List<List<List<Extension.Call>>> runs,
      double[] logEvidences,
      Limits limits,
      Scheduler scheduler) {
    double total = Evidence.logSum(logEvidences);
    List<List<Extension.Call>> draws = new ArrayList<>();
    double due = 0;
    for (int run = 0; run < runs.size(); run++) {
      List<List<Extension.Call>> own = runs.get(run);
      due += DRAWS * Math.exp(logEvidences[run] - total);
      int count = own.isEmpty() ? 0 : (int) Math.round(due) - draws.size();
      Sample.evenIndices(count, own.size()).mapToObj(own::get).forEach(draws::add);
    }
    return of(draws, limits, scheduler);
  }
}
