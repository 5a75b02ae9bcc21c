package org.lockstep.phylo.dna;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.lockstep.inference.estimate.Sample;
import org.lockstep.language.value.Value;
import org.lockstep.phylo.tree.BranchList;
import org.lockstep.phylo.tree.NewickWriter;
import org.lockstep.phylo.tree.TipNames;
import org.lockstep.phylo.tree.TreeRecords;

/** A summary of equally weighted trees of the same tips. */
public final class TreePosterior {
  /** The share of the posterior in an interval of ages. */
  public static final double LEVEL = 0.95;

  /** As in MrBayes, a clade that no chain gives this chance is not judged. */
  private static final double JUDGED = 0.1;

  /** A group of tips, and the chance that it is a clade. */
  public record CladeChance(List<String> tips, double probability) {}

  /**
   * A split of the summary tree, with the mean and the interval of the age of its tips' common
   * ancestor.
   */
  public record DatedSplit(double probability, double age, double low, double high) {}

  /**
   * Over the clades: the mean standard deviation of a clade's chance among chains, and the widest
   * gap between two chains.
   */
  public record Disagreement(double meanSd, double widestGap) {}

  private final List<String> taxa;
  private final Map<String, Integer> places = new HashMap<>();
  private final List<List<BranchList>> chains;
  private final List<BranchList> trees;

  /** By clade and chain, how many trees have it. */
  private final Map<BitSet, int[]> counts = new LinkedHashMap<>();

  /** The sampled topology whose clades' chances have the highest product, with mean ages. */
  public final BranchList summary;

  /**
   * For the root, and then below each branch of the summary. A tip's interval is that of its own
   * age.
   */
  public final List<DatedSplit> splits = new ArrayList<>();

  private final Value summaryTree;

  private TreePosterior(List<List<BranchList>> chains) {
    this.chains = chains;
    trees = chains.stream().flatMap(List::stream).toList();
    taxa = trees.get(0).names().stream().sorted().toList();
    taxa.forEach(name -> places.put(name, places.size()));
    for (int chain = 0; chain < chains.size(); chain++) {
      for (BranchList tree : chains.get(chain)) {
        for (BitSet clade : clades(tree)) {
          counts.computeIfAbsent(clade, key -> new int[chains.size()])[chain]++;
        }
      }
    }
    BranchList best =
        trees.stream()
            .map(
                tree ->
                    Map.entry(
                        tree,
                        clades(tree).stream()
                            .mapToDouble(clade -> Math.log(probability(clade)))
                            .sum()))
            .max(Map.Entry.comparingByValue())
            .orElseThrow()
            .getKey();
    summaryTree = date(best);
    summary = BranchList.of(summaryTree);
  }

  /**
   * The trees come by chain. Empty unless there are some, and all have the same three or more tips.
   */
  public static Optional<TreePosterior> of(List<List<Value>> chains) {
    List<List<BranchList>> lists =
        chains.stream()
            .filter(chain -> !chain.isEmpty())
            .map(chain -> chain.stream().map(BranchList::of).toList())
            .toList();
    Set<String> tips = lists.isEmpty() ? Set.of() : Set.copyOf(lists.get(0).get(0).names());
    return tips.size() >= 3
            && lists.stream()
                .flatMap(List::stream)
                .allMatch(
                    tree ->
                        tree.names().size() == tips.size() && tips.equals(Set.copyOf(tree.names())))
        ? Optional.of(new TreePosterior(lists))
        : Optional.empty();
  }

  private List<BitSet> clades(BranchList tree) {
    return tree.branches().stream()
        .filter(branch -> !branch.isTip())
        .map(branch -> clade(tree, branch))
        .toList();
  }

  private BitSet clade(BranchList tree, BranchList.Branch branch) {
    BitSet clade = new BitSet();
    tree.names()
        .subList(branch.firstTip(), branch.lastTip() + 1)
        .forEach(name -> clade.set(Objects.requireNonNull(places.get(name))));
    return clade;
  }

  private double probability(BitSet clade) {
    return (double) Arrays.stream(Objects.requireNonNull(counts.get(clade))).sum() / trees.size();
  }

  /**
   * The common ancestor's age counts in every tree, clade or not, so no branch gets a negative
   * length.
   */
  private Value date(BranchList best) {
    int nodes = best.branches().size() + 1;
    double[][] ages = new double[nodes][trees.size()];
    int[] first = new int[nodes];
    int[] last = new int[nodes];
    for (int t = 0; t < trees.size(); t++) {
      BranchList tree = trees.get(t);
      TipNames own = new TipNames(tree.names());
      for (int node = nodes - 1; node >= 0; node--) {
        boolean isTip = node > 0 && best.branches().get(node - 1).isTip();
        first[node] =
            isTip
                ? own.find(best.names().get(best.branches().get(node - 1).firstTip()))
                : Math.min(first[best.left(node - 1) + 1], first[best.right(node - 1) + 1]);
        last[node] =
            isTip
                ? first[node]
                : Math.max(last[best.left(node - 1) + 1], last[best.right(node - 1) + 1]);
        int stem = tree.above(first[node], last[node]);
        ages[node][t] = stem == BranchList.ROOT ? tree.age() : tree.branches().get(stem).younger();
      }
    }
    Deque<Value> made = new ArrayDeque<>();
    for (int node = nodes - 1; node >= 0; node--) {
      BranchList.Branch branch = node == 0 ? null : best.branches().get(node - 1);
      Sample age = new Sample(ages[node]);
      splits.add(
          new DatedSplit(
              branch == null || branch.isTip() ? 1 : probability(clade(best, branch)),
              age.mean(),
              age.quantile((1 - LEVEL) / 2),
              age.quantile((1 + LEVEL) / 2)));
      made.push(
          branch != null && branch.isTip()
              ? TreeRecords.tip(age.mean(), best.names().get(branch.firstTip()))
              : TreeRecords.split(age.mean(), made.pop(), made.pop(), ""));
    }
    Collections.reverse(splits);
    return made.pop();
  }

  public int size() {
    return trees.size();
  }

  /** Those with at least this chance, the likeliest first. */
  public List<CladeChance> clades(double least) {
    return counts.keySet().stream()
        .filter(clade -> probability(clade) >= least)
        .map(
            clade ->
                new CladeChance(clade.stream().mapToObj(taxa::get).toList(), probability(clade)))
        .sorted(
            Comparator.<CladeChance>comparingDouble(clade -> -clade.probability)
                .thenComparing(clade -> clade.tips.size()))
        .toList();
  }

  /** Empty unless there are several chains. */
  public Optional<Disagreement> disagreement() {
    List<Sample> judged =
        counts.values().stream()
            .map(
                own ->
                    new Sample(
                        IntStream.range(0, own.length)
                            .mapToDouble(chain -> (double) own[chain] / chains.get(chain).size())
                            .toArray()))
            .filter(chances -> chances.quantile(1) >= JUDGED)
            .toList();
    return chains.size() < 2
        ? Optional.empty()
        : Optional.of(
            new Disagreement(
                judged.stream().mapToDouble(Sample::sd).average().orElse(0),
                judged.stream()
                    .mapToDouble(own -> own.quantile(1) - own.quantile(0))
                    .max()
                    .orElse(0)));
  }

  public String newick() {
    return NewickWriter.write(summaryTree, NewickWriter::label);
  }
}
