package org.lockstep.study.config;

import java.util.List;
import org.lockstep.inference.smc.Method;
import org.lockstep.inference.smc.Settings;
import org.lockstep.inference.smc.Smc;
import org.lockstep.language.term.Program;
import org.lockstep.language.term.Term;
import org.lockstep.phylo.tree.TreeOptions;
import org.lockstep.study.input.GivenInput;
import org.lockstep.study.input.LoadedModel;
import org.lockstep.support.Problem;
import org.lockstep.support.Source;
import org.lockstep.support.Workspace;

/**
 * Keeps out of a comparison a model that ignores the data, whose evidence would beat every real
 * one's.
 */
public final class ComparableModels {
  private static final String TREE = "tree";
  private static final int PARTICLES = 8;

  /** Two small trees that have nothing in common. */
  private static final List<String> TRIALS =
      List.of("((a:1,b:1):2,c:3);", "((d:2.5,e:2.5):1.5,(f:0.5,g:0.5):3.5);");

  private ComparableModels() {}

  public static void check(LoadedModel model) {
    Program program = model.program();
    if (program.body().descendants().stream().noneMatch(Term.Weight.class::isInstance)) {
      throw refusal(program, "has no weight");
    } else if (model.values().containsKey(TREE)
        && Workspace.bundled(program.source().name()).isEmpty()
        && ignoresTree(model)) {
      throw refusal(program, "never weighs the tree");
    }
  }

  private static Problem refusal(Program program, String fault) {
    return Problem.input(
        program.source()
            + " "
            + fault
            + ", so its evidence says nothing of the data and cannot be compared. Is it a library?");
  }

  /**
   * Whether the same random numbers give different trees the same evidence. If it cannot tell, it
   * is false.
   */
  private static boolean ignoresTree(LoadedModel model) {
    try {
      double[] logs = TRIALS.stream().mapToDouble(tree -> logEvidence(model, tree)).toArray();
      return Double.isFinite(logs[0]) && logs[0] == logs[1];
    } catch (Problem problem) {
      return false;
    }
  }

  private static double logEvidence(LoadedModel model, String tree) {
    LoadedModel trial =
        model.with(GivenInput.tree(TREE, new Source(TREE, tree), TREE, TreeOptions.DEFAULT, TREE));
    return new Smc(trial.subject().job(Settings.of(Method.ALIGNED, PARTICLES)), 0, 0)
        .runSequentially()
        .logEvidence();
  }
}
