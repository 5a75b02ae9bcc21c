package org.lockstep.experiment;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.lockstep.analysis.Analysis;
import org.lockstep.distribution.Continuous;
import org.lockstep.inference.Method;
import org.lockstep.inference.Sample;
import org.lockstep.report.BoxPlot;
import org.lockstep.report.Charts;
import org.lockstep.report.Page;
import org.lockstep.report.Table;

/** Draws an experiment's tables and figures from its folder alone. */
public final class ExperimentReport {
  private final Store store;
  private final Summary summary;
  private final Page page;
  private final StringBuilder text = new StringBuilder();
  private final List<Findings> findings;

  public ExperimentReport(Store store) {
    this.store = store;
    summary = store.load();
    page = new Page(summary.title());
    findings =
        summary.cells().stream()
            .map(cell -> new Findings(cell, store.results(cell, summary.replicates())))
            .toList();
    int shown = findings.stream().mapToInt(cell -> cell.all().size()).sum();
    String engines =
        results().map(Result::engine).distinct().sorted().collect(Collectors.joining(" and "));
    text.append(summary.title()).append('\n');
    say(
        shown
            + " of "
            + findings.size() * summary.replicates()
            + " runs; seed "
            + summary.seed()
            + "; engine "
            + engines
            + "; Lockstep "
            + summary.version()
            + ".");
    if (store.size() > shown) {
      say(
          (store.size() - shown)
              + " more stored runs belong to other cells or replicates. They are kept, and not"
              + " shown.");
    }
    findings.stream()
        .collect(
            Collectors.groupingBy(
                cell -> cell.cell().subject(), LinkedHashMap::new, Collectors.toList()))
        .forEach(this::section);
    page.paragraph(
        "Boxes span the quartiles, and whiskers reach the last run within 1.5 times that span. RMSE"
            + " is the root mean square error of the log evidence. Pooled is the log of the mean"
            + " evidence, in which a run whose particles all died counts as zero. Its standard"
            + " error (se) is too small when a few runs dominate that mean. Seconds are the median"
            + " per run.");
  }

  private Stream<Result> results() {
    return findings.stream().flatMap(cell -> cell.all().stream());
  }

  public boolean hasFailures() {
    return results().anyMatch(Result::failed);
  }

  public String text() {
    return text.toString();
  }

  public List<Path> save() {
    return page.save(store.folder.resolve("report.html"), "");
  }

  private void say(String sentence) {
    text.append(sentence).append('\n');
    page.paragraph(sentence);
  }

  private void show(Table table) {
    if (!table.rows().isEmpty()) {
      text.append('\n').append(table.text());
      page.table(table);
    }
  }

  private void section(String subject, List<Findings> cells) {
    text.append('\n').append(subject).append('\n');
    page.heading(subject);
    double reference = cells.get(0).cell().reference();
    page.figure(
        "evidence",
        BoxPlot.draw(subject, "log evidence", rows(cells, Findings::logEvidences), reference));
    if (!Double.isNaN(reference)) {
      say("Exact log evidence: " + Table.fixed(reference, 6));
    }
    show(evidenceTable(cells));
    show(
        ratios(
            cells,
            "time ratio",
            "unaligned / aligned",
            (a, b) ->
                a.method() == Method.UNALIGNED
                    && b.method() == Method.ALIGNED
                    && a.analysis() == b.analysis(),
            Findings::timeOver));
    show(
        ratios(
            cells,
            "variance of the log evidence",
            "0cfa / context",
            (a, b) ->
                a.analysis() == Analysis.ZERO_CFA
                    && b.analysis() == Analysis.CONTEXT
                    && a.method() == b.method(),
            (a, b) -> Math.pow(a.logEvidences().sd() / b.logEvidences().sd(), 2)));
    cells.forEach(
        cell ->
            cell.all().stream()
                .filter(Result::failed)
                .findFirst()
                .ifPresent(
                    first ->
                        say("First failure in " + label(cell.cell()) + ": " + first.message())));
    summary.exact().forEach((name, exact) -> posterior(subject, cells, name, exact));
  }

  private Table evidenceTable(List<Findings> cells) {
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
          label(cell.cell()),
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
      java.util.function.BiPredicate<Cell, Cell> pair,
      java.util.function.ToDoubleBiFunction<Findings, Findings> ratio) {
    Table table = new Table(title, column);
    for (Findings a : cells) {
      cells.stream()
          .filter(
              b -> a.cell().particles() == b.cell().particles() && pair.test(a.cell(), b.cell()))
          .forEach(b -> table.add(particles(a.cell()), Table.fixed(ratio.applyAsDouble(a, b), 2)));
    }
    return table;
  }

  private void posterior(String subject, List<Findings> cells, String name, Summary.Exact exact) {
    Function<Findings, Sample> means =
        cell ->
            new Sample(
                cell.finished().stream()
                    .map(result -> store.estimates(result).means().get(name))
                    .filter(Objects::nonNull)
                    .mapToDouble(x -> x)
                    .toArray());
    Table table = new Table("posterior mean of " + name, "mean of runs", "sd of runs", "exact");
    cells.forEach(
        cell ->
            table.add(
                label(cell.cell()),
                Table.figure(means.apply(cell).mean()),
                Table.figure(means.apply(cell).sd()),
                Table.figure(exact.mean())));
    page.figure(
        "posterior-mean",
        BoxPlot.draw(subject, "posterior mean of " + name, rows(cells, means), exact.mean()));
    show(table);
    for (Findings cell : Double.isNaN(exact.sd()) ? List.<Findings>of() : cells) {
      cell.all().stream()
          .limit(1)
          .map(result -> store.estimates(result).histograms().get(name))
          .filter(Objects::nonNull)
          .forEach(
              histogram ->
                  page.figure(
                      "histogram",
                      Charts.histogram(
                          subject + ": one run, " + label(cell.cell()),
                          name,
                          histogram,
                          x ->
                              Math.exp(
                                  new Continuous.Normal(exact.mean(), exact.sd()).logDensity(x)))));
    }
  }

  private List<BoxPlot.Row> rows(List<Findings> cells, Function<Findings, Sample> values) {
    List<String> series = cells.stream().map(cell -> series(cell.cell())).distinct().toList();
    return cells.stream()
        .map(
            cell ->
                new BoxPlot.Row(
                    label(cell.cell()), series.indexOf(series(cell.cell())), values.apply(cell)))
        .toList();
  }

  private String series(Cell cell) {
    boolean named =
        summary.cells().stream().anyMatch(other -> other.analysis() != Analysis.CONTEXT);
    return cell.method() + (named ? " (" + cell.analysis() + ")" : "");
  }

  private String label(Cell cell) {
    return series(cell) + ", " + particles(cell);
  }

  private static String particles(Cell cell) {
    return String.format(Locale.ROOT, "%,d particles", cell.particles());
  }
}
