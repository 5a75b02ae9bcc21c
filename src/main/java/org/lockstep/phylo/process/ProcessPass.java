package org.lockstep.phylo.process;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lockstep.language.term.Extension.Meter;
import org.lockstep.language.value.LogSum;
import org.lockstep.phylo.tree.BranchList;

/** Carries the densities of a tree's clades from the tips to the root, youngest split first. */
final class ProcessPass {
  /** The error that each epoch may add to the log likelihood, over all lineages. */
  private static final double TOLERANCE = 1e-4;

  final BirthDeath process;
  final SeenTree seen;

  /** By branch: D at its younger end, up to a factor, for those that begin a lineage. */
  final double[][] bottoms;

  private final List<BranchList.Branch> branches;
  private final double rootAge;

  /** That of the backbone, and then those of the clades. */
  private final List<Timeline> timelines = new ArrayList<>();

  private final Timeline survival;

  /** By branch. Living tips that look alike share one. */
  private final Timeline.@Nullable Lineage[] lineages;

  private final Timeline.@Nullable Lineage[] living;
  private final boolean keeps;
  private double logScale;

  /**
   * Solves the equations for each sampling.
   *
   * @param strictness above 1 for a smaller tolerance
   * @param keeps whether {@link #bottoms} are wanted
   */
  ProcessPass(BirthDeath process, SeenTree seen, double strictness, boolean keeps, Meter meter) {
    this.process = process;
    this.seen = seen;
    this.keeps = keeps;
    branches = seen.tree.branches();
    rootAge = seen.tree.age();
    double tolerance = TOLERANCE / strictness / (100 + seen.order.length);
    timelines.add(new Timeline(process, process.sampling(), rootAge, tolerance, meter));
    seen.samplings.forEach(
        sampling -> timelines.add(new Timeline(process, sampling, rootAge, tolerance, meter)));
    survival =
        process.mustLive() && process.leavesFossils()
            ? new Timeline(process.withoutFossils(), process.sampling(), rootAge, tolerance, meter)
            : timelines.get(0);
    bottoms = new double[branches.size()][];
    lineages = new Timeline.Lineage[branches.size()];
    living = new Timeline.Lineage[timelines.size() * Math.max(1, seen.patterns.size())];
    meter.spend((long) seen.order.length * (2 + process.states() * process.states()));
  }

  Timeline timeline(int branch) {
    return timelines.get(seen.cladeOf[branch] + 1);
  }

  double logLikelihood() {
    if (!survival.reachesRoot() || !timelines.stream().allMatch(Timeline::reachesRoot)) {
      return Double.NEGATIVE_INFINITY;
    }
    double[] left = new double[process.states()];
    double[] right = new double[process.states()];
    for (int branch : seen.order) {
      double age = branches.get(branch).younger();
      double[] density = join(branch, age, left, right);
      logScale += Timeline.rescale(density);
      begin(branch, density, age);
    }
    logScale +=
        top(seen.tree.left(BranchList.ROOT), left) + top(seen.tree.right(BranchList.ROOT), right);
    return logScale + LogSum.of(rootLogs(left, right));
  }

  /** For each state of the root, the log of its share of the likelihood, up to a term. */
  double[] rootLogs(double[] left, double[] right) {
    double[] sampled = survival.sampled(rootAge);
    double logSampled = Timeline.rescale(sampled);
    double[] both = process.daughters(left, right);
    double[] survives = process.daughters(sampled, sampled);
    double[] logs = new double[both.length];
    for (int s = 0; s < logs.length; s++) {
      logs[s] =
          survives[s] > 0
              ? Math.log(process.root()[s] * both[s]) - Math.log(survives[s]) - 2 * logSampled
              : Double.NEGATIVE_INFINITY;
    }
    return logs;
  }

  /** The one of a branch's two daughters that is a sampled ancestor, or -1. */
  int sampledAncestor(int branch) {
    if (!seen.hasFossils) {
      return -1;
    }
    int left = seen.tree.left(branch);
    int right = seen.tree.right(branch);
    return branches.get(right).isSampledAncestor()
        ? right
        : branches.get(left).isSampledAncestor() ? left : -1;
  }

  private double[] join(int branch, double age, double[] left, double[] right) {
    int one = seen.tree.left(branch);
    int other = seen.tree.right(branch);
    int fossil = sampledAncestor(branch);
    double[] density;
    if (fossil >= 0) {
      density = new double[left.length];
      logScale += top(one + other - fossil, density);
      seen.see(branches.get(fossil).firstTip(), density);
    } else {
      logScale += top(one, left) + top(other, right);
      density = process.daughters(left, right);
    }
    List<AgeRate> rates = fossil >= 0 ? process.fossil() : process.birth();
    for (int s = 0; s < density.length; s++) {
      density[s] *= rates.get(s).at(age);
    }
    return density;
  }

  private void begin(int branch, double[] density, double age) {
    boolean hasLength = branches.get(branch).older() > age;
    if (keeps || !hasLength) {
      bottoms[branch] = density.clone();
    }
    if (hasLength) {
      lineages[branch] = timeline(branch).begin(density, age);
    }
  }

  /** Writes D at a branch's older end, and returns the log of what it is divided by. */
  private double top(int index, double[] into) {
    BranchList.Branch branch = branches.get(index);

    if (branch.isTip()) {
      beginTip(index, branch);
    }

    Timeline.Lineage lineage = lineages[index];
    if (lineage == null) {
      System.arraycopy(bottoms[index], 0, into, 0, into.length);
      return 0;
    }
    return timeline(index).read(lineage, branch.older(), into);
  }

  private void beginTip(int index, BranchList.Branch tip) {
    int clade = seen.cladeOf[index];
    int kind = seen.pattern(tip.firstTip()) * timelines.size() + clade + 1;
    boolean shares = !keeps && !tip.isFossil() && tip.older() > 0;
    if (shares && living[kind] != null) {
      lineages[index] = living[kind];
      return;
    }
    double[] density = (clade < 0 ? process.sampling() : seen.samplings.get(clade)).clone();
    if (tip.isFossil()) {
      double[] sampled = timeline(index).sampled(tip.younger());
      Arrays.setAll(density, s -> process.fossil().get(s).at(tip.younger()) * (1 - sampled[s]));
    }
    seen.see(tip.firstTip(), density);
    begin(index, density, tip.younger());
    if (shares) {
      living[kind] = lineages[index];
    }
  }
}
