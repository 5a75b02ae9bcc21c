package org.lockstep.phylo.process;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.lockstep.inference.estimate.Sample;
import org.lockstep.language.term.Extension;
import org.lockstep.language.value.RecordValue;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.ValueException;
import org.lockstep.language.value.Values;
import org.lockstep.phylo.pruning.GridError;
import org.lockstep.phylo.tree.BranchList;

/** The function {@code processLogLikelihood(tree, process)}. */
public final class ProcessLikelihood implements Extension.Approximate {
  private static final double AUDIT_STRICTNESS = 300;
  private static final int AUDIT_THOROUGHNESS = 100;
  private static final int AUDITED_CALLS = 8;

  /** Far above what the solver leaves, unless it has missed a brief change in a rate. */
  private static final double SURPRISING = 0.01;

  private static final Meter FREE = steps -> {};

  @Override
  public String name() {
    return "processLogLikelihood";
  }

  @Override
  public int arity() {
    return 2;
  }

  /** The process of a call. */
  public static BirthDeath process(List<Value> arguments, Meter meter) {
    return ProcessReader.read(arguments.get(1), SeenTree.rootAge(arguments.get(0)), meter);
  }

  /**
   * The same, with one sampling for the whole tree: its living tips over all the species that they
   * stand for.
   */
  public static BirthDeath evenlySampled(List<Value> arguments, Meter meter) {
    BirthDeath process = process(arguments, meter);
    if (ProcessReader.items((RecordValue) arguments.get(1), "clades").isEmpty()
        && ((RecordValue) arguments.get(0)).get(BranchList.SAMPLING) == null) {
      return process;
    }
    SeenTree seen = seen(arguments, process, meter);
    double[] sampling = new double[process.states()];
    Arrays.setAll(
        sampling,
        s ->
            seen.tree.overallSampling(
                branch ->
                    (seen.cladeOf[branch] < 0
                            ? process.sampling()
                            : seen.samplings.get(seen.cladeOf[branch]))
                        [s]));
    return process.withSampling(sampling);
  }

  private static SeenTree seen(List<Value> arguments, BirthDeath process, Meter meter) {
    SeenTree seen = SeenTree.of(arguments.get(0), arguments.get(1), process.states(), meter);
    if (seen.hasFossils && ((RecordValue) arguments.get(1)).get("fossil") == null) {
      throw new ValueException(
          "the tree has fossils, but this process has no field 'fossil' for the rate at which they are found");
    }
    return seen;
  }

  @Override
  public Value apply(List<Value> arguments, Meter meter) {
    return new Value.Num(solve(arguments, process(arguments, meter), 1, meter));
  }

  private static double solve(
      List<Value> arguments, BirthDeath process, double strictness, Meter meter) {
    SeenTree seen = seen(arguments, process, meter);
    Optional<NeeFormula> formula = NeeFormula.of(process, seen);
    return formula.isPresent()
        ? formula.get().logLikelihood(seen)
        : new ProcessPass(process, seen, strictness, false, meter).logLikelihood();
  }

  @Override
  public void check(List<Value> arguments, Meter meter) {
    process(arguments, meter);
  }

  @Override
  public boolean isExact(List<Value> arguments) {
    BirthDeath process = process(arguments, FREE);
    return NeeFormula.of(process, seen(arguments, process, FREE)).isPresent();
  }

  /**
   * Solves some of the calls again, more strictly, and with a closer look at their functions of
   * age.
   */
  @Override
  public Audit audit(List<Call> calls, Meter meter) {
    double error =
        Sample.thin(calls, AUDITED_CALLS).stream()
            .mapToDouble(
                call -> {
                  List<Value> arguments = call.arguments();
                  BirthDeath process =
                      ProcessReader.read(
                          arguments.get(1),
                          SeenTree.rootAge(arguments.get(0)),
                          AUDIT_THOROUGHNESS,
                          meter);
                  double strict = solve(arguments, process, AUDIT_STRICTNESS, meter);
                  double usual = Values.number(call.result());
                  return strict == usual
                      ? 0
                      : Math.min(GridError.UNKNOWN, 2 * Math.abs(strict - usual));
                })
            .average()
            .orElse(0);
    return new Audit(
        error,
        error > SURPRISING
            ? List.of(
                String.format(
                    Locale.ROOT,
                    "a closer look changes %s by about %.2g. If a rate changes for a brief time, write it with steps or curve, so that the solver knows where",
                    name(),
                    error / 2))
            : List.of());
  }
}
