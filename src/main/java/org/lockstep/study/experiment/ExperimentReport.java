package org.lockstep.study.experiment;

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
import org.lockstep.inference.method.PrecisionPlan;
import org.lockstep.language.analysis.Analysis;
import org.lockstep.study.comparison.ComparisonReport;
import org.lockstep.study.input.Provenance;
import org.lockstep.study.report.EstimateJson;
import org.lockstep.study.report.NamedResults;
import org.lockstep.study.report.Page;
import org.lockstep.study.report.ReportWriter;
import org.lockstep.study.report.RunReport;
import org.lockstep.study.store.Cell;
import org.lockstep.study.store.CellResults;
import org.lockstep.study.store.ResultsFolder;
import org.lockstep.study.store.Summary;
import org.lockstep.study.store.TreeSample;
import org.lockstep.support.Json;
import org.lockstep.support.TextFiles;
import org.lockstep.support.Words;

/** Draws an experiment's tables and figures from its folder alone. */
public final class ExperimentReport {
  private static final String PAGE = "report.html";
  private static final String FINDINGS = "findings.json";
  private static final String UNFINISHED =
      "These results are unfinished, and may change. The command that began them goes on from here.";

  private final Path folder;
  private final Summary summary;
  private final ReportWriter writer;
  private final List<NamedResults> cells;
  private final @Nullable ComparisonReport comparison;
  private final List<String> warnings = new ArrayList<>();

  public ExperimentReport(ResultsFolder store) {
    folder = store.folder();
    summary = store.load();
    writer =
        new ReportWriter(
            summary.compares() ? Provenance.readable(summary.title()) : summary.title());
    boolean namesAnalysis =
        summary.cells().stream().anyMatch(cell -> cell.settings().analysis() != Analysis.CONTEXT);
    cells =
        store.results(summary).stream()
            .map(
                own ->
                    new NamedResults(
                        own.cell().plan().describe()
                            + (namesAnalysis ? " (" + own.cell().settings().analysis() + ")" : ""),
                        own))
            .toList();
    if (cells.stream().anyMatch(cell -> cell.results().runs().size() < summary.replicates())) {
      writer.lead(UNFINISHED);
      warnings.add(UNFINISHED);
    }
    if (summary.compares()) {
      comparison = new ComparisonReport(store, summary, grouped(Cell::inputs), writer);
      comparison.write(() -> introduce(store.size()), (name, cell) -> warn(name, "", cell));
      warnings.addAll(comparison.failures());
      writer.page().heading("Notes");
    } else {
      comparison = null;
      introduce(store.size());
      grouped(Cell::subject).forEach(this::section);
    }
    writer
        .page()
        .paragraph(
            "Boxes span the quartiles, and whiskers reach the last run within 1.5 times that span.");
    if (summary.cells().stream().anyMatch(cell -> cell.plan().givesEvidence())) {
      writer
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
    writer.say(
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
      writer.say(
          Words.count(
                  stored - shown.size(),
                  "more stored run has other settings, or is beyond the replicates asked for. It is",
                  "more stored runs have other settings, or are beyond the replicates asked for. They are")
              + " kept, and not shown.");
    }
    summary.warnings().forEach(warning -> writer.say("Warning: " + warning));
  }

  private Map<String, List<NamedResults>> grouped(Function<Cell, String> key) {
    return cells.stream()
        .collect(
            Collectors.groupingBy(
                cell -> key.apply(cell.cell()), LinkedHashMap::new, Collectors.toList()));
  }

  private void section(String subject, List<NamedResults> own) {
    writer.heading(subject);
    RunReport.inputs(own.get(0).cell().provenance()).forEach(writer::say);
    List<NamedResults> withEvidence =
        own.stream().filter(cell -> cell.cell().plan().givesEvidence()).toList();
    if (!withEvidence.isEmpty()) {
      EvidenceSection.write(writer, subject, withEvidence);
    }
    own.forEach(cell -> warn(cell.label(), subject + ", ", cell));
    new PosteriorSection(writer, subject, own).write(summary.exact());
  }

  /** Away from the report's headings, a warning needs {@code context} too. */
  private void warn(String name, String context, NamedResults cell) {
    for (String warning : cell.estimate().warnings()) {
      writer.say("Warning in " + name + ": " + warning);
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
    return writer.text();
  }

  /** What {@code experiment --json} prints. */
  public String json() {
    Map<String, Object> body =
        Json.object(
            "title", summary.title(), "cells", cells.stream().map(NamedResults::json).toList());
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
    List<NamedResults> precise =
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
    List<Path> written = new ArrayList<>(writer.page().save(folder.resolve(PAGE), ""));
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
