package org.lockstep.phylo.pruning;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleSupplier;
import org.lockstep.language.term.Extension.Audit;

/**
 * What a check of one part of the posterior against a better grid found.
 *
 * @param error of the log likelihood there
 * @param correction what a finer grid adds there
 * @param atEdge whether it is largely due to what the grid leaves out
 */
public record GridError(double error, double correction, boolean atEdge) {
  /** An error below this is not worth a search for its cause. */
  private static final double SLIGHT = 0.04;

  private static final double SERIOUS = 0.1;

  /** Stands for an error that could not be measured, because one of the answers was infinite. */
  public static final double UNKNOWN = 1000;

  /**
   * From the difference between the usual grid and one that is at least 1.4 times finer. An error
   * that falls with the square of the steps is then twice the difference. It is taken as three
   * times, because a branch that is shorter than a step gains nothing from the finer grid.
   *
   * @param correction its mean with its sign, where {@code difference} is a mean of sizes
   * @param doubt what is known of the finer answer's own error
   * @param widening how far the answer moves when the grid is wider but no finer
   */
  public static GridError of(
      double difference, double correction, double doubt, DoubleSupplier widening) {
    double error = 3 * Math.abs(difference) + doubt;
    double finite = Double.isFinite(error) ? error : UNKNOWN;
    return new GridError(
        finite,
        Double.isFinite(error) ? correction : 0,
        finite > SLIGHT && Math.abs(widening.getAsDouble()) > finite / 3);
  }

  /** The parts must have equal shares of the posterior. */
  public static Audit summary(String function, List<GridError> findings, boolean isRefinable) {
    double error = findings.stream().mapToDouble(GridError::error).average().orElse(0);
    List<String> warnings = new ArrayList<>();
    if (findings.stream().anyMatch(GridError::atEdge)) {
      warnings.add(
          "the posterior touches the edge of the grid of rates in "
              + function
              + ", so the evidence may be off by more than its error says. Check that the priors"
              + " and any fixed parameters suit the tree and its unit of time");
    } else if (error > SERIOUS) {
      warnings.add(
          String.format(
              Locale.ROOT,
              "the grid in %s is too coarse for this posterior, and its log likelihood is off by"
                  + " about %.2g. Check that the priors and any fixed parameters suit the tree and"
                  + " its unit of time",
              function,
              error));
    }
    return new Audit(
        error,
        warnings.isEmpty()
            ? findings.stream().mapToDouble(GridError::correction).average().orElse(0)
            : 0,
        isRefinable,
        warnings);
  }
}
