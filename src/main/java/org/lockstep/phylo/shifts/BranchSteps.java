package org.lockstep.phylo.shifts;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.lockstep.phylo.pruning.PruningTree;
import org.lockstep.phylo.pruning.TimeGrid;

/**
 * Cuts the branches into steps at the nodes of a time grid. Every walk over the same tree and grid
 * takes the same steps in the same order, so one can use what another recorded.
 *
 * @param <L> a clade's density at some age on its stem
 */
abstract class BranchSteps<L> implements PruningTree.Pass<L> {
  final TimeGrid times;

  /**
   * The lineages of a part's tips are alike, so they share their steps up to the last node. To save
   * memory, only the backbone's and the latest other part's are kept.
   */
  private final Map<Integer, List<L>> tips = new HashMap<>();

  BranchSteps(TimeGrid times) {
    this.times = times;
  }

  abstract L present(int part);

  abstract L copy(L density);

  /** This and {@link #step} may overwrite the densities that they are given. */
  abstract L join(L left, L right, PruningTree.Split split);

  /** Both ages lie from the node {@code cell} to the next. */
  abstract L step(L density, int part, int cell, double from, double to);

  @Override
  public final L tip(double age, int part) {
    if (!tips.containsKey(part)) {
      tips.keySet().removeIf(other -> other != 0 && part != 0);
    }
    List<L> own = tips.computeIfAbsent(part, key -> new ArrayList<>(List.of(present(part))));
    int last = times.below(age);
    for (int cell = own.size() - 1; cell < last; cell++) {
      own.add(step(copy(own.get(cell)), part, cell, times.age(cell), times.age(cell + 1)));
    }
    return along(copy(own.get(last)), part, times.age(last), age);
  }

  @Override
  public final L stem(PruningTree.Split split, L left, L right) {
    return along(join(left, right, split), split.part(), split.age(), split.stemAge());
  }

  private L along(L start, int part, double from, double to) {
    L density = start;
    double age = from;
    for (int cell = times.below(from); age < to; cell++) {
      double next = Math.min(times.age(cell + 1), to);
      density = step(density, part, cell, age, next);
      age = next;
    }
    return density;
  }
}
