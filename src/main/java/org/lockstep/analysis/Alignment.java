package org.lockstep.analysis;

import java.util.List;
import org.lockstep.core.PausePlan;
import org.lockstep.core.Term;

/**
 * The analysis' result. The plan covers imported files too; the lists cover only the model's own.
 *
 * @param weights in source order
 * @param dynamicTerms the terms that can run inside a stochastic branch
 */
public record Alignment(
    PausePlan plan, List<Verdict> weights, List<Term> dynamicTerms, List<String> warnings) {}
