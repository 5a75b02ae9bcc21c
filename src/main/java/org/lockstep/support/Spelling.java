package org.lockstep.support;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;

/** Suggests the name that a user probably meant. */
public final class Spelling {
  private Spelling() {}

  /** Returns {@code "; did you mean 'x'?"} to append to a message, or "" if nothing is close. */
  public static String hint(String wrong, Collection<String> known) {
    int reach = Math.min(3, Math.max(1, wrong.length() / 3));
    return known.stream()
        .filter(name -> Math.abs(name.length() - wrong.length()) <= reach)
        .filter(name -> distance(wrong, name) <= reach)
        .min(
            Comparator.<String>comparingInt(name -> distance(wrong, name))
                .thenComparing(name -> name))
        .map(name -> "; did you mean '" + name + "'?")
        .orElse("");
  }

  /** Edit distance that ignores case and counts a swap of neighbours as one edit. */
  private static int distance(String first, String second) {
    String a = first.toLowerCase(Locale.ROOT);
    String b = second.toLowerCase(Locale.ROOT);
    int[][] d = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          d[i][j] = i + j;
          continue;
        }
        int change = a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1;
        d[i][j] = Math.min(d[i - 1][j - 1] + change, Math.min(d[i - 1][j], d[i][j - 1]) + 1);
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          d[i][j] = Math.min(d[i][j], d[i - 2][j - 2] + 1);
        }
      }
    }
    return d[a.length()][b.length()];
  }
}
