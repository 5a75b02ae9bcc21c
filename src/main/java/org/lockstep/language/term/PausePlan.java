package org.lockstep.language.term;

import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The {@code weight}/{@code dweight} rewrite: which weights pause, in which calling context.
 *
 * <p>The top level runs in context 0. A call that its context does not list runs the callee, and
 * everything below it, without pausing.
 *
 * @param atDraws whether it is a plan for MCMC, under which no weight pauses and every {@code
 *     sample} does, to be given its value. The contexts then list the samples that are aligned.
 */
public record PausePlan(List<Context> contexts, boolean atDraws) {
  /** Likelihood weighting. */
  public static final PausePlan NEVER = new PausePlan(List.of(new Context(Set.of(), Map.of())));

  /** Stands for every function in an {@link Edge}. */
  public static final int ANY_FUNCTION = -1;

  /** One that pauses at weights. */
  public PausePlan(List<Context> contexts) {
    this(contexts, false);
  }

  /**
   * How one function body, or several, run when called in one way.
   *
   * @param pauses the labels of the weights that pause; the others are dweights
   * @param calls the index of the callee's context, for each call that can reach a pause
   */
  public record Context(Set<Integer> pauses, Map<Edge, Integer> calls) {}

  /**
   * One callee at one call.
   *
   * @param call the label of a {@link Term.Call}
   * @param function the label of the {@link Term.Lambda} entered there, or {@link #ANY_FUNCTION}
   */
  public record Edge(int call, int function) {}
}
