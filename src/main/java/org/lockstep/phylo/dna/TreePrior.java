package org.lockstep.phylo.dna;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.lockstep.language.distribution.OwnMoves;
import org.lockstep.language.distribution.RandomStream;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.ValueException;
import org.lockstep.language.value.Values;
import org.lockstep.phylo.tree.TreeRecords;

/**
 * A distribution over dated trees of some living tips, with the moves that MCMC and tempering make
 * on them.
 */
final class TreePrior implements OwnMoves {
  private static final List<TreeMove> MOVES = List.of(TreeMove.values());

  private final List<Value> tips = new ArrayList<>();
  private final Map<Value, Integer> places = new HashMap<>();
  private final SplitAges ages;

  TreePrior(Value names, SplitAges ages) {
    this.ages = ages;
    for (Value name : Values.list(names).items()) {
      if (places.put(name, tips.size()) != null) {
        throw new ValueException(
            "the tips of a tree need different names, but " + name + " is there twice",
            names,
            false);
      }
      tips.add(TreeRecords.tip(0, Values.string(name)));
    }
    if (tips.size() < 2) {
      throw Values.expected("the names of two tips or more", names);
    }
  }

  @Override
  public Value sample(RandomStream random) {
    MovableTree tree = new MovableTree(tips);
    int[] lineages = IntStream.range(0, tips.size()).toArray();
    int count = lineages.length;
    for (double age : ages.draw(count, random)) {
      int first = random.nextInt(count);
      int left = lineages[first];
      lineages[first] = lineages[--count];
      int second = random.nextInt(count);
      lineages[second] = tree.join(left, lineages[second], Math.min(age, Double.MAX_VALUE));
    }
    return tree.value();
  }

  @Override
  public double logpdf(Value x) {
    MovableTree tree = MovableTree.of(x, tips, places);
    return tree == null ? Double.NEGATIVE_INFINITY : logDensity(tree);
  }

  private double logDensity(MovableTree tree) {
    return tree.isOrdered() ? ages.logDensity(tree.splitAges()) : Double.NEGATIVE_INFINITY;
  }

  @Override
  public int kindsOfMove() {
    return MOVES.size();
  }

  @Override
  public int repeats(int kind) {
    return MOVES.get(kind).repeats(tips.size());
  }

  @Override
  public Move move(Value from, int kind, double size, RandomStream random) {
    MovableTree tree = Objects.requireNonNull(MovableTree.of(from, tips, places));
    double before = logDensity(tree);
    double logRatio = MOVES.get(kind).apply(tree, size, random) + logDensity(tree) - before;
    return Double.isFinite(logRatio)
        ? new Move(tree.value(), logRatio)
        : new Move(from, Double.NEGATIVE_INFINITY);
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof TreePrior that && ages.equals(that.ages) && places.equals(that.places);
  }

  @Override
  public int hashCode() {
    return ages.hashCode();
  }

  @Override
  public String toString() {
    return "<distribution over trees of " + tips.size() + " tips>";
  }
}
