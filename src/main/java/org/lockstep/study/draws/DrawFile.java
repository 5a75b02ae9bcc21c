package org.lockstep.study.draws;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.lockstep.inference.mcmc.ChainDraw;
import org.lockstep.language.value.Value;

/** A file that takes a run's draws. Its name's ending chooses the format. */
public interface DrawFile extends AutoCloseable {
  /**
   * {@code pooled} says whether there can be several SMC runs, whose draws then differ in weight.
   */
  static DrawFile forRuns(Path file, boolean pooled) {
    return whole(file, pooled).orElseGet(() -> new CsvDraws(file, pooled));
  }

  static DrawFile forChains(Path file, int chains) {
    return whole(file, false).orElseGet(() -> new ChainLog(file, chains));
  }

  private static Optional<DrawFile> whole(Path file, boolean pooled) {
    String name = file.toString().toLowerCase(Locale.ROOT);
    if (name.endsWith(".draws.json")) {
      return Optional.of(new TableDraws(file));
    }
    return name.endsWith(".jsonl")
        ? Optional.of(new JsonDraws(file, pooled))
        : name.endsWith(".trees") ? Optional.of(new TreeDraws(file)) : Optional.empty();
  }

  /** An SMC run's equally weighted draws. Runs count from 1. */
  default void add(int run, double logEvidence, List<Value> draws) {
    throw new IllegalStateException("this file is for chains");
  }

  /** One draw from each chain. */
  default void add(List<ChainDraw> draws) {
    throw new IllegalStateException("this file is for SMC runs");
  }

  /** Called if the inference ends well. Returns warnings about what the file lacks. */
  List<String> save();

  @Override
  void close();
}
