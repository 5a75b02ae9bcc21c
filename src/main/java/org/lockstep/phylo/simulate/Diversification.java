package org.lockstep.phylo.simulate;

import java.util.Map;
import java.util.Objects;
import org.lockstep.language.distribution.RandomStream;

/**
 * One of the nine models with a value for each parameter: what its {@code .ppl} file says about a
 * lineage, read forward in time.
 */
final class Diversification {
  /** The bounds of {@code clads.ppl}. */
  private static final double LEAST_FACTOR = 1e-5;

  private static final double MOST_FACTOR = 1e5;

  /** The sd of the z that a shift draws in {@code bamm.ppl}. */
  private static final double REDRAWN_Z = 0.05;

  /** A lineage's rates. Its {@code factor} is ClaDS's f, and 1 in the other models. */
  record State(ExponentialRate birth, ExponentialRate death, double factor) {
    boolean isPossible() {
      return factor >= LEAST_FACTOR && factor <= MOST_FACTOR;
    }
  }

  private final String model;
  private final boolean drifts;
  private final boolean deathDrifts;
  private final double lambda;
  private final double mu;
  private final double logAlpha;
  private final double sigma;
  final ExponentialRate shifts;
  final State root;

  /** A parameter that a model lacks is 0. */
  Diversification(String model, Map<String, Double> parameters, double age) {
    this.model = model;
    drifts = model.startsWith("clads");
    deathDrifts = model.equals("clads2");
    lambda = Objects.requireNonNull(parameters.get("lambda"));
    mu = lambda * parameters.getOrDefault("epsilon", 0.0);
    logAlpha = parameters.getOrDefault("logAlpha", 0.0);
    sigma = Math.sqrt(parameters.getOrDefault("sigma2", 0.0));
    shifts = ExponentialRate.constant(parameters.getOrDefault("eta", 0.0));
    double z = parameters.getOrDefault("z", 0.0);
    root =
        new State(
            new ExponentialRate(lambda, z, age),
            new ExponentialRate(mu, model.equals("tdbd") ? z : 0, age),
            1);
  }

  State daughter(State parent, RandomStream random) {
    if (!drifts) {
      return parent;
    }
    double f = parent.factor() * Math.exp(logAlpha + sigma * random.normal());
    return new State(
        ExponentialRate.constant(lambda * f),
        ExponentialRate.constant(deathDrifts ? mu * f : mu),
        f);
  }

  /** The state after a shift. */
  State redraw(double age, RandomStream random) {
    double birth = random.exponential();
    double death = birth * random.nextDouble();
    double z = model.equals("bamm") ? REDRAWN_Z * random.normal() : 0;
    return new State(new ExponentialRate(birth, z, age), ExponentialRate.constant(death), 1);
  }
}
