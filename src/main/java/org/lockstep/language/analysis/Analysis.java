package org.lockstep.language.analysis;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.lockstep.language.term.Program;
import org.lockstep.language.term.Term;
import org.lockstep.support.DeepStack;
import org.lockstep.support.Position;
import org.lockstep.support.Words;

/** The two alignment analyses. */
public enum Analysis {
  CONTEXT("context"),
  ZERO_CFA("0cfa");

  private final String word;

  Analysis(String word) {
    this.word = word;
  }

  /** Inputs that are given count as fixed, whatever their default or prior. */
  public AnalysisResult run(Program program, Set<String> givenInputs) {
    return run(program, givenInputs, EnumSet.allOf(SoundnessRule.class));
  }

  AnalysisResult run(Program program, Set<String> givenInputs, Set<SoundnessRule> rules) {
    return DeepStack.call(
        () -> {
          Flow flow = new Flow(program.body(), givenInputs, this == CONTEXT, rules, null);
          Marking marking =
              this == CONTEXT ? Marking.contextSensitive(flow) : Marking.contextFree(flow);

          List<Term> terms = program.body().descendants();
          Set<Integer> givenPriors = priors(program, givenInputs::contains);
          return new AnalysisResult(
              PausePlans.aligned(flow.root, marking, false),
              PausePlans.aligned(flow.root, marking, true),
              verdicts(terms.stream().filter(Term.Weight.class::isInstance), marking),
              verdicts(
                  terms.stream()
                      .filter(
                          term ->
                              term instanceof Term.Sample && !givenPriors.contains(term.label())),
                  marking),
              !priors(program, any -> true).containsAll(marking.samples.keySet()),
              marking.approximates,
              List.copyOf(marking.dynamicTerms.values()),
              FixedResults.of(flow.root.cell(program.body())),
              warnings(flow, marking));
        });
  }

  /** The labels of the draws from some inputs' priors. */
  private static Set<Integer> priors(Program program, Predicate<String> which) {
    return program.inputs().stream()
        .filter(input -> input.hasPrior() && which.test(input.name()))
        .flatMap(input -> input.children().stream())
        .map(Term::label)
        .collect(Collectors.toSet());
  }

  private static List<Verdict> verdicts(Stream<Term> terms, Marking marking) {
    return terms
        .map(term -> verdict(term, marking))
        .sorted(Comparator.comparingInt(verdict -> verdict.position().offset()))
        .toList();
  }

  private static Verdict verdict(Term term, Marking marking) {
    boolean weighs = term instanceof Term.Weight;
    Marking.Seen seen =
        (weighs ? marking.weights : marking.samples).getOrDefault(term.label(), new Marking.Seen());
    Position at = term.position();
    if (seen.cause == null) {
      return new Verdict(at, Verdict.Kind.ALIGNED, "", List.of(), List.of());
    }
    String reason =
        new DynamicCause(seen.cause, weighs ? "the weight" : "the sample", at).explain();
    return seen.aligned.isEmpty()
        ? new Verdict(at, Verdict.Kind.DYNAMIC, reason, List.of(), List.of())
        : new Verdict(
            at,
            Verdict.Kind.MIXED,
            reason,
            calls(seen.aligned, marking.alignedCallers),
            calls(seen.dynamic, marking.dynamicCallers, marking.alignedCallers));
  }

  private static List<Position> calls(
      Set<FunctionInstance> instances, Map<FunctionInstance, Set<Position>> callers) {
    return calls(instances, callers, Map.of());
  }

  /** An instance with no dynamic caller can still be dynamic inside, through a random argument. */
  private static List<Position> calls(
      Set<FunctionInstance> instances,
      Map<FunctionInstance, Set<Position>> callers,
      Map<FunctionInstance, Set<Position>> otherwise) {
    return instances.stream()
        .flatMap(
            instance ->
                callers.getOrDefault(instance, otherwise.getOrDefault(instance, Set.of())).stream())
        .distinct()
        .sorted(Comparator.comparingInt(Position::offset))
        .toList();
  }

  private static List<String> warnings(Flow flow, Marking marking) {
    List<String> warnings = new ArrayList<>();
    if (!marking.weights.isEmpty()
        && marking.weights.values().stream().allMatch(seen -> seen.aligned.isEmpty())) {
      warnings.add(
          "no weight is aligned, so aligned SMC is plain importance sampling on this model;"
              + " 'lockstep analyze' says why");
    }
    if (!flow.merged.isEmpty()) {
      warnings.add(
          flow.merged.values().iterator().next().position()
              + ": to bound the analysis' cost, calling contexts were merged for "
              + Words.count(flow.merged.size(), "function")
              + ", starting with this one. Results stay correct, but some weights may"
              + " be dynamic needlessly");
    }
    return warnings;
  }

  @Override
  public String toString() {
    return word;
  }
}
