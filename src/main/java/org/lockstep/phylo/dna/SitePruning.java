package org.lockstep.phylo.dna;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.lockstep.language.value.RecordValue;
import org.lockstep.language.value.Strings;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.ValueException;
import org.lockstep.language.value.Values;
import org.lockstep.phylo.pruning.SolverArguments;
import org.lockstep.support.Spelling;
import org.lockstep.support.Words;

/**
 * Felsenstein's pruning of one alignment under one model. It remembers each clade's result by its
 * record, so a tree that shares clades with an earlier one costs only what differs. One thread uses
 * it.
 */
final class SitePruning {
  /** After so many tips, a clade's chances are scaled up, long before they could underflow. */
  private static final int UNSCALED_TIPS = 12;

  /** How many clades are remembered beyond those of one tree. */
  private static final int SPARE = 48;

  /**
   * By class of speed, base and pattern, the chance of a clade's sites.
   *
   * @param exponents by class and pattern, the power of two that they lack; null if none does
   * @param unscaled the tips since that was last taken out
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Partial(
      double age, double[][][] chances, int @Nullable [][] exponents, int tips, int unscaled) {}

  private final SitePatterns patterns;
  private final Substitutions model;
  private final int size;
  private final double[] other;
  private final double[][][] ofTips;
  private IdentityHashMap<Value, Partial> known = new IdentityHashMap<>();

  SitePruning(SitePatterns patterns, Substitutions model, double[][][] ofTips) {
    this.patterns = patterns;
    this.model = model;
    this.ofTips = ofTips;
    size = patterns.counts.length;
    other = new double[size];
  }

  /** By sequence, base and pattern: 1 if the sequence may have that base. */
  static double[][][] tips(SitePatterns patterns) {
    double[][][] tips = new double[patterns.bases.length][4][patterns.counts.length];
    for (int row = 0; row < tips.length; row++) {
      for (int base = 0; base < 4; base++) {
        for (int i = 0; i < patterns.counts.length; i++) {
          tips[row][base][i] = (patterns.bases[row][i] >> base) & 1;
        }
      }
    }
    return tips;
  }

  /** The same whatever is remembered, or the threads would change a seed's numbers. */
  long usualSteps() {
    return ((long) (2 * size * Math.sqrt(ofTips.length))) * model.speeds.length;
  }

  double logLikelihood(Value tree) {
    List<Value> missing = nodes(tree, node -> !known.containsKey(node));
    for (int i = missing.size() - 1; i >= 0; i--) {
      known.put(missing.get(i), partial(missing.get(i)));
    }
    Partial root = of(tree);
    if (root.tips != ofTips.length) {
      throw new ValueException(
          "the tree has %s, but the alignment has %s; each needs just one of the other"
              .formatted(Words.count(root.tips, "tip"), Words.count(ofTips.length, "sequence")));
    } else if (known.size() > 2 * root.tips + SPARE) {
      IdentityHashMap<Value, Partial> kept = new IdentityHashMap<>();
      nodes(tree, node -> true).forEach(node -> kept.put(node, of(node)));
      known = kept;
    }
    return atRoot(root);
  }

  private Partial of(Value node) {
    return Objects.requireNonNull(known.get(node));
  }

  /** Parents come before their children. */
  private static List<Value> nodes(Value tree, Predicate<Value> wanted) {
    List<Value> nodes = new ArrayList<>();
    if (wanted.test(tree)) {
      nodes.add(tree);
    }
    for (int i = 0; i < nodes.size(); i++) {
      if (!Values.bool(RecordValue.field(nodes.get(i), "isLeaf"))) {
        for (Value child :
            List.of(
                RecordValue.field(nodes.get(i), "left"),
                RecordValue.field(nodes.get(i), "right"))) {
          if (wanted.test(child)) {
            nodes.add(child);
          }
        }
      }
    }
    return nodes;
  }

  private Partial partial(Value node) {
    double age = SolverArguments.finite("an age in the tree", RecordValue.field(node, "age"));
    double[][][] chances = new double[model.speeds.length][][];
    if (Values.bool(RecordValue.field(node, "isLeaf"))) {
      String name = Strings.line(RecordValue.field(node, "name"));
      if (patterns.names.find(name) < 0) {
        throw new ValueException(
            "the alignment has no sequence '"
                + name
                + "'"
                + Spelling.hint(name, patterns.sequences));
      }
      Arrays.fill(chances, ofTips[patterns.names.find(name)]);
      return new Partial(age, chances, null, 1, 1);
    }
    Partial left = of(RecordValue.field(node, "left"));
    Partial right = of(RecordValue.field(node, "right"));
    if (left.age > age || right.age > age) {
      throw new ValueException("no part of the tree may be older than its parent");
    }
    for (int speed = 0; speed < chances.length; speed++) {
      double[] toLeft = model.changes((age - left.age) * model.speeds[speed]);
      double[] toRight = model.changes((age - right.age) * model.speeds[speed]);
      chances[speed] = new double[4][];
      for (int base = 0; base < 4; base++) {
        double[] own = new double[size];
        mix(toLeft, 4 * base, left.chances[speed], own);
        mix(toRight, 4 * base, right.chances[speed], other);
        multiply(own, other);
        chances[speed][base] = own;
      }
    }
    int unscaled = left.unscaled + right.unscaled;
    boolean scales = unscaled > UNSCALED_TIPS;
    int[][] exponents = left.exponents == null ? right.exponents : left.exponents;
    if (scales || (left.exponents != null && right.exponents != null)) {
      exponents = scale(chances, left.exponents, right.exponents);
    }
    return new Partial(age, chances, exponents, left.tips + right.tips, scales ? 1 : unscaled);
  }

  /**
   * The compiler turns this loop and the next into vector instructions, but would not if they were
   * one.
   */
  private static void mix(double[] weights, int first, double[][] rows, double[] into) {
    double[] a = rows[0];
    double[] c = rows[1];
    double[] g = rows[2];
    double[] t = rows[3];
    double wa = weights[first];
    double wc = weights[first + 1];
    double wg = weights[first + 2];
    double wt = weights[first + 3];
    for (int i = 0; i < into.length; i++) {
      into[i] = (wa * a[i] + wc * c[i]) + (wg * g[i] + wt * t[i]);
    }
  }

  private static void multiply(double[] values, double[] factors) {
    for (int i = 0; i < values.length; i++) {
      values[i] *= factors[i];
    }
  }

  private int[][] scale(double[][][] chances, int @Nullable [][] left, int @Nullable [][] right) {
    int[][] exponents = new int[chances.length][size];
    for (int speed = 0; speed < chances.length; speed++) {
      double[][] own = chances[speed];
      for (int i = 0; i < size; i++) {
        int exponent =
            Math.max(
                Double.MIN_EXPONENT,
                Math.getExponent((own[0][i] + own[1][i]) + (own[2][i] + own[3][i])));
        other[i] = Double.longBitsToDouble((long) (Double.MAX_EXPONENT - exponent) << 52);
        exponents[speed][i] =
            exponent + (left == null ? 0 : left[speed][i]) + (right == null ? 0 : right[speed][i]);
      }
      for (double[] ofBase : own) {
        multiply(ofBase, other);
      }
    }
    return exponents;
  }

  private double atRoot(Partial root) {
    double[] sites = new double[size];
    int[] exponents = root.exponents == null ? new int[size] : root.exponents[0].clone();
    mix(model.frequencies, 0, root.chances[0], sites);
    for (int speed = 1; speed < model.speeds.length; speed++) {
      mix(model.frequencies, 0, root.chances[speed], other);
      for (int i = 0; i < size; i++) {
        add(sites, exponents, i, other[i], root.exponents == null ? 0 : root.exponents[speed][i]);
      }
    }
    double share = (1 - model.invariant) / model.speeds.length;
    double log = 0;
    double product = 1;
    long twos = 0;
    for (int i = 0; i < size; i++) {
      sites[i] *= share;
      for (int base = 0; base < 4 && model.invariant > 0; base++) {
        add(
            sites,
            exponents,
            i,
            ((patterns.shared[i] >> base) & 1) * model.invariant * model.frequencies[base],
            0);
      }
      twos += (long) patterns.counts[i] * exponents[i];
      // Most patterns occur once, and can share a logarithm.
      if (patterns.counts[i] > 1 || sites[i] < 1e-100) {
        log += patterns.counts[i] * Math.log(sites[i]);
      } else {
        product *= sites[i];
        if (product < 1e-200 || product > 1e200) {
          log += Math.log(product);
          product = 1;
        }
      }
    }
    return log + Math.log(product) + (double) twos * Math.log(2);
  }

  private static void add(double[] values, int[] exponents, int i, double more, int exponent) {
    if (exponent == exponents[i] || more == 0) {
      values[i] += more;
    } else if (exponent > exponents[i] || values[i] == 0) {
      values[i] = Math.scalb(values[i], exponents[i] - exponent) + more;
      exponents[i] = exponent;
    } else {
      values[i] += Math.scalb(more, exponent - exponents[i]);
    }
  }
}
