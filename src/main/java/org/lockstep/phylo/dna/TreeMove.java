package org.lockstep.phylo.dna;

import java.util.Arrays;
import java.util.List;
import org.lockstep.language.distribution.RandomStream;

/**
 * The moves of a dated tree. Each changes it, and returns the log of the density of the way back
 * over that of the way there.
 */
enum TreeMove {
  /** Slides a split along its branch, and past any splits in its way. */
  SLIDE {
    @Override
    double apply(MovableTree tree, double size, RandomStream random) {
      // Young and old splits need steps of different lengths.
      return slide(tree, size * Math.exp(2 * random.nextDouble() - 1) * random.normal(), random);
    }
  },

  /**
   * The same by a step that no tuning shortens, so that it often changes the topology or the root.
   */
  LEAP {
    @Override
    double apply(MovableTree tree, double size, RandomStream random) {
      return slide(tree, LONG_STEP * random.normal(), random);
    }
  },

  ROOT {
    @Override
    double apply(MovableTree tree, double size, RandomStream random) {
      double step = size * random.normal();
      tree.ages[tree.root] *= Math.exp(step);
      return step;
    }
  },

  STRETCH {
    @Override
    double apply(MovableTree tree, double size, RandomStream random) {
      double step = size * random.normal();
      double factor = Math.exp(step);
      Arrays.setAll(tree.ages, node -> tree.ages[node] * factor);
      return (tree.tips - 1) * step;
    }
  },

  /** Exchanges a clade with its parent's sister. */
  EXCHANGE {
    @Override
    double apply(MovableTree tree, double size, RandomStream random) {
      int parent = tree.tips + random.nextInt(tree.tips - 1);
      if (parent == tree.root) {
        return Double.NEGATIVE_INFINITY;
      }
      int child = random.nextBoolean() ? tree.lefts[parent] : tree.rights[parent];
      int aunt = tree.sister(parent);
      tree.replace(tree.parents[parent], aunt, child);
      tree.replace(parent, child, aunt);
      return 0;
    }
  },

  /** Moves a split to another branch at the same age. */
  REGRAFT {
    @Override
    double apply(MovableTree tree, double size, RandomStream random) {
      int node = notRoot(tree, random);
      int sister = tree.sister(node);
      List<Integer> targets = tree.crossing(tree.root, tree.ages[tree.parents[node]]);
      targets.removeIf(target -> target == node || target == sister);
      if (targets.isEmpty()) {
        return Double.NEGATIVE_INFINITY;
      }
      tree.regraft(node, targets.get(random.nextInt(targets.size())));
      return 0;
    }
  };

  private static final double LONG_STEP = 0.4;

  abstract double apply(MovableTree tree, double size, RandomStream random);

  /** How often a sweep makes it, in a tree of so many tips. */
  int repeats(int tips) {
    return switch (this) {
      case SLIDE -> tips - 1;
      case LEAP, EXCHANGE -> tips / 2;
      case REGRAFT -> tips / 6 + 1;
      case ROOT, STRETCH -> 2;
    };
  }

  private static int notRoot(MovableTree tree, RandomStream random) {
    int node = random.nextInt(tree.ages.length - 1);
    return node < tree.root ? node : node + 1;
  }

  /**
   * Going up, a split has one way. Going down, it chooses among the branches that cross its new
   * age.
   */
  private static double slide(MovableTree tree, double step, RandomStream random) {
    int node = notRoot(tree, random);
    int parent = tree.parents[node];
    int sister = tree.sister(node);
    double from = tree.ages[parent];
    double to = from * Math.exp(step);
    if (to < from) {
      List<Integer> targets = tree.crossing(sister, to);
      tree.regraft(node, targets.get(random.nextInt(targets.size())));
      tree.ages[parent] = to;
      return step + Math.log(targets.size());
    }
    int target = sister;
    for (int above = tree.parents[parent];
        above != MovableTree.NONE && tree.ages[above] < to;
        above = tree.parents[above]) {
      target = above;
    }
    tree.regraft(node, target);
    tree.ages[parent] = to;
    return step - Math.log(tree.crossing(target, from).size());
  }
}
