package org.lockstep.study.experiment;

import java.util.List;
import java.util.function.BiPredicate;
import org.lockstep.inference.estimate.Checks;
import org.lockstep.inference.estimate.Estimate;
import org.lockstep.inference.estimate.Replicate;
import org.lockstep.inference.estimate.Sample;
import org.lockstep.inference.smc.Method;
import org.lockstep.inference.smc.Settings;
import org.lockstep.language.analysis.Analysis;
import org.lockstep.study.report.BoxPlot;
import org.lockstep.study.report.NamedResults;
import org.lockstep.study.report.ReportWriter;
import org.lockstep.study.report.Table;

/** The box plot and tables of the cells that estimate one evidence. */
final class EvidenceSection {
  private EvidenceSection() {}

  static void write(ReportWriter writer, String subject, List<NamedResults> cells) {
    double reference = cells.get(0).cell().reference();
    writer
        .page()
        .figure(
            "evidence",
            BoxPlot.draw(
                subject,
                "log evidence",
                NamedResults.boxes(cells, cell -> cell.estimate().logEvidences()),
                reference));
    if (!Double.isNaN(reference)) {
      writer.say("Exact log evidence: " + Table.fixed(reference, 6));
    }
    writer.show(evidenceTable(cells));
    writer.show(precisionTable(cells));
    writer.show(
        ratios(
            cells,
            "time ratio",
            "unaligned / aligned",
            (a, b) ->
                a.method() == Method.UNALIGNED
                    && b.method() == Method.ALIGNED
                    && a.analysis() == b.analysis(),
            (a, b) -> a.results().timeOver(b.results())));
    writer.show(
        ratios(
            cells,
            "variance of the log evidence",
            "0cfa / context",
            (a, b) ->
                a.analysis() == Analysis.ZERO_CFA
                    && b.analysis() == Analysis.CONTEXT
                    && a.method() == b.method(),
            (a, b) ->
                Math.pow(a.estimate().logEvidences().sd() / b.estimate().logEvidences().sd(), 2)));
  }

  private static Table evidenceTable(List<NamedResults> cells) {
    Table table =
        new Table(
            "cell",
            "runs",
            "zero",
            "failed",
            "median",
            "sd",
            "median - exact",
            "RMSE",
            "pooled",
            "se",
            "seconds");
    for (NamedResults cell : cells) {
      Estimate estimate = cell.estimate();
      Sample values = estimate.logEvidences();
      table.add(
          cell.label(),
          Integer.toString(estimate.replicates().size()),
          Long.toString(estimate.replicates().stream().filter(Replicate::allDied).count()),
          Integer.toString(estimate.failures().size()),
          Table.fixed(values.quantile(0.5), 3),
          Table.fixed(values.sd(), 3),
          Table.fixed(values.quantile(0.5) - cell.cell().reference(), 3),
          Table.fixed(estimate.error(cell.cell().reference()), 3),
          Table.fixed(estimate.evidence().log(), 3),
          Table.fixed(estimate.evidence().standardError(), 3),
          Table.fixed(estimate.medianSeconds(), 4));
    }
    return table;
  }

  private static Table precisionTable(List<NamedResults> cells) {
    Table table =
        new Table("cell", "precision reached", "largest stated se", "share within 2 se of exact");
    for (NamedResults cell : cells) {
      List<Checks.Precision> searches = cell.estimate().precisions();
      if (!searches.isEmpty()) {
        table.add(
            cell.label(),
            searches.stream().filter(Checks.Precision::reached).count()
                + " of "
                + cell.estimate().replicates().size(),
            Table.fixed(
                searches.stream().mapToDouble(Checks.Precision::standardError).max().orElseThrow(),
                3),
            Table.fixed(cell.estimate().coverage(cell.cell().reference()), 2));
      }
    }
    return table;
  }

  private static Table ratios(
      List<NamedResults> cells,
      String title,
      String column,
      BiPredicate<Settings, Settings> pair,
      java.util.function.ToDoubleBiFunction<NamedResults, NamedResults> ratio) {
    Table table = new Table(title, column);
    for (NamedResults a : cells) {
      cells.stream()
          .filter(
              b ->
                  a.cell().particles() > 0
                      && a.cell().particles() == b.cell().particles()
                      && a.cell().plan().details().equals(b.cell().plan().details())
                      && a.cell().settings().resampling().equals(b.cell().settings().resampling())
                      && pair.test(a.cell().settings(), b.cell().settings()))
          .forEach(
              b ->
                  table.add(
                      a.cell().describeParticles() + a.cell().settings().resampling().suffix(),
                      Table.fixed(ratio.applyAsDouble(a, b), 2)));
    }
    return table;
  }
}
