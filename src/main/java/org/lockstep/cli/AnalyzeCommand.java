package org.lockstep.cli;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.lockstep.analysis.Alignment;
import org.lockstep.analysis.Verdict;
import org.lockstep.core.Program;
import org.lockstep.core.Term;
import org.lockstep.inference.Job;
import org.lockstep.report.Json;
import org.lockstep.report.Listing;
import org.lockstep.source.Position;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@CommandLine.Command(
    name = "analyze",
    description = "Show which weights are aligned, and why the others are not.",
    footer = "%nExample:%n  lockstep analyze experiments/two-branches.ppl")
final class AnalyzeCommand extends Subcommand {
  @Mixin private ModelOptions model = new ModelOptions();

  @Option(names = "--terms", description = "Also underline every dynamic term.")
  private boolean terms;

  @Option(names = "--json", description = "Print JSON.")
  private boolean json;

  @Override
  public Integer call() {
    Program program = model.program();
    Set<String> given = model.inputs().keySet();
    Job.checkNames(program, given);
    Alignment alignment = model.analysis.run(program, given);
    warn(alignment.warnings());
    if (json) {
      Map<String, Object> answer =
          Json.object(
              "formatVersion",
              1,
              "analysis",
              model.analysis,
              "weights",
              alignment.weights().stream().map(AnalyzeCommand::json).toList(),
              "warnings",
              alignment.warnings());
      if (terms) {
        answer.put(
            "dynamicTerms",
            places(
                alignment.dynamicTerms().stream()
                    .map(Term::position)
                    .distinct()
                    .sorted(Comparator.comparingInt(Position::offset))
                    .toList()));
      }
      out().print(Json.pretty(answer));
    } else {
      Listing.of(program.source(), alignment, terms)
          .forEach(line -> out().print(line.text() + "\n"));
    }
    return 0;
  }

  private static Map<String, Object> json(Verdict verdict) {
    Map<String, Object> weight = place(verdict.position());
    weight.put("alignment", Listing.word(verdict));
    if (verdict.kind() != Verdict.Kind.ALIGNED) {
      weight.put("reason", verdict.reason());
    }
    if (verdict.kind() == Verdict.Kind.MIXED) {
      weight.put("alignedCalls", places(verdict.alignedCalls()));
      weight.put("dynamicCalls", places(verdict.dynamicCalls()));
    }
    return weight;
  }

  private static List<Map<String, Object>> places(List<Position> positions) {
    return positions.stream().map(AnalyzeCommand::place).toList();
  }

  private static Map<String, Object> place(Position position) {
    return Json.object("line", position.line(), "column", position.column());
  }
}
