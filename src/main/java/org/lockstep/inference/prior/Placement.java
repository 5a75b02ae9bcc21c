package org.lockstep.inference.prior;

import org.jspecify.annotations.Nullable;
import org.lockstep.language.distribution.Continuous;
import org.lockstep.language.distribution.Distribution;

/**
 * A distribution as a standard one that is shifted and stretched. A lognormal is placed by its log.
 *
 * @param shape the parameter that is neither, or 0
 */
public record Placement(double shape, double location, double scale) {
  public static @Nullable Placement of(Distribution distribution) {
    if (distribution instanceof Continuous.Normal d) {
      return new Placement(0, d.mean(), d.sd());
    } else if (distribution instanceof Continuous.Exponential d) {
      return new Placement(0, 0, 1 / d.rate());
    } else if (distribution instanceof Continuous.Uniform d) {
      return new Placement(0, d.lower(), d.upper() - d.lower());
    } else if (distribution instanceof Continuous.Lognormal d) {
      return new Placement(0, d.mu(), d.sigma());
    } else if (distribution instanceof Continuous.Gamma d) {
      return new Placement(d.shape(), 0, d.scale());
    } else if (distribution instanceof Continuous.StudentT d) {
      return new Placement(d.df(), d.location(), d.scale());
    } else if (distribution instanceof Continuous.Cauchy d) {
      return new Placement(0, d.location(), d.scale());
    } else if (distribution instanceof Continuous.Laplace d) {
      return new Placement(0, d.location(), d.scale());
    }
    return null;
  }
}
