package org.lockstep.study.store;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.lockstep.inference.estimate.Replicate;
import org.lockstep.language.data.Document;
import org.lockstep.support.CsvText;
import org.lockstep.support.Position;
import org.lockstep.support.Problem;
import org.lockstep.support.Source;
import org.lockstep.support.TextFiles;
import org.lockstep.support.Version;

/** An output folder, locked for as long as it is open. */
public final class ResultsFolder implements AutoCloseable {

  private record Key(String cell, int replicate) {}

  private final Path folder;
  private final Path summaryFile;
  private final Path resultsFile;
  private final Path estimatesFile;
  private final FileChannel lock;
  private final Map<Key, ResultRow> results = new HashMap<>();
  private final Map<Key, RunDetails> estimates = new HashMap<>();

  private ResultsFolder(Path folder) {
    this.folder = folder;
    summaryFile = folder.resolve("summary.json");
    resultsFile = folder.resolve("results.csv");
    estimatesFile = folder.resolve("posteriors.jsonl");
    try {
      Files.createDirectories(folder);
      lock =
          FileChannel.open(
              folder.resolve(".lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      // The system releases the lock when its process dies, so there is no stale lock to clear.
      if (lock.tryLock() == null) {
        lock.close();
        throw Problem.input(
            "another Lockstep process is using "
                + folder
                + "; wait for it, or choose another folder with --out");
      }
    } catch (IOException e) {
      throw TextFiles.cannotWrite(folder, e);
    }
  }

  /** Opens a folder for an experiment, making it if need be. */
  public static ResultsFolder open(Path folder) {
    return new ResultsFolder(folder);
  }

  public static boolean isIn(Path folder) {
    return Files.exists(folder.resolve("summary.json"));
  }

  /** Opens a folder that must already hold results. */
  public static ResultsFolder existing(Path folder) {
    if (!isIn(folder)) {
      throw Problem.input(
          folder + " has no summary.json, so it is not an experiment's output folder");
    }
    return new ResultsFolder(folder);
  }

  public Path folder() {
    return folder;
  }

  /** Reads everything that is stored. */
  public Summary load() {
    Summary summary = Summary.read(summaryFile);
    Journal.read(
        resultsFile,
        (line, at) -> {
          if (at.offset() > 0) {
            ResultRow result = ResultRow.parse(line, at);
            results.put(new Key(result.cell(), result.replicate()), result);
          } else if (!CsvText.row(ResultRow.COLUMNS).strip().equals(line)) {
            throw Problem.input(
                at,
                "these are not the columns that Lockstep wrote; restore the file, or choose another"
                    + " folder with --out");
          }
        });
    Journal.read(estimatesFile, this::loadEstimates);
    return summary;
  }

  private void loadEstimates(String line, Position at) {
    try {
      Document run = Document.json(new Source(at.source().name(), line));
      estimates.put(
          new Key(run.get("cell").text(), run.get("replicate").count()), RunDetails.read(run));
    } catch (Problem problem) {
      throw Problem.input(at, "this line is damaged: " + problem.detail());
    }
  }

  /**
   * Makes the folder ready for this experiment's runs, or refuses before changing anything.
   *
   * @param beforeContinuing called once earlier runs are loaded, and may refuse them
   * @param beforeNarrowing called if the folder's next report may leave out what its last showed
   */
  public void begin(Summary wanted, Runnable beforeContinuing, Runnable beforeNarrowing) {
    Summary summary = wanted;
    if (Files.exists(summaryFile)) {
      Summary stored = load();
      if (!results.isEmpty()) {
        summary = wanted.continuing(stored, folder);
        beforeContinuing.run();
        if (summary.showsLessThan(stored)) {
          beforeNarrowing.run();
        }
      }
    } else if (Files.exists(resultsFile) || Files.exists(estimatesFile)) {
      throw Problem.input(
          folder
              + " holds results but no summary.json to say what they are; choose another folder"
              + " with --out");
    } else {
      beforeNarrowing.run();
    }
    TextFiles.write(summaryFile, summary.json());
    Journal.prepare(resultsFile, CsvText.row(ResultRow.COLUMNS));
    Journal.prepare(estimatesFile, "");
  }

  /** The row goes last, because it is what marks the run as done. */
  public void add(RunEntry run) {
    Journal.append(estimatesFile, run.details());
    Journal.append(resultsFile, run.row());
  }

  public boolean has(Cell cell, int replicate) {
    return results.containsKey(new Key(cell.id(), replicate));
  }

  /** A run of an earlier release. */
  public record EarlierRun(int replicate, String version, Replicate run) {}

  /** A cell's runs that earlier releases made, by replicate. */
  public List<EarlierRun> ofEarlierReleases(Cell cell) {
    String id = cell.id();
    return results.values().stream()
        .filter(row -> row.cell().equals(id))
        .sorted(Comparator.comparingInt(ResultRow::replicate))
        .filter(
            row -> !List.of("", Version.current()).contains(details(id, row.replicate()).version()))
        .map(
            row ->
                new EarlierRun(
                    row.replicate(),
                    details(id, row.replicate()).version(),
                    details(id, row.replicate()).replicate(row)))
        .toList();
  }

  /** Only that release's lines have no checks. */
  private boolean isOfFirstRelease(Key run) {
    RunDetails details = estimates.get(run);
    return details != null && details.checks() == null;
  }

  public int size() {
    return results.size();
  }

  /** For each of a summary's cells. */
  public List<CellResults> results(Summary summary) {
    return summary.cells().stream().map(cell -> results(cell, summary.replicates())).toList();
  }

  /** A cell's runs up to a replicate number, in order. */
  private CellResults results(Cell cell, int replicates) {
    String id = cell.id();
    Map<CellResults.Run, Replicate> runs = new LinkedHashMap<>();
    results.values().stream()
        .filter(row -> row.cell().equals(id) && row.replicate() <= replicates)
        .sorted(Comparator.comparingInt(ResultRow::replicate))
        .forEach(
            row ->
                runs.put(
                    new CellResults.Run(row.engine(), row.replicate()),
                    details(id, row.replicate()).replicate(row)));
    List<Replicate> old =
        runs.entrySet().stream()
            .filter(run -> isOfFirstRelease(new Key(id, run.getKey().replicate())))
            .map(Map.Entry::getValue)
            .toList();
    return new CellResults(
        cell, runs, MixedRuns.pool(List.copyOf(runs.values()), old), details(id, 1).histograms());
  }

  private RunDetails details(String cell, int replicate) {
    return estimates.getOrDefault(new Key(cell, replicate), RunDetails.NONE);
  }

  @Override
  public void close() {
    try {
      lock.close();
    } catch (IOException e) {
      throw TextFiles.cannotWrite(folder, e);
    }
  }
}
