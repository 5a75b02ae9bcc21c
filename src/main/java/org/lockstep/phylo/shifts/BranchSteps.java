package org.lockstep.phylo.shifts;

import java.util.ArrayList;
import java.util.List;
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

  /** All tips' lineages are alike, so they share their steps up to the last node. */
  private final List<L> tips = new ArrayList<>();

  BranchSteps(TimeGrid times) {
    this.times = times;
  }

  abstract L present();

  abstract L copy(L density);

  /** This and {@link #step} may overwrite the densities that they are given. */
  abstract L join(L left, L right, double age);

  /** Both ages lie from the node {@code cell} to the next. */
  abstract L step(L density, int cell, double from, double to);

  @Override
  public final L tip(double age) {
    int last = times.below(age);
    if (tips.isEmpty()) {
      tips.add(present());
    }
    for (int cell = tips.size() - 1; cell < last; cell++) {
      tips.add(step(copy(tips.get(cell)), cell, times.age(cell), times.age(cell + 1)));
    }
    return along(copy(tips.get(last)), times.age(last), age);
  }

  @Override
  public final L stem(PruningTree.Split split, L left, L right) {
    return along(join(left, right, split.age()), split.age(), split.stemAge());
  }

  private L along(L start, double from, double to) {
    L density = start;
    double age = from;
    for (int cell = times.below(from); age < to; cell++) {
      double next = Math.min(times.age(cell + 1), to);
      density = step(density, cell, age, next);
      age = next;
    }
    return density;
  }
}
