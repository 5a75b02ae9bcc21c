package org.lockstep.study.comparison;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.lockstep.inference.estimate.Ranking;
import org.lockstep.inference.estimate.SampleRanking;
import org.lockstep.study.store.Cell;
import org.lockstep.study.store.CellResults;
import org.lockstep.study.store.Summary;
import org.lockstep.support.Hash;

/**
 * The model that a comparison's report looks at closely: the best, or over a sample of trees the
 * one with the highest mean probability.
 *
 * @param row its standing on the only tree, or on the sample's first
 * @param rivals all models on that tree, itself among them
 */
record BestModel(Ranking.Row<CellResults> row, List<CellResults> rivals) {
  /** Empty unless the cells compare models on one tree or a sample, and one has an estimate. */
  static Optional<BestModel> of(Summary summary, List<CellResults> cells) {
    List<List<CellResults>> groups =
        List.copyOf(
            cells.stream()
                .collect(
                    Collectors.groupingBy(
                        own -> own.cell().inputs(), LinkedHashMap::new, Collectors.toList()))
                .values());
    if (!summary.compares() || (groups.size() > 1 && summary.treeSample() == null)) {
      return Optional.empty();
    }
    return Optional.of(
            new SampleRanking<>(groups, CellResults::estimate).standings().get(0).rows().get(0))
        .filter(row -> row.verdict() != Ranking.Verdict.NO_ESTIMATE)
        .map(row -> new BestModel(row, groups.get(0)));
  }

  Cell cell() {
    return row.model().cell();
  }

  /** Why it has no rates and no fit to show, as the end of a sentence. Empty if it has. */
  Optional<String> obstacle() {
    if (!cell().kind().hasProcess()) {
      return Optional.of(
          "it does not pass a process to observeProcess or one of the likelihood functions");
    }
    return row.isNoisy()
        ? Optional.of("its estimate is noisy, so its posterior cannot be trusted")
        : Optional.empty();
  }

  /** Changes whenever an {@link BestModelFindings} of it would. */
  String key() {
    return Hash.of(
        Stream.concat(Stream.of(row.model()), rivals.stream())
            .map(
                own ->
                    own.cell().id()
                        + " "
                        + own.runs().size()
                        + " "
                        + (float) own.estimate().evidence().log())
            .collect(Collectors.joining("\n")));
  }
}
