package org.lockstep.phylo.process;

import java.util.Optional;

/**
 * The likelihood of one state whose extinction is a fixed share of its speciation. Measured in
 * expected speciations, time then passes at the birth rate 1 and the death rate epsilon (Nee, May
 * and Harvey, 1994).
 *
 * @param net 1 less epsilon
 */
record NeeFormula(ExponentialRate birth, double net, double rho) {
  /** Empty unless the process is of that kind. */
  static Optional<NeeFormula> of(BirthDeath process, SeenTree seen) {
    return process.states() == 1
            && seen.isPlain()
            && !process.leavesFossils()
            && process.extinctions().isEmpty()
            && process.birth().get(0) instanceof ExponentialRate birth
            && !birth.isZero()
            && process.death().get(0) instanceof ExponentialRate death
            && (death.isZero() || (death.z() == birth.z()))
        ? Optional.of(
            new NeeFormula(
                birth, 1 - death.at(birth.since()) / birth.value(), process.sampling()[0]))
        : Optional.empty();
  }

  double logLikelihood(SeenTree seen) {
    double today = birth.at(0);
    double speed = Math.abs(net);
    double log = 0;
    double product = 1;
    for (double age : seen.ages) {
      double time = time(today, age);
      log += birth.z() * (birth.since() - age) - speed * time;
      product *= spread(time);
      if (!(product > 1e-100 && product < 1e100)) {
        log -= 2 * Math.log(product);
        product = 1;
      }
    }
    double time = time(today, seen.tree.age());
    log +=
        (seen.ages.length == 0 ? 0 : seen.ages.length * Math.log(birth.value() * rho))
            - 2 * (Math.log(product * spread(time)) + Math.max(net, 0) * time);
    // Rates that overflow make the tree impossible.
    return rho > 0 && log < Double.POSITIVE_INFINITY ? log : Double.NEGATIVE_INFINITY;
  }

  private double time(double today, double age) {
    return birth.z() == 0
        ? today * age
        : today > Double.MIN_NORMAL
            ? -today * Math.expm1(-birth.z() * age) / birth.z()
            : birth.integral(age, 0);
  }

  /**
   * The sampling over the chance of leaving a sampled descendant, without the factor by which that
   * falls for ever.
   */
  private double spread(double time) {
    double x = Math.abs(net) * time;
    double left = x < 0.01 ? 1 + Math.expm1(-x) : Math.exp(-x);
    double lost = x < 0.01 ? -Math.expm1(-x) : 1 - left;
    return net == 0 ? 1 + rho * time : rho * lost / Math.abs(net) + (net > 0 ? left : 1);
  }
}
