package org.lockstep.phylo.tree;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Optional;
import org.lockstep.language.value.RecordValue;
import org.lockstep.language.value.Value;

/** Notices a tree that is not in millions of years, which the bundled models assume. */
public final class TimeUnits {
  private static final double AGE_OF_EARTH = 4600;

  /** Few clades are older, so a larger age is more often in another unit. */
  private static final double OLD = 1000;

  /** Allows for rounding in a tree that was scaled to a height of 1. */
  private static final double NEAR_ONE = 0.005;

  private TimeUnits() {}

  /**
   * Empty unless the value is a tree whose root age is suspect. A possible age that the user stated
   * is believed.
   */
  public static Optional<String> warning(String file, Value value, TreeOptions options) {
    if (!(value instanceof RecordValue tree
        && tree.get("isLeaf") != null
        && tree.get("age") instanceof Value.Num root)) {
      return Optional.empty();
    }
    double age = root.value();
    if (age <= AGE_OF_EARTH && ((age > 1 + NEAR_ONE && age <= OLD) || options.rootAge() != null)) {
      return Optional.empty();
    }
    String guess =
        age > OLD
            ? "in years or generations"
            : age < 1 - NEAR_ONE ? "in substitutions or another unit" : "scaled to a height of 1";
    return Optional.of(
        "%s: the root's age is %s, so the tree may be %s. The bundled models assume millions of years, and other units change every Bayes factor; --root-age (rootAge in a config) rescales the tree"
            .formatted(file, brief(age), guess));
  }

  /** A finite number with four digits, for messages. */
  static String brief(double number) {
    BigDecimal rounded = BigDecimal.valueOf(number).round(new MathContext(4)).stripTrailingZeros();
    return Math.abs(rounded.scale()) < 12 ? rounded.toPlainString() : rounded.toString();
  }
}
