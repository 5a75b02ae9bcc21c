package org.lockstep.study.draws;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.lockstep.inference.mcmc.ChainDraw;
import org.lockstep.language.value.Value;
import org.lockstep.phylo.tree.NewickWriter;
import org.lockstep.support.Words;

/**
 * The trees that a model returns, as a NEXUS sample. Tree programs count every tree alike, so the
 * draws of several SMC runs are resampled to equal weights.
 */
final class TreeDraws implements DrawFile {
  private final Path file;
  private final Spool trees = new Spool();
  private final Map<String, Integer> taxa = new LinkedHashMap<>();
  private final EqualWeights weights = new EqualWeights();
  private final Set<String> fields = new LinkedHashSet<>();
  private long lacking;

  TreeDraws(Path file) {
    this.file = file;
  }

  @Override
  public void add(int run, double logEvidence, List<Value> draws) {
    int count = 0;
    for (Value draw : draws) {
      count += add(draw) ? 1 : 0;
    }
    weights.add(count, logEvidence + Math.log((double) count / draws.size()));
  }

  @Override
  public void add(List<ChainDraw> draws) {
    draws.forEach(draw -> add(draw.chain(), 0, List.of(draw.result())));
  }

  /** Takes the first of its fields that has held a tree. */
  private boolean add(Value draw) {
    Map<String, Value> own = new HashMap<>();
    JsonDraws.forEachPart(
        draw,
        (name, value) -> {
          if (NewickWriter.tips(value).isPresent()) {
            fields.add(name);
            own.put(name, value);
          }
        });
    Value tree = own.isEmpty() ? null : own.get(fields.iterator().next());
    if (tree == null) {
      lacking++;
      return false;
    }
    trees.write(
        NewickWriter.write(
                tree, name -> taxa.computeIfAbsent(name, key -> taxa.size() + 1).toString())
            + "\n");
    return true;
  }

  @Override
  public List<String> save() {
    if (weights.lines() == 0) {
      return List.of(
          file
              + " was not written, because the model returns no tree: a record with an age, a left and a right, whose tips have an age and a name");
    }
    trees.save(file, this::write);
    List<String> warnings = new ArrayList<>();
    if (lacking > 0) {
      warnings.add(
          Words.count(lacking, "draw has no tree, and is", "draws have no tree, and are")
              + " not in "
              + file);
    }
    if (fields.size() > 1) {
      warnings.add(
          file
              + " has only the trees of '"
              + fields.iterator().next()
              + "'; --samples FILE.jsonl writes them all");
    }
    return warnings;
  }

  private void write(java.io.BufferedReader from, Writer nexus) throws IOException {
    nexus.write(NewickWriter.nexusHeader(List.copyOf(taxa.keySet())));
    weights.resample(
        from,
        weights.lines(),
        (number, tree) -> nexus.write("  tree draw_" + number + " = [&R] " + tree + "\n"));
    nexus.write("end;\n");
  }

  @Override
  public void close() {
    trees.close();
  }
}
