package org.lockstep.language.analysis;

import java.util.List;
import java.util.Set;
import org.lockstep.language.term.PausePlan;
import org.lockstep.language.term.Term;
import org.lockstep.support.Source;

/**
 * The analysis' result. It covers the model's own file and its imports.
 *
 * @param plan for aligned SMC, as {@code drawPlan} is for MCMC
 * @param weights in source order within each file, as are the {@code samples}
 * @param simulates whether a run can draw anything but its inputs
 * @param approximates whether it can call a function that has a numerical error
 * @param dynamicTerms the terms that can run inside a stochastic branch
 * @param fixedResults the fields of the program's result that no draw can change, with "" for the
 *     result as a whole
 */
public record AnalysisResult(
    PausePlan plan,
    PausePlan drawPlan,
    List<Verdict> weights,
    List<Verdict> samples,
    boolean simulates,
    boolean approximates,
    List<Term> dynamicTerms,
    Set<String> fixedResults,
    List<String> warnings) {
  public List<Verdict> weightsIn(Source file) {
    return in(file, weights);
  }

  public List<Verdict> samplesIn(Source file) {
    return in(file, samples);
  }

  private static List<Verdict> in(Source file, List<Verdict> verdicts) {
    return verdicts.stream().filter(verdict -> verdict.position().source().equals(file)).toList();
  }

  /** Whether no draw can change a quantity of the result, such as {@code inner.p[0]}. */
  public boolean isFixed(String quantity) {
    return fixedResults.stream()
        .anyMatch(
            part ->
                part.isEmpty()
                    || quantity.equals(part)
                    || quantity.startsWith(part + ".")
                    || quantity.startsWith(part + "["));
  }

  public List<Term> dynamicTermsIn(Source file) {
    return dynamicTerms.stream().filter(term -> term.position().source().equals(file)).toList();
  }
}
