package org.lockstep.analysis;

import java.util.List;
import org.lockstep.core.PausePlan;
import org.lockstep.core.Term;
import org.lockstep.source.Source;

/**
 * The analysis' result. It covers the model's own file and its imports.
 *
 * @param weights in source order within each file
 * @param dynamicTerms the terms that can run inside a stochastic branch
 */
public record Alignment(
    PausePlan plan, List<Verdict> weights, List<Term> dynamicTerms, List<String> warnings) {
  public List<Verdict> weightsIn(Source file) {
    return weights.stream().filter(weight -> weight.position().source().equals(file)).toList();
  }

  public List<Term> dynamicTermsIn(Source file) {
    return dynamicTerms.stream().filter(term -> term.position().source().equals(file)).toList();
  }
}
