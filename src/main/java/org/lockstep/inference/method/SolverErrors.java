package org.lockstep.inference.method;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.lockstep.inference.actors.Scheduler;
import org.lockstep.inference.estimate.Checks;
import org.lockstep.inference.estimate.Evidence;
import org.lockstep.inference.estimate.Sample;
import org.lockstep.language.term.Extension;

/** Measures the numerical error of the solvers that a model calls, where the posterior lies. */
final class SolverErrors {
  static final int DRAWS = 32;

  private SolverErrors() {}

  /** {@code draws} holds the calls of each of some equally weighted draws. */
  static Checks of(List<List<Extension.Call>> draws, Scheduler scheduler) {
    int count = Math.min(DRAWS, draws.size());
    Map<Extension.Approximate, List<Extension.Call>> calls =
        Sample.evenIndices(count, draws.size())
            .mapToObj(draws::get)
            .flatMap(List::stream)
            .collect(
                Collectors.groupingBy(
                    Extension.Call::function, LinkedHashMap::new, Collectors.toList()));
    double error = 0;
    List<String> warnings = new ArrayList<>();
    for (Map.Entry<Extension.Approximate, List<Extension.Call>> entry : calls.entrySet()) {
      Extension.Audit audit = entry.getKey().audit(entry.getValue(), steps -> scheduler.check());
      // The errors of one particle's calls may all have the same sign.
      error += audit.error() * entry.getValue().size() / count;
      warnings.addAll(audit.warnings());
    }
    return new Checks(error, null, warnings);
  }

  /** As {@link #of(List, Scheduler)}, taking draws from each run in proportion to its evidence. */
  static Checks of(
      List<List<List<Extension.Call>>> runs, double[] logEvidences, Scheduler scheduler) {
    double total = Evidence.logSum(logEvidences);
    List<List<Extension.Call>> draws = new ArrayList<>();
    double due = 0;
    for (int run = 0; run < runs.size(); run++) {
      List<List<Extension.Call>> own = runs.get(run);
      due += DRAWS * Math.exp(logEvidences[run] - total);
      int count = own.isEmpty() ? 0 : (int) Math.round(due) - draws.size();
      Sample.evenIndices(count, own.size()).mapToObj(own::get).forEach(draws::add);
    }
    return of(draws, scheduler);
  }
}
