package org.lockstep.study.draws;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.lockstep.inference.estimate.DrawPool;
import org.lockstep.inference.estimate.Sample;
import org.lockstep.inference.mcmc.ChainDraw;
import org.lockstep.language.term.Program;
import org.lockstep.language.term.Term;
import org.lockstep.language.value.RecordValue;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.ValueException;
import org.lockstep.phylo.dna.TreePosterior;
import org.lockstep.phylo.dna.TreePriors;
import org.lockstep.phylo.tree.NewickWriter;

/** Keeps an even sample of the trees that a model returns, for their summary. */
public final class TreeCollector {
  private static final int MOST = 4000;

  private final DrawPool<Value> runs = new DrawPool<>();
  private final List<List<Value>> chains = new ArrayList<>();
  private int runCount;
  private int stride = 1;

  /**
   * Whether a program makes trees at all. One that only returns the tree it was given has none to
   * summarise.
   */
  public static boolean suits(Program program) {
    return program.body().descendants().stream()
        .anyMatch(
            term ->
                (term instanceof Term.External call && call.function() instanceof TreePriors)
                    || (term instanceof Term.MakeRecord record
                        && record.names().containsAll(List.of("age", "isLeaf", "left", "right"))));
  }

  /** The result, or else the first of its fields that is a tree. */
  private static Optional<Value> tree(Value result) {
    List<Value> parts = new ArrayList<>();
    JsonDraws.forEachPart(result, (name, value) -> parts.add(value));
    return parts.stream()
        .filter(
            part ->
                part instanceof RecordValue root
                    && root.get("isLeaf") != null
                    && NewickWriter.tips(part).isPresent())
        .findFirst();
  }

  public void add(double logEvidence, List<Value> draws) {
    int kept = Math.min(draws.size(), Math.max(20, MOST / ++runCount));
    List<Value> trees =
        Sample.evenIndices(kept, draws.size())
            .mapToObj(draws::get)
            .flatMap(draw -> tree(draw).stream())
            .toList();
    runs.add(logEvidence + Math.log((double) trees.size() / kept), trees);
  }

  /** One draw from each chain. */
  public void add(List<ChainDraw> draws) {
    for (ChainDraw draw : draws) {
      if (chains.size() < draw.chain()) {
        chains.add(new ArrayList<>());
      }
      if (draw.iteration() % stride == 0) {
        tree(draw.result()).ifPresent(chains.get(draw.chain() - 1)::add);
      }
    }
    if (chains.stream().mapToInt(List::size).sum() >= 2 * MOST) {
      stride *= 2;
      chains.replaceAll(
          chain ->
              Sample.evenIndices(chain.size() / 2, chain.size())
                  .mapToObj(chain::get)
                  .collect(Collectors.toCollection(ArrayList::new)));
    }
  }

  public Optional<TreePosterior> summary() {
    try {
      return TreePosterior.of(chains.isEmpty() ? List.of(runs.draws(MOST)) : chains);
    } catch (ValueException notQuiteTrees) {
      return Optional.empty();
    }
  }
}
