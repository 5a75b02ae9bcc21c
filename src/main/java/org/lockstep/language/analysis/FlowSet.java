package org.lockstep.language.analysis;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.lockstep.support.Position;

/**
 * The paper's set S for a term or variable. It only grows. A list or record is stochastic when
 * chance decides which one it is or how long, not when it merely holds stochastic values.
 */
final class FlowSet {
  final Set<AbstractValue> atoms = new LinkedHashSet<>();
  final List<Worklist.Constraint> readers = new ArrayList<>();

  /** A {@code sample} that reaches it, or null if it is not stochastic. */
  @Nullable Position stochastic;

  /** Whether it can be a distribution over numbers or Booleans. Those over lists are atoms. */
  boolean drawsScalars;
}
