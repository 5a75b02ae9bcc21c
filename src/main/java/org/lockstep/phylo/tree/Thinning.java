package org.lockstep.phylo.tree;

import java.util.List;
import java.util.stream.IntStream;
import org.lockstep.language.value.Value;
import org.lockstep.support.Problem;
import org.lockstep.support.Source;

/**
 * Which trees to take from a posterior sample.
 *
 * @param burnIn the share of the file's trees that is passed over at its start
 */
public record Thinning(int count, double burnIn) {
  public Thinning {
    if (!(burnIn >= 0 && burnIn < 1)) {
      throw Problem.input(
          "--burn-in is the share of the trees to pass over, from 0 to below 1, such as 0.25 or 25%, but is "
              + Value.Num.format(burnIn));
    }
  }

  /** How many of a file's trees are passed over. 0.29 of 100 must not round down to 28. */
  public int dropped(int trees) {
    return (int) Math.min(trees - 1, Math.floor(burnIn * trees + 1e-9));
  }

  /** Evenly spaced numbers from 1, which end with the file's last tree. */
  List<Integer> numbers(Source file, int trees) {
    int left = trees - dropped(trees);
    if (count > left) {
      throw Problem.input(
          "--sample-trees asks for %s trees, but %s holds %s%s"
              .formatted(
                  count, file, trees, left == trees ? "" : ", and the burn-in leaves " + left));
    }
    return IntStream.rangeClosed(1, count)
        .mapToObj(i -> dropped(trees) + (int) ((long) i * left / count))
        .toList();
  }
}
