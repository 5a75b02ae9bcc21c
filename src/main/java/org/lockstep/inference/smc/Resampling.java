package org.lockstep.inference.smc;

import org.lockstep.language.value.Value;
import org.lockstep.support.Problem;

/**
 * How and when to resample.
 *
 * @param essThreshold resample when the effective sample size is below this share of the particles;
 *     1 means always
 */
public record Resampling(Resampler resampler, double essThreshold) {
  public static final Resampling DEFAULT = new Resampling(Resampler.SYSTEMATIC, 1);

  /** Resampling loses inputs, which a guide is there to keep, so guided runs do it only at need. */
  public static final Resampling ADAPTIVE = new Resampling(Resampler.SYSTEMATIC, 0.5);

  public Resampling {
    if (!(essThreshold >= 0 && essThreshold <= 1)) {
      throw Problem.input(
          "the ESS threshold is a share of the particles, from 0 to 1, not "
              + Value.Num.format(essThreshold));
    }
  }

  /** What differs from the default, each part after a comma. */
  public String suffix() {
    return (resampler == DEFAULT.resampler ? "" : ", " + resampler)
        + (essThreshold == 1 ? "" : ", ESS threshold " + Value.Num.format(essThreshold));
  }
}
