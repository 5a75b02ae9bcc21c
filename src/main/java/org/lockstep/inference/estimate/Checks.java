package org.lockstep.inference.estimate;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lockstep.language.term.Extension;

/**
 * What was found out about an estimate, beyond what its runs say.
 *
 * @param numericalError that of the log likelihood, where a solver computes it on a grid
 * @param precision null unless one was asked for
 */
public record Checks(double numericalError, @Nullable Precision precision, List<String> warnings) {
  public static final Checks NONE = new Checks(0, null, List.of());

  public static Checks of(Extension.Audit audit) {
    return new Checks(audit.error(), null, audit.warnings());
  }

  /**
   * How a search for a precision ended.
   *
   * @param standardError with the numerical error counted
   * @param logEvidences those of the runs that make up the estimate
   * @param method the kind of SMC that they used, with so many {@code particles}
   * @param effort the particles of all runs, pilots included
   */
  public record Precision(
      double target,
      double standardError,
      boolean reached,
      List<Double> logEvidences,
      String method,
      int particles,
      boolean guided,
      long effort) {}

  public Checks warning(List<String> more) {
    return new Checks(
        numericalError, precision, Stream.concat(warnings.stream(), more.stream()).toList());
  }
}
