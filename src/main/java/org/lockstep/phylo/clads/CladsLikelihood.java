package org.lockstep.phylo.clads;

import java.util.List;
import org.lockstep.inference.estimate.Sample;
import org.lockstep.language.term.Extension;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.Values;
import org.lockstep.phylo.pruning.GridError;
import org.lockstep.phylo.pruning.PruningTree;
import org.lockstep.phylo.pruning.SolverArguments;

/** The function {@code cladsLogLikelihood(tree, rho, lambda, mu, epsilon, logAlpha, sigma2)}. */
public final class CladsLikelihood implements Extension.Approximate {
  private static final double AUDIT_FINENESS = 1.5;
  private static final double AUDIT_REACH = 2;
  private static final int AUDITED_CALLS = 12;

  @Override
  public String name() {
    return "cladsLogLikelihood";
  }

  @Override
  public int arity() {
    return 7;
  }

  @Override
  public Value apply(List<Value> arguments, Meter meter) {
    CladsProcess drift = read(arguments, meter);
    return new Value.Num(
        drift.rho() == 0 ? Double.NEGATIVE_INFINITY : logLikelihood(drift, 1, meter));
  }

  private static double logLikelihood(CladsProcess drift, double reach, Meter meter) {
    return new StepRefinement(drift, grid(drift, 1, reach, meter), meter).usual().value();
  }

  /** Fewer states would be far off, so a rough call saves on its time steps alone. */
  private static FactorGrid grid(CladsProcess drift, double fineness, double reach, Meter meter) {
    double asked = Math.max(1, meter.fineness());
    return new FactorGrid(drift, asked * fineness, asked * reach);
  }

  public static CladsProcess read(List<Value> arguments, Meter meter) {
    return new CladsProcess(
        PruningTree.of(arguments.get(0), meter),
        SolverArguments.probability("rho", arguments.get(1)),
        SolverArguments.rate("lambda", arguments.get(2)),
        SolverArguments.rate("mu", arguments.get(3)),
        SolverArguments.rate("epsilon", arguments.get(4)),
        SolverArguments.finite("logAlpha", arguments.get(5)),
        Math.sqrt(SolverArguments.notNegative("sigma2", arguments.get(6))));
  }

  @Override
  public void check(List<Value> arguments, Meter meter) {
    read(arguments, meter);
  }

  /** Solves some of the calls again, on a finer and wider grid and with a tighter tolerance. */
  @Override
  public Audit audit(List<Call> calls, Meter meter) {
    return GridError.summary(
        name(), meter.map(Sample.thin(calls, AUDITED_CALLS), CladsLikelihood::check), true);
  }

  private static GridError check(Call call, Meter meter) {
    CladsProcess drift = read(call.arguments(), meter);
    double result = Values.number(call.result());
    StepRefinement.Solution fine =
        new StepRefinement(drift, grid(drift, AUDIT_FINENESS, AUDIT_REACH, meter), meter).strict();
    return GridError.of(
        fine.value() - result,
        fine.value() - result,
        fine.doubt(),
        () -> logLikelihood(drift, AUDIT_REACH, meter) - result);
  }
}
