package org.lockstep.phylo.clads;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lockstep.language.distribution.RandomStream;
import org.lockstep.language.term.Extension.Meter;
import org.lockstep.language.value.Value;
import org.lockstep.phylo.pruning.HistoryMapper;
import org.lockstep.phylo.pruning.LineageRates;
import org.lockstep.phylo.pruning.PruningTree;
import org.lockstep.phylo.pruning.RateHistory;
import org.lockstep.phylo.pruning.StepDecay;

/**
 * Draws histories under a ClaDS model. It solves as {@link CladsPass} does, but keeps D after every
 * time step. The share of D that did not come through a hidden speciation is then the chance that a
 * lineage keeps its state over that step.
 */
public final class CladsMapper implements HistoryMapper {
  /** In standard deviations of a daughter's step. It adds 3% to that step's variance. */
  private static final double BLUR = 0.6;

  /**
   * A place on a branch.
   *
   * @param density D, up to a factor
   * @param sampled KS
   * @param step the one that ends here, if this is not the branch's younger end
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Level(double age, double[] density, double[] sampled, @Nullable Step step) {}

  /**
   * The step down from a level.
   *
   * @param scale what the younger level's density needs, to have the older one's factor
   * @param events how many each state expects
   * @param keeps for each state, the chance that a lineage has no hidden speciation
   */
  @SuppressWarnings("ArrayRecordComponent")
  private record Step(Level younger, double scale, double[] events, double[] keeps) {}

  private final CladsProcess drift;
  private final FactorGrid grid;
  private final CladsPass pass;
  private final double blur;

  /** The older end of each branch. */
  private final Level[] tops;

  /** By the part of the tree, a tip's lineage at the nodes of the pass's times. */
  private final List<List<Level>> tips = new ArrayList<>();

  /**
   * @param arguments those of a call to {@link CladsLikelihood}
   * @param fineness above 1 for more states than the likelihood needs
   */
  public CladsMapper(List<Value> arguments, double fineness, Meter meter) {
    drift = CladsLikelihood.read(arguments, meter);
    grid = new FactorGrid(drift, fineness, 1);
    pass = new CladsPass(drift, grid, new StepRefinement(drift, grid, meter).usual().pace(), meter);
    blur = Math.min(grid.step, BLUR * Math.min(drift.sigma(), 0.5));
    double[] ones = new double[grid.seen];
    Arrays.fill(ones, 1);
    for (int part = 0; part < drift.tree().parts(); part++) {
      tips.add(new ArrayList<>(List.of(new Level(0, ones, pass.sampledAt(0, part), null))));
    }
    List<PruningTree.Split> splits = drift.tree().splits();
    tops = new Level[2 * splits.size()];
    for (PruningTree.Split split : splits) {
      tops[split.leftBranch()] = top(split, split.left(), split.leftBranch());
      tops[split.rightBranch()] = top(split, split.right(), split.rightBranch());
    }
  }

  private Level top(PruningTree.Split parent, int daughter, int branch) {
    return daughter == PruningTree.TIP
        ? tip(parent.age(), drift.tree().part(branch))
        : stem(drift.tree().splits().get(daughter));
  }

  private Level tip(double age, int part) {
    int last = pass.times.below(age);
    List<Level> levels = tips.get(part);
    for (int node = levels.size(); node <= last; node++) {
      levels.add(rise(levels.get(node - 1), part, pass.times.age(node), 1));
    }
    Level level = levels.get(last);
    return level.age() < age ? rise(level, part, age, 1) : level;
  }

  private Level stem(PruningTree.Split split) {
    double length = split.stemAge() - split.age();
    int steps = length > 0 ? pass.stepsOn(split) : 0;
    if (steps > 0) {
      pass.setStep(length / steps, split.part(), split.age());
    }
    double[] density = Arrays.copyOf(steps > 0 ? pass.births : grid.birthRates, grid.seen);
    double[] daughter = new double[grid.seen];
    for (int branch : new int[] {split.leftBranch(), split.rightBranch()}) {
      grid.average(tops[branch].density(), daughter);
      Arrays.setAll(density, i -> density[i] * daughter[i]);
      CladsPass.normalise(density);
    }
    Level bottom = new Level(split.age(), density, pass.sampledAt(split.age(), split.part()), null);
    return steps > 0 ? rise(bottom, split.part(), split.stemAge(), steps) : bottom;
  }

  private Level rise(Level start, int part, double to, int steps) {
    double length = (to - start.age()) / steps;
    pass.setStep(length, part, start.age());
    double[] events = pass.events.clone();
    Level level = start;
    for (int step = 1; step <= steps; step++) {
      double age = step == steps ? to : start.age() + step * length;
      double[] before = level.density();
      double[] density = before.clone();
      double scale = Math.exp(-pass.advance(density, part, level.age(), age, 1));
      double[] keeps = new double[grid.seen];
      for (int i = 0; i < keeps.length; i++) {
        double half = CladsPass.decay(events[i] / 2);
        keeps[i] = density[i] > 0 ? Math.min(1, half * half * scale * before[i] / density[i]) : 1;
      }
      level =
          new Level(age, density, pass.sampledAt(age, part), new Step(level, scale, events, keeps));
    }
    return level;
  }

  @Override
  public void draw(RandomStream random, RateHistory history) {
    List<PruningTree.Split> splits = drift.tree().splits();
    int[] states = new int[splits.size()];
    states[states.length - 1] = grid.root;
    for (int i = states.length - 1; i >= 0; i--) {
      PruningTree.Split split = splits.get(i);
      int left = follow(split.leftBranch(), states[i], random, history);
      int right = follow(split.rightBranch(), states[i], random, history);
      if (split.left() != PruningTree.TIP) {
        states[split.left()] = left;
      }
      if (split.right() != PruningTree.TIP) {
        states[split.right()] = right;
      }
    }
  }

  /** Returns the state at the branch's younger end. */
  private int follow(int branch, int mother, RandomStream random, RateHistory history) {
    Level level = tops[branch];
    int state = grid.daughter(mother, level.density(), random.nextDouble());
    double since = level.age();
    double chance = 1;
    double needed = random.nextDouble();
    for (Step step = level.step(); step != null; step = level.step()) {
      chance *= step.keeps()[state];
      Level younger = step.younger();
      if (chance > needed) {
        level = younger;
        continue;
      }
      // A daughter that takes the older end's density goes through the step again.
      double share =
          StepDecay.shareOfLast(
              step.events()[state], step.scale() * hidden(younger, state), hidden(level, state));
      boolean early = random.nextDouble() < share;
      double age =
          StepDecay.ageOfEvent(
              Math.min(since, level.age()), younger.age(), early, random.nextDouble());
      history.stretch(branch, since, age, lineageRates(state, random));
      since = age;
      level = early ? level : younger;
      state = grid.daughter(state, level.density(), random.nextDouble());
      chance = 1;
      needed = random.nextDouble();
    }
    history.stretch(branch, since, level.age(), lineageRates(state, random));
    return state;
  }

  /** In proportion to what hidden speciations add to a state's density. */
  private double hidden(Level level, int state) {
    return Math.max(0, 1 - level.sampled()[state]) * grid.averageAt(state, level.density());
  }

  private LineageRates lineageRates(int state, RandomStream random) {
    double birth = grid.birthRates[state] * HistoryMapper.blur(random, blur);
    return new LineageRates(birth, 0, drift.mu() + drift.epsilon() * birth, 0);
  }
}
