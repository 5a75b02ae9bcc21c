package org.lockstep.phylo.rates;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.lockstep.inference.smc.Job;
import org.lockstep.inference.smc.Method;
import org.lockstep.inference.smc.Settings;
import org.lockstep.inference.smc.Smc;
import org.lockstep.language.syntax.Frontend;
import org.lockstep.language.term.Extension;
import org.lockstep.language.term.Program;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.Values;
import org.lockstep.phylo.BundledModels;
import org.lockstep.phylo.shifts.ShiftsLikelihood;
import org.lockstep.support.Workspace;

/** The prior of the rate of shifts, and so what to expect of a branch from its length alone. */
public final class ShiftPrior {
  private static final int DRAWS = 200_000;
  private static final int BINS = 1000;

  /** The means of equally likely ranges. */
  private final double[] etas;

  private ShiftPrior(double[] etas) {
    this.etas = etas;
  }

  /**
   * Runs the model with a stand-in for its solver, which only notes the rate of shifts. So it holds
   * however the model arrives at that rate.
   */
  static ShiftPrior of(Program model, Map<String, Value> inputs) {
    Extension solver = new ShiftsLikelihood();
    List<Double> drawn = new ArrayList<>();
    Extension listener =
        new Extension() {
          @Override
          public String name() {
            return solver.name();
          }

          @Override
          public int arity() {
            return solver.arity();
          }

          @Override
          public Value apply(List<Value> arguments, Meter meter) {
            drawn.add(Values.number(arguments.get(2)));
            return new Value.Num(0);
          }
        };
    Program program =
        Frontend.compile(
            model.source(),
            Workspace.onDisk(),
            BundledModels.EXTENSIONS.stream()
                .map(other -> other instanceof ShiftsLikelihood ? listener : other)
                .toList());
    new Smc(Job.prepare(program, inputs, Settings.of(Method.IMPORTANCE, DRAWS)), 0, 0)
        .runSequentially();
    double[] sorted = drawn.stream().mapToDouble(eta -> eta).sorted().toArray();
    double[] etas = new double[Math.min(BINS, sorted.length)];
    Arrays.setAll(
        etas,
        i ->
            Arrays.stream(
                    sorted, i * sorted.length / etas.length, (i + 1) * sorted.length / etas.length)
                .average()
                .orElseThrow());
    return new ShiftPrior(etas);
  }

  /** Of one shift or more, on branches of this length in all. */
  public double chance(double length) {
    return Arrays.stream(etas).map(eta -> -Math.expm1(-eta * length)).average().orElseThrow();
  }

  public double expected(double length) {
    return length * Arrays.stream(etas).average().orElseThrow();
  }

  /**
   * The posterior odds of a shift over the prior odds, or 1 where the prior leaves no doubt. So
   * many histories cannot tell odds that are longer than their number.
   */
  public double bayesFactor(double length, double posterior, int histories) {
    double prior = chance(length);
    return prior > 0 && prior < 1
        ? Math.min(posterior / (1 - posterior), histories) / (prior / (1 - prior))
        : 1;
  }
}
