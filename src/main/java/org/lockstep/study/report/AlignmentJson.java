package org.lockstep.study.report;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.lockstep.language.analysis.Analysis;
import org.lockstep.language.analysis.AnalysisResult;
import org.lockstep.language.analysis.Verdict;
import org.lockstep.language.term.Program;
import org.lockstep.language.term.Term;
import org.lockstep.study.input.Provenance;
import org.lockstep.support.Json;
import org.lockstep.support.Position;
import org.lockstep.support.Source;

/** What {@code analyze --json} prints. */
public final class AlignmentJson {
  private AlignmentJson() {}

  public static String of(
      Program program,
      Analysis analysis,
      AnalysisResult alignment,
      Provenance inputs,
      List<String> warnings,
      boolean terms) {
    Source own = program.source();
    Map<String, Object> answer =
        Json.object(
            "formatVersion",
            1,
            "analysis",
            analysis,
            "weights",
            verdicts(List.of(own), alignment::weightsIn, own),
            "importedWeights",
            verdicts(program.imports(), alignment::weightsIn, own),
            "samples",
            verdicts(List.of(own), alignment::samplesIn, own),
            "importedSamples",
            verdicts(program.imports(), alignment::samplesIn, own),
            "warnings",
            warnings);
    answer.putAll(inputs.json());
    if (terms) {
      answer.put(
          "dynamicTerms",
          places(
              alignment.dynamicTermsIn(own).stream()
                  .map(Term::position)
                  .distinct()
                  .sorted(Comparator.comparingInt(Position::offset))
                  .toList(),
              own));
    }
    return Json.pretty(answer);
  }

  private static List<Map<String, Object>> verdicts(
      List<Source> files, Function<Source, List<Verdict>> in, Source own) {
    return files.stream()
        .flatMap(file -> in.apply(file).stream())
        .map(verdict -> verdict(verdict, own))
        .toList();
  }

  private static Map<String, Object> verdict(Verdict verdict, Source own) {
    Map<String, Object> json = place(verdict.position(), own);
    json.put("alignment", SourceListing.word(verdict));
    if (verdict.kind() != Verdict.Kind.ALIGNED) {
      json.put("reason", verdict.reason());
    }
    if (verdict.kind() == Verdict.Kind.MIXED) {
      json.put("alignedCalls", places(verdict.alignedCalls(), own));
      json.put("dynamicCalls", places(verdict.dynamicCalls(), own));
    }
    return json;
  }

  private static List<Map<String, Object>> places(List<Position> positions, Source own) {
    return positions.stream().map(position -> place(position, own)).toList();
  }

  private static Map<String, Object> place(Position position, Source own) {
    Map<String, Object> place = Json.object("line", position.line(), "column", position.column());
    if (!position.source().equals(own)) {
      place.put("file", position.source());
    }
    return place;
  }
}
