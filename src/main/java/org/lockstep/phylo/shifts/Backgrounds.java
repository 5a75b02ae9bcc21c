package org.lockstep.phylo.shifts;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.lockstep.language.term.Extension.Meter;
import org.lockstep.phylo.pruning.Memo;
import org.lockstep.phylo.pruning.Stencil;

/**
 * The solves of one grid at a fixed ladder of shift rates, each made when it is first needed. The
 * log likelihood at any other rate is interpolated in log eta.
 */
final class Backgrounds {
  private static final int ORDER = 6;
  private static final int ROUGH_ORDER = 4;

  /** Where shifts are rare the log likelihood is nearly straight, and the steps in log eta grow. */
  private static final double NARROWEST_STEP = 0.55;

  private static final double WIDEST_STEP = 1.6;

  final RegimeGrid grid;

  /**
   * The rungs' log rates, from -700, below which eta counts as 0, to the fastest that can be
   * solved.
   */
  private final double[] rungs;

  private final Memo<Double, Background> solved = new Memo<>(48);

  Backgrounds(GridSetting setting, double fineness, Meter meter) {
    grid = RegimeGrid.of(setting, fineness, meter);
    double oneShift = -Math.log(setting.tree().root().length());
    rungs =
        DoubleStream.iterate(
                Math.log(fastest()),
                rung -> rung > -700,
                rung ->
                    rung
                        - Math.max(
                            NARROWEST_STEP,
                            Math.min(NARROWEST_STEP + 0.25 * (oneShift + 1.5 - rung), WIDEST_STEP)))
            .sorted()
            .toArray();
  }

  /** Any higher rate of shifts is taken as this one. */
  double fastest() {
    return GridPass.MOST_SHIFTS / grid.setting.tree().age();
  }

  double logLikelihood(double eta, RootPass.Regime regime, Meter meter) {
    double logEta = Math.log(Math.min(eta, fastest()));
    if (logEta < rungs[0]) {
      return RootPass.logLikelihood(
          solved.get(0.0, none -> GridPass.solve(grid, 0, meter), meter), regime, meter);
    }
    Stencil stencil = Stencil.around(rungs, grid.fineness < 1 ? ROUGH_ORDER : ORDER, logEta);
    List<Double> rates =
        IntStream.range(0, stencil.weights.length)
            .mapToObj(i -> Math.exp(rungs[stencil.first + i]))
            .toList();
    List<Background> backgrounds =
        solved.getAll(rates, rate -> GridPass.solve(grid, rate, meter), meter);
    double[] weights = exactForRate(stencil, logEta);
    double sum = 0;
    for (int i = 0; i < rates.size(); i++) {
      sum += weights[i] * RootPass.logLikelihood(backgrounds.get(i), regime, meter);
    }
    return Double.isFinite(sum) ? sum : Double.NEGATIVE_INFINITY;
  }

  /**
   * The log likelihood of k shifts on branches of the length L is k log(eta) - L eta. So the
   * highest power of log eta gives way to eta itself.
   */
  private double[] exactForRate(Stencil stencil, double logEta) {

    double[] weights = stencil.weights.clone();
    double[] highest = new double[weights.length];
    double missed = 1;
    double gained = 0;
    for (int i = 0; i < weights.length; i++) {
      highest[i] = 1;
      for (int j = 0; j < weights.length; j++) {
        highest[i] /= i == j ? 1 : rungs[stencil.first + i] - rungs[stencil.first + j];
      }
      double rate = Math.exp(rungs[stencil.first + i] - logEta);
      missed -= weights[i] * rate;
      gained += highest[i] * rate;
    }
    for (int i = 0; i < weights.length; i++) {
      weights[i] += highest[i] * missed / gained;
    }
    return weights;
  }
}
