package org.lockstep.phylo.simulate;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lockstep.language.distribution.RandomStream;
import org.lockstep.language.term.Extension;
import org.lockstep.language.term.Extension.Meter;
import org.lockstep.language.value.RecordValue;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.Values;
import org.lockstep.phylo.clads.CladsLikelihood;
import org.lockstep.phylo.process.BirthDeath;
import org.lockstep.phylo.process.ExponentialRate;
import org.lockstep.phylo.process.ProcessLikelihood;

/**
 * The process of a call to one of the likelihood functions, with a state drawn for its root. A
 * sampling that differs between clades is replaced by that of the whole tree.
 *
 * @param states null unless it is a call to {@code processLogLikelihood}
 */
record Diversification(double age, LineageState root, @Nullable BirthDeath states) {
  private static final Meter FREE = steps -> {};

  static Diversification of(Extension.Call call, RandomStream random) {
    List<Value> arguments = call.arguments();
    double age = Values.number(RecordValue.field(arguments.get(0), "age"));
    if (call.function() instanceof ProcessLikelihood) {
      BirthDeath process = ProcessLikelihood.evenlySampled(arguments, FREE);
      int root = process.states() == 1 ? 0 : random.pick(process.root(), 0, process.states());
      return new Diversification(age, new LineageState.Numbered(process, root), process);
    }
    double rho = Values.number(arguments.get(1));
    return new Diversification(
        age,
        call.function() instanceof CladsLikelihood
            ? LineageState.Drifting.of(CladsLikelihood.read(arguments, FREE), rho, 1)
            : LineageState.Shifting.of(
                ExponentialRate.constant(Values.number(arguments.get(2))),
                arguments.get(4),
                rho,
                arguments.get(3),
                age,
                random),
        null);
  }

  /** The youngest first. */
  List<BirthDeath.Extinction> extinctions() {
    return states == null ? List.of() : states.extinctions();
  }

  boolean mustLive() {
    return states != null && states.mustLive();
  }

  /** Whether the root's two lineages are independent, given the root's state. */
  boolean hasIndependentSides() {
    return states == null || states.inherits();
  }
}
