package org.lockstep.experiment;

import java.util.List;
import java.util.function.BiPredicate;
import org.lockstep.analysis.Analysis;
import org.lockstep.inference.Method;
import org.lockstep.inference.Sample;
import org.lockstep.report.BoxPlot;
import org.lockstep.report.Sheet;
import org.lockstep.report.Table;

/** The box plot and tables of the cells that estimate one evidence. */
final class EvidenceSection {
  private EvidenceSection() {}

  static void write(Sheet sheet, String subject, List<Findings> cells) {
    double reference = cells.get(0).cell().reference();
    sheet
        .page()
        .figure(
            "evidence",
            BoxPlot.draw(
                subject, "log evidence", Findings.boxes(cells, Findings::logEvidences), reference));
    if (!Double.isNaN(reference)) {
      sheet.say("Exact log evidence: " + Table.fixed(reference, 6));
    }
    sheet.show(evidenceTable(cells));
    sheet.show(
        ratios(
            cells,
            "time ratio",
            "unaligned / aligned",
            (a, b) ->
                a.method() == Method.UNALIGNED
                    && b.method() == Method.ALIGNED
                    && a.analysis() == b.analysis(),
            Findings::timeOver));
    sheet.show(
        ratios(
            cells,
            "variance of the log evidence",
            "0cfa / context",
            (a, b) ->
                a.analysis() == Analysis.ZERO_CFA
                    && b.analysis() == Analysis.CONTEXT
                    && a.method() == b.method(),
            (a, b) -> Math.pow(a.logEvidences().sd() / b.logEvidences().sd(), 2)));
  }

  private static Table evidenceTable(List<Findings> cells) {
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
    for (Findings cell : cells) {
      Sample values = cell.logEvidences();
      table.add(
          cell.label(),
          Integer.toString(cell.all().size()),
          Long.toString(cell.all().stream().filter(Result::allDied).count()),
          Integer.toString(cell.all().size() - values.size()),
          Table.fixed(values.quantile(0.5), 3),
          Table.fixed(values.sd(), 3),
          Table.fixed(values.quantile(0.5) - cell.cell().reference(), 3),
          Table.fixed(cell.error(), 3),
          Table.fixed(cell.pooled().log(), 3),
          Table.fixed(cell.pooled().standardError(), 3),
          Table.fixed(cell.medianSeconds(), 4));
    }
    return table;
  }

  private static Table ratios(
      List<Findings> cells,
      String title,
      String column,
      BiPredicate<Cell, Cell> pair,
      java.util.function.ToDoubleBiFunction<Findings, Findings> ratio) {
    Table table = new Table(title, column);
    for (Findings a : cells) {
      cells.stream()
          .filter(
              b ->
                  a.cell().particles() == b.cell().particles()
                      && a.cell().resampling().equals(b.cell().resampling())
                      && pair.test(a.cell(), b.cell()))
          .forEach(
              b ->
                  table.add(
                      a.cell().describeParticles() + a.cell().resampling().suffix(),
                      Table.fixed(ratio.applyAsDouble(a, b), 2)));
    }
    return table;
  }
}
