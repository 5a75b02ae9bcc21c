package org.lockstep.report.experiment;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lockstep.analysis.Analysis;
import org.lockstep.data.Json;
import org.lockstep.method.PrecisionPlan;
import org.lockstep.report.EstimateJson;
import org.lockstep.report.Page;
import org.lockstep.report.RunReport;
import org.lockstep.report.Sheet;
import org.lockstep.source.TextFiles;
import org.lockstep.source.Words;
import org.lockstep.store.Cell;
import org.lockstep.store.CellResults;
import org.lockstep.store.Store;
import org.lockstep.store.Summary;
import org.lockstep.store.TreeSample;

/** Draws an experiment's tables and figures from its folder alone. */
public final class ExperimentReport {
  private static final String PAGE = "report.html";
  private static final String FINDINGS = "findings.json";
  private static final String UNFINISHED =
      "These results are unfinished, and may change. The command that began them goes on from here.";

  private final Path folder;
  private final Summary summary;
  private final Sheet sheet;
  private final List<Series> cells;
  private final @Nullable ComparisonReport comparison;
  private final List<String> warnings = new ArrayList<>();

  public ExperimentReport(Store store) {
    folder = store.folder();
    summary = store.load();
    sheet = new Sheet(summary.title());
    boolean namesAnalysis =
        summary.cells().stream().anyMatch(cell -> cell.settings().analysis() != Analysis.CONTEXT);
    cells =
        store.results(summary).stream()
            .map(
                own ->
                    new Series(
                        own.cell().plan().describe()
                            + (namesAnalysis ? " (" + own.cell().settings().analysis() + ")" : ""),
                        own))
            .toList();
    if (cells.stream().anyMatch(cell -> cell.results().runs().size() < summary.replicates())) {
      sheet.lead(UNFINISHED);
      warnings.add(UNFINISHED);
    }
    if (summary.compares()) {
      List<Standings> groups = new ArrayList<>();
      grouped(Cell::inputs).forEach((inputs, models) -> groups.add(new Standings(inputs, models)));
      comparison = new ComparisonReport(store, summary, groups, sheet);
      comparison.write(() -> introduce(store.size()), (name, cell) -> warn(name, "", cell));
      warnings.addAll(comparison.failures());
      sheet.page().heading("Notes");
    } else {
      comparison = null;
      introduce(store.size());
      grouped(Cell::subject).forEach(this::section);
    }
    sheet
        .page()
        .paragraph(
            "Boxes span the quartiles, and whiskers reach the last run within 1.5 times that span.");
    if (summary.cells().stream().anyMatch(cell -> cell.plan().givesEvidence())) {
      sheet
          .page()
          .paragraph(
              "The pooled log evidence is the log of the mean evidence, in which a run whose particles all died counts as zero. Its standard error (se) is too small when a few runs dominate that mean. Seconds are the median per replicate. "
                  + (summary.compares()
                      ? "A model's probability takes all the models to be equally likely before the data."
                      : "RMSE is the root mean square error of the log evidence."));
    }
  }

  private void introduce(int stored) {
    List<CellResults.Run> shown =
        cells.stream().flatMap(cell -> cell.results().runs().keySet().stream()).toList();
    sheet.say(
        shown.size()
            + " of "
            + Words.count((long) cells.size() * summary.replicates(), summary.unit())
            + "; seed "
            + summary.seed()
            + "; engine "
            + shown.stream()
                .map(CellResults.Run::engine)
                .distinct()
                .sorted()
                .collect(Collectors.joining(" and "))
            + "; Lockstep "
            + summary.version()
            + ".");
    if (stored > shown.size()) {
      sheet.say(
          Words.count(
                  stored - shown.size(),
                  "more stored run has other settings, or is beyond the replicates asked for. It is",
                  "more stored runs have other settings, or are beyond the replicates asked for. They are")
              + " kept, and not shown.");
    }
    summary.warnings().forEach(warning -> sheet.say("Warning: " + warning));
  }

  private Map<String, List<Series>> grouped(Function<Cell, String> key) {
    return cells.stream()
        .collect(
            Collectors.groupingBy(
                cell -> key.apply(cell.cell()), LinkedHashMap::new, Collectors.toList()));
  }

  private void section(String subject, List<Series> own) {
    sheet.heading(subject);
    RunReport.inputs(own.get(0).cell().provenance()).forEach(sheet::say);
    List<Series> withEvidence =
        own.stream().filter(cell -> cell.cell().plan().givesEvidence()).toList();
    if (!withEvidence.isEmpty()) {
      EvidenceSection.write(sheet, subject, withEvidence);
    }
    own.forEach(cell -> warn(cell.label(), subject + ", ", cell));
    new PosteriorSection(sheet, subject, own).write(summary.exact());
  }

  /** Away from the report's headings, a warning needs {@code context} too. */
  private void warn(String name, String context, Series cell) {
    for (String warning : cell.estimate().warnings()) {
      sheet.say("Warning in " + name + ": " + warning);
      warnings.add(context + name + ": " + warning);
    }
  }

  /** About the results, and not about the models or their data. */
  public List<String> warnings() {
    return warnings;
  }

  public boolean hasFailures() {
    return cells.stream().anyMatch(cell -> !cell.estimate().failures().isEmpty());
  }

  public String text() {
    return sheet.text();
  }

  /** What {@code experiment --json} prints. */
  public String json() {
    Map<String, Object> body =
        Json.object("title", summary.title(), "cells", cells.stream().map(Series::json).toList());
    if (comparison != null) {
      body.putAll(comparison.json());
    }
    return json(body, List.of());
  }

  /** What {@code compare --json} prints. The experiment must be a comparison. */
  public String comparisonJson() {
    TreeSample trees = summary.treeSample();
    return json(
        Objects.requireNonNull(comparison).compareJson(),
        trees == null
            ? List.of()
            : List.of(
                "'models' is the ranking on tree %s alone; 'overTrees' and 'comparisons' cover the whole sample"
                    .formatted(trees.numbers().get(0))));
  }

  private String json(Map<String, Object> body, List<String> cautions) {
    Map<String, Object> json = EstimateJson.opening(summary.version());
    json.put("seed", summary.seed());
    List<Series> precise =
        cells.stream().filter(cell -> cell.cell().plan() instanceof PrecisionPlan).toList();
    if (!precise.isEmpty()) {
      json.put(
          "precisionReached",
          precise.stream().allMatch(cell -> cell.estimate().precisionReached()));
    }
    json.putAll(body);
    json.put(
        "warnings",
        Stream.of(summary.warnings(), warnings, cautions).flatMap(List::stream).toList());
    return Json.pretty(json);
  }

  /** Returns the files that it wrote, the page first. */
  public List<Path> save() {
    List<Path> written = new ArrayList<>(sheet.page().save(folder.resolve(PAGE), ""));
    Map<String, String> more = new TreeMap<>(Map.of(FINDINGS, json()));
    if (comparison != null) {
      more.putAll(comparison.tables());
    }
    more.forEach(
        (name, text) -> {
          TextFiles.write(folder.resolve(name), text);
          written.add(folder.resolve(name));
        });
    return written;
  }

  /** Moves a folder's report, if it has one, into a new folder within it. */
  public static Optional<Path> setAside(Path folder) {
    if (!Files.exists(folder.resolve(PAGE))) {
      return Optional.empty();
    }
    Path kept =
        IntStream.iterate(1, i -> i + 1)
            .mapToObj(i -> folder.resolve("earlier-" + i))
            .filter(Files::notExists)
            .findFirst()
            .orElseThrow();
    try {
      Files.createDirectory(kept);
      for (Path file :
          Stream.concat(
                  Page.figuresOf(folder.resolve(PAGE), "").stream(),
                  Stream.of(FINDINGS, ComparisonReport.TABLE, ComparisonReport.SAMPLE_TABLE, PAGE)
                      .map(folder::resolve)
                      .filter(Files::exists))
              .toList()) {
        Files.move(file, kept.resolve(file.getFileName()));
      }
    } catch (IOException e) {
      throw TextFiles.cannotWrite(kept, e);
    }
    return Optional.of(kept);
  }
}
