package org.lockstep.phylo.rates;

import java.util.List;
import java.util.Map;
import org.lockstep.inference.estimate.DrawPool;
import org.lockstep.inference.method.Inference;
import org.lockstep.language.term.Extension;
import org.lockstep.language.term.Program;
import org.lockstep.language.value.Value;
import org.lockstep.phylo.ProcessPrior;

/** Gathers the calls to a likelihood function that the draws of a search for a precision made. */
public class PosteriorCalls implements Inference.Listener {
  private final DrawPool<List<Extension.Call>> pool = new DrawPool<>();

  @Override
  public void called(double logEvidence, List<List<Extension.Call>> draws) {
    pool.add(logEvidence, draws);
  }

  /** Equally weighted. Refuses a model whose draws do not each describe one process on its tree. */
  public List<Extension.Call> draws(int most, Program model, Map<String, Value> inputs) {
    Value tree = inputs.getOrDefault(ProcessPrior.TREE, Value.Unit.UNIT);
    List<Extension.Call> calls =
        pool.draws(most).stream()
            .map(
                draw ->
                    ProcessPrior.onlyCall(draw, tree)
                        .orElseThrow(() -> ProcessPrior.refusal(model)))
            .toList();
    if (calls.stream().map(Extension.Call::function).distinct().count() != 1) {
      throw ProcessPrior.refusal(model);
    }
    return calls;
  }
}
