package org.lockstep.phylo.dna;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.lockstep.language.term.Extension;
import org.lockstep.language.value.Value;

/** The function {@code dnaLogLikelihood(tree, alignment, model)}. */
public final class DnaLikelihood implements Extension {
  /** Enough for the parts of a partitioned alignment. */
  private static final int MOST_ALIGNMENTS = 16;

  /** The model that a chain holds, and the one that it last proposed. */
  private static final int MOST_MODELS = 2;

  /** One thread's work on an alignment, with the latest model last. */
  private static final class Work {
    final SitePatterns patterns;
    final double[][][] tips;
    final List<Map.Entry<Value, SitePruning>> byModel = new ArrayList<>();

    Work(Value alignment) {
      patterns = new SitePatterns(alignment);
      tips = SitePruning.tips(patterns);
    }

    @SuppressWarnings("ReferenceEquality") // It only saves comparing by content.
    SitePruning pruning(Value model) {
      int place = byModel.size() - 1;
      while (place >= 0
          && byModel.get(place).getKey() != model
          && !byModel.get(place).getKey().equals(model)) {
        place--;
      }
      SitePruning found =
          place >= 0
              ? byModel.remove(place).getValue()
              : new SitePruning(patterns, new Substitutions(model), tips);
      byModel.add(Map.entry(model, found));
      if (byModel.size() > MOST_MODELS) {
        byModel.remove(0);
      }
      return found;
    }
  }

  private static final ThreadLocal<Map<Value, Work>> KNOWN =
      ThreadLocal.withInitial(IdentityHashMap::new);

  @Override
  public String name() {
    return "dnaLogLikelihood";
  }

  @Override
  public int arity() {
    return 3;
  }

  @Override
  public Value apply(List<Value> arguments, Meter meter) {
    Map<Value, Work> known = KNOWN.get();
    if (known.size() > MOST_ALIGNMENTS) {
      known.clear();
    }
    Work work = known.computeIfAbsent(arguments.get(1), Work::new);
    SitePruning pruning = work.pruning(arguments.get(2));
    meter.spend(pruning.usualSteps());
    return new Value.Num(pruning.logLikelihood(arguments.get(0)));
  }
}
