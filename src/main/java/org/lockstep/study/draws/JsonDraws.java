package org.lockstep.study.draws;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.lockstep.inference.estimate.Quantities;
import org.lockstep.inference.mcmc.ChainDraw;
import org.lockstep.language.data.PlainValues;
import org.lockstep.language.value.Value;
import org.lockstep.phylo.tree.NewickWriter;
import org.lockstep.support.DeepStack;
import org.lockstep.support.Json;

/** Whole draws, as a JSON object on each line. */
final class JsonDraws implements DrawFile {
  /** A chain gives a few draws at a time, too few to start a thread with a deep stack for. */
  private static final int LEAST_BATCH = 128;

  private final List<Supplier<String>> waiting = new ArrayList<>();
  private final Path file;
  private final boolean pooled;
  private final Spool lines = new Spool();

  JsonDraws(Path file, boolean pooled) {
    this.file = file;
    this.pooled = pooled;
  }

  /** A result's outermost parts. A tree is one part, although it is a record. */
  static void forEachPart(Value result, BiConsumer<String, Value> action) {
    if (NewickWriter.tips(result).isPresent()) {
      action.accept(Quantities.VALUE, result);
    } else {
      Quantities.forEachField(result, action);
    }
  }

  @Override
  public void add(int run, double logEvidence, List<Value> draws) {
    add(
        draws,
        draw ->
            line(
                pooled ? Json.object(".replicate", run, ".log_weight", logEvidence) : Json.object(),
                draw));
  }

  @Override
  public void add(List<ChainDraw> draws) {
    add(
        draws,
        draw ->
            line(
                Json.object(
                    ".iteration",
                    draw.iteration(),
                    ".chain",
                    draw.chain(),
                    ".inputs",
                    PlainValues.of(draw.inputs())),
                draw.result()));
  }

  private <T> void add(List<T> draws, Function<T, String> line) {
    draws.forEach(draw -> waiting.add(() -> line.apply(draw)));
    if (waiting.size() >= LEAST_BATCH) {
      flush();
    }
  }

  private void flush() {
    lines.write(
        DeepStack.call(() -> waiting.stream().map(Supplier::get).collect(Collectors.joining())));
    waiting.clear();
  }

  private static String line(Map<String, Object> fields, Value result) {
    forEachPart(result, (name, value) -> fields.put(name, PlainValues.of(value, NewickWriter::of)));
    return Json.line(fields);
  }

  @Override
  public List<String> save() {
    flush();
    lines.save(file, java.io.Reader::transferTo);
    return List.of();
  }

  @Override
  public void close() {
    lines.close();
  }
}
