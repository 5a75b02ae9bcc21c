package org.lockstep.experiment;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.lockstep.data.CsvText;
import org.lockstep.data.Document;
import org.lockstep.source.Position;
import org.lockstep.source.Problem;
import org.lockstep.source.Source;
import org.lockstep.source.TextFiles;

/** An output folder, locked for as long as it is open. */
public final class Store implements AutoCloseable {

  private record Key(String cell, int replicate) {}

  final Path folder;
  private final Path summaryFile;
  private final Path resultsFile;
  private final Path estimatesFile;
  private final FileChannel lock;
  private final Map<Key, Result> results = new HashMap<>();
  private final Map<Key, Estimates> estimates = new HashMap<>();

  private Store(Path folder) {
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
  public static Store open(Path folder) {
    return new Store(folder);
  }

  /** Opens a folder that must already hold results. */
  public static Store existing(Path folder) {
    if (!Files.exists(folder.resolve("summary.json"))) {
      throw Problem.input(
          folder + " has no summary.json, so it is not an experiment's output folder");
    }
    return new Store(folder);
  }

  /** Reads everything that is stored. */
  Summary load() {
    Summary summary = Summary.read(summaryFile);
    Journal.read(
        resultsFile,
        (line, at) -> {
          if (at.offset() > 0) {
            Result result = Result.parse(line, at);
            results.put(new Key(result.cell(), result.replicate()), result);
          } else if (!CsvText.row(Result.COLUMNS).strip().equals(line)) {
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
          new Key(run.get("cell").text(), run.get("replicate").count()), Estimates.read(run));
    } catch (Problem problem) {
      throw Problem.input(at, "this line is damaged: " + problem.detail());
    }
  }

  /** Makes the folder ready for this experiment's runs, or refuses before changing anything. */
  void begin(Summary wanted) {
    Summary summary = wanted;
    if (Files.exists(summaryFile)) {
      Summary stored = load();
      summary = results.isEmpty() ? wanted : wanted.continuing(stored, folder);
    } else if (Files.exists(resultsFile) || Files.exists(estimatesFile)) {
      throw Problem.input(
          folder
              + " holds results but no summary.json to say what they are; choose another folder"
              + " with --out");
    }
    TextFiles.write(summaryFile, summary.json());
    Journal.prepare(resultsFile, CsvText.row(Result.COLUMNS));
    Journal.prepare(estimatesFile, "");
  }

  /** The row goes last, because it is what marks the run as done. */
  public void add(Runs.Entry run) {
    Journal.append(estimatesFile, run.estimates());
    Journal.append(resultsFile, run.row());
  }

  boolean has(Cell cell, int replicate) {
    return results.containsKey(new Key(cell.id(), replicate));
  }

  int size() {
    return results.size();
  }

  /** A cell's runs up to a replicate number, in order. */
  List<Result> results(Cell cell, int replicates) {
    String id = cell.id();
    return results.values().stream()
        .filter(result -> result.cell().equals(id) && result.replicate() <= replicates)
        .sorted(Comparator.comparingInt(Result::replicate))
        .toList();
  }

  Estimates estimates(Result result) {
    return estimates.getOrDefault(new Key(result.cell(), result.replicate()), Estimates.NONE);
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
