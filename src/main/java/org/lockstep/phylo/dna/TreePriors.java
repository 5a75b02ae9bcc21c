package org.lockstep.phylo.dna;

import java.util.List;
import org.lockstep.language.term.Extension;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.ValueException;
import org.lockstep.language.value.Values;
import org.lockstep.phylo.pruning.SolverArguments;

/** The functions that give distributions over dated trees. */
public final class TreePriors implements Extension {
  /** {@code coalescent(names, rate)}. */
  public static final TreePriors COALESCENT = new TreePriors();

  /** {@code birthDeathTree(names, birth, death)}. With no deaths, it is Yule's. */
  public static final TreePriors BIRTH_DEATH = new TreePriors();

  private TreePriors() {}

  @Override
  public String name() {
    return this == COALESCENT ? "coalescent" : "birthDeathTree";
  }

  @Override
  public int arity() {
    return this == COALESCENT ? 2 : 3;
  }

  @Override
  public Value apply(List<Value> arguments, Meter meter) {
    meter.spend(Values.list(arguments.get(0)).size());
    double rate = SolverArguments.rate("the rate", arguments.get(1));
    double death =
        this == COALESCENT ? 0 : SolverArguments.rate("the death rate", arguments.get(2));
    if (!(rate > death)) {
      throw new ValueException(
          this == COALESCENT
              ? "the rate of the coalescent must be above 0"
              : "the birth rate of birthDeathTree must be above its death rate",
          arguments.get(1),
          rate == 0);
    }
    return new TreePrior(
        arguments.get(0),
        this == COALESCENT
            ? new SplitAges.Coalescent(rate)
            : new SplitAges.BirthsAndDeaths(rate, death));
  }
}
