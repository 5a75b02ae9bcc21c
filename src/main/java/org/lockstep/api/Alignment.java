package org.lockstep.api;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.lockstep.language.analysis.Analysis;
import org.lockstep.language.term.Program;
import org.lockstep.study.input.LoadedModel;
import org.lockstep.study.report.AlignmentJson;
import org.lockstep.study.report.SourceListing;
import org.lockstep.support.Source;

/** What the analysis says of a model's weights and samples. */
public final class Alignment {
  /** Whether every execution meets it in the same order. Particles pause at such a weight. */
  public enum Verdict {
    /** Always. */
    ALIGNED,
    /** Never. */
    DYNAMIC,
    /** It depends on the caller. */
    MIXED
  }

  /**
   * One {@code weight} or {@code observe}. Lines and columns count from 1.
   *
   * @param reason the chain of positions that makes it dynamic; empty if it is aligned
   */
  public record Weight(String file, int line, int column, Verdict verdict, String reason) {}

  /**
   * One {@code sample} or {@code flip}, or the prior of an input. It is described as a {@link
   * Weight} is.
   */
  public record Sample(String file, int line, int column, Verdict verdict, String reason) {}

  private final LoadedModel model;
  private final Program program;
  private final Analysis analysis;
  private final org.lockstep.language.analysis.AnalysisResult found;

  Alignment(LoadedModel model, Analysis analysis) {
    this.model = model;
    this.program = model.program();
    this.analysis = analysis;
    this.found = analysis.run(program, model.values().keySet());
  }

  /** The weights in source order: the model's own, then those of its imports. */
  public List<Weight> weights() {
    return files()
        .flatMap(file -> found.weightsIn(file).stream())
        .map(
            weight ->
                new Weight(
                    weight.position().source().name(),
                    weight.position().line(),
                    weight.position().column(),
                    Verdict.valueOf(weight.kind().name()),
                    weight.reason()))
        .toList();
  }

  /** The samples, in the order of {@link #weights}. */
  public List<Sample> samples() {
    return files()
        .flatMap(file -> found.samplesIn(file).stream())
        .map(
            sample ->
                new Sample(
                    sample.position().source().name(),
                    sample.position().line(),
                    sample.position().column(),
                    Verdict.valueOf(sample.kind().name()),
                    sample.reason()))
        .toList();
  }

  private Stream<Source> files() {
    return Stream.concat(Stream.of(program.source()), program.imports().stream());
  }

  /** Such as that no weight is aligned. */
  public List<String> warnings() {
    return Stream.concat(model.warnings().stream(), found.warnings().stream()).toList();
  }

  /** What {@code lockstep analyze} prints; {@code terms} is its {@code --terms}. */
  public String text(boolean terms) {
    return SourceListing.of(program, found, terms).stream()
        .map(line -> line.text() + "\n")
        .collect(Collectors.joining());
  }

  /** What {@code lockstep analyze --json} prints. */
  public String json(boolean terms) {
    return AlignmentJson.of(program, analysis, found, model.provenance(), warnings(), terms);
  }
}
