package org.lockstep.phylo.process;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.lockstep.language.distribution.RandomStream;
import org.lockstep.language.term.Extension.Meter;
import org.lockstep.language.value.LogSum;
import org.lockstep.language.value.Value;
import org.lockstep.phylo.pruning.HistoryMapper;
import org.lockstep.phylo.pruning.RateHistory;
import org.lockstep.phylo.tree.BranchList;

/**
 * Draws histories of the states, given the tree. Each branch is cut into short steps, and the state
 * at the end of each is drawn exactly. Where it differs from the last, the change is placed at
 * random within the step.
 */
public final class StateMapper implements HistoryMapper {
  /** Steps are short enough for so many changes, within these shares of the root's age. */
  private static final double CHANGES_PER_STEP = 0.15;

  private static final double SHORTEST = 1.0 / 200;
  private static final double LONGEST = 1.0 / 20;

  /** For each state at its older end, the weights of those at its younger end. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Step(double older, double younger, double[] weights) {}

  private record StateRates(AgeRate birth, AgeRate death) implements RateHistory.Rates {
    @Override
    public double meanBirth(double older, double younger) {
      return birth.mean(older, younger);
    }

    @Override
    public double meanDeath(double older, double younger) {
      return death.mean(older, younger);
    }
  }

  private final BirthDeath process;
  private final ProcessPass pass;
  private final BranchList tree;
  private final int states;
  private final List<StateRates> rates;

  /** By branch: its steps from the youngest, and D at its older end. */
  private final List<List<Step>> steps = new ArrayList<>();

  private final double[][] tops;
  private final double[] root;

  private StateMapper(BirthDeath process, SeenTree seen, List<StateRates> rates, Meter meter) {
    this.process = process;
    this.rates = rates;
    tree = seen.tree;
    states = process.states();
    pass = new ProcessPass(process, seen, 1, true, meter);
    pass.logLikelihood();
    double changes =
        IntStream.range(0, states)
            .mapToDouble(
                s ->
                    process.changes().stream()
                        .filter(change -> change.from() == s)
                        .mapToDouble(change -> change.rate().mean(tree.age(), 0))
                        .sum())
            .max()
            .orElseThrow();
    double longest =
        Math.max(SHORTEST * tree.age(), Math.min(LONGEST * tree.age(), CHANGES_PER_STEP / changes));
    tops = new double[tree.branches().size()][];
    for (int branch = 0; branch < tops.length; branch++) {
      steps.add(cut(branch, longest));
    }
    double[] logs =
        pass.rootLogs(tops[tree.left(BranchList.ROOT)], tops[tree.right(BranchList.ROOT)]);
    double total = LogSum.of(logs);
    root = Arrays.stream(logs).map(log -> Math.exp(log - total)).toArray();
  }

  /** For a call to {@link ProcessLikelihood} whose result was finite. */
  public static HistoryMapper of(List<Value> arguments, Meter meter) {
    BirthDeath process = ProcessLikelihood.process(arguments, meter);
    SeenTree seen = SeenTree.of(arguments.get(0), arguments.get(1), process.states(), meter);
    List<StateRates> rates =
        IntStream.range(0, process.states())
            .mapToObj(s -> new StateRates(process.birth().get(s), process.death().get(s)))
            .toList();
    if (process.states() > 1) {
      return new StateMapper(process, seen, rates, meter);
    }
    return (random, history) -> {
      for (int i = 0; i < seen.cladeOf.length; i++) {
        BranchList.Branch branch = seen.tree.branches().get(i);
        history.stretch(i, branch.older(), branch.younger(), rates.get(0));
      }
    };
  }

  private List<Step> cut(int index, double longest) {
    BranchList.Branch branch = tree.branches().get(index);
    int count = (int) Math.ceil(branch.length() / longest);
    List<Step> made = new ArrayList<>(count);
    double[] density = pass.bottoms[index];
    Timeline timeline = pass.timeline(index);
    for (int i = 0; i < count; i++) {
      double younger = i == 0 ? branch.younger() : made.get(i - 1).older;
      double older = i == count - 1 ? branch.older() : younger + branch.length() / count;
      // One lineage for each younger state, with that state's density alone.
      double[] parts = new double[states * states];
      for (int s = 0; s < states; s++) {
        parts[s * states + s] = density[s];
      }
      double[] carried = new double[parts.length];
      timeline.read(timeline.begin(parts, younger), older, carried);
      density = new double[states];
      for (int j = 0; j < parts.length; j++) {
        parts[j % states * states + j / states] = carried[j];
        density[j % states] += carried[j];
      }
      Timeline.rescale(density);
      made.add(new Step(older, younger, parts));
    }
    tops[index] = density;
    return made;
  }

  @Override
  public void draw(RandomStream random, RateHistory history) {
    int[] starts = new int[tops.length];
    split(BranchList.ROOT, random.pick(root, 0, states), starts, random);
    for (int i = 0; i < tops.length; i++) {
      int state = follow(i, starts[i], random, history);
      history.state(i, state);
      if (!tree.branches().get(i).isTip()) {
        split(i, state, starts, random);
      }
    }
  }

  private void split(int branch, int state, int[] starts, RandomStream random) {
    int left = tree.left(branch);
    int right = tree.right(branch);
    starts[left] = state;
    starts[right] = state;
    if (pass.sampledAncestor(branch) >= 0) {
      return;
    }
    double total = 0;
    for (BirthDeath.Split split : process.splits()) {
      for (int order = 0; order < 2 && split.from() == state; order++) {
        int one = order == 0 ? split.left() : split.right();
        int other = split.left() + split.right() - one;
        double weight = split.chance() * tops[left][one] * tops[right][other];
        total += weight;
        if (random.nextDouble() * total < weight) {
          starts[left] = one;
          starts[right] = other;
        }
      }
    }
  }

  /** Returns the state at the branch's younger end. */
  private int follow(int branch, int first, RandomStream random, RateHistory history) {
    int state = first;
    double since = tree.branches().get(branch).older();
    List<Step> own = steps.get(branch);
    for (int i = own.size() - 1; i >= 0; i--) {
      Step step = own.get(i);
      int next = random.pick(step.weights, state * states, states);
      if (next != state) {
        double age = step.younger + random.nextDouble() * (step.older - step.younger);
        history.stretch(branch, since, age, rates.get(state));
        since = age;
        state = next;
      }
    }
    history.stretch(branch, since, tree.branches().get(branch).younger(), rates.get(state));
    return state;
  }
}
