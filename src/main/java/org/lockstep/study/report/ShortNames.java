package org.lockstep.study.report;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Cuts long names for a figure, and never two different ones to the same label. */
final class ShortNames {
  private static final int LONGEST = 40;

  private ShortNames() {}

  /** A name loses its end, or else its middle. If it still looks like another, it stays whole. */
  static List<String> of(List<String> names) {
    Map<String, String> labels = new HashMap<>();
    List<String> left = names.stream().distinct().toList();
    for (int tail : new int[] {0, LONGEST / 2}) {
      Collection<List<String>> alike =
          left.stream().collect(Collectors.groupingBy(name -> cut(name, tail))).values();
      alike.stream()
          .filter(group -> group.size() == 1)
          .forEach(group -> labels.put(group.get(0), cut(group.get(0), tail)));
      left = alike.stream().filter(group -> group.size() > 1).flatMap(List::stream).toList();
    }
    return names.stream().map(name -> labels.getOrDefault(name, name)).toList();
  }

  private static String cut(String name, int tail) {
    return name.codePointCount(0, name.length()) <= LONGEST
        ? name
        : name.substring(0, name.offsetByCodePoints(0, LONGEST - 1 - tail))
            + "…"
            + name.substring(name.offsetByCodePoints(name.length(), -tail));
  }
}
