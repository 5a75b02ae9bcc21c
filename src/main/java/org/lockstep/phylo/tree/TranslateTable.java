package org.lockstep.phylo.tree;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.lockstep.phylo.nexus.Scanner;

/** The names that the labels of a NEXUS tree's tips stand for. */
final class TranslateTable {
  private static final String ENTRY_STOPS = ",;\n";

  /**
   * What a table has before a comma or a line's end. Where commas are left out, that can be several
   * keys with their names.
   *
   * @param name all that follows the first word, with its own spacing
   */
  private record Entry(List<String> words, String name) {}

  private final Map<String, String> names = new HashMap<>();
  private final Map<String, String> bySmallLetters = new HashMap<>();

  /** Without a TRANSLATE table, a tip may be the number of a taxon. */
  TranslateTable(List<String> taxa) {
    IntStream.range(0, taxa.size()).forEach(i -> names.put(Integer.toString(i + 1), taxa.get(i)));
    taxa.forEach(names::remove);
  }

  /** NEXUS ignores case, but of two keys that differ only in case, the exact one is meant. */
  String name(String label) {
    return names.getOrDefault(
        label, bySmallLetters.getOrDefault(label.toLowerCase(Locale.ROOT), label));
  }

  /** Reads the rest of a TRANSLATE command. */
  void read(Scanner in) {
    List<Entry> entries = new ArrayList<>();
    boolean hasCommas = false;
    while (in.peek() != ';' && in.peek() != Scanner.END) {
      if (in.peek() != ',') {
        entries.add(entry(in));
      }
      hasCommas |= in.accept(',') && in.peek() != ';';
    }
    Set<String> keys = entries.stream().map(e -> e.words.get(0)).collect(Collectors.toSet());
    for (Entry entry : entries) {
      List<String> words = entry.words;
      List<Integer> starts = numberedInTurn(words, keys);
      if (starts.size() == 1 && !hasCommas && arePairs(words, keys)) {
        starts = IntStream.range(0, words.size() / 2).mapToObj(i -> 2 * i).toList();
      }
      for (int i = 0; i < starts.size(); i++) {
        int end = i + 1 < starts.size() ? starts.get(i + 1) : words.size();
        put(
            words.get(starts.get(i)),
            starts.size() == 1
                ? entry.name
                : String.join(" ", words.subList(starts.get(i) + 1, end)));
      }
    }
  }

  private static Entry entry(Scanner in) {
    List<String> words = new ArrayList<>(List.of(in.word()));
    String name = in.copy().label(ENTRY_STOPS);
    do {
      words.add(in.label(ENTRY_STOPS + Scanner.SPACES));
    } while (!in.atLineEnd() && in.peek() != ',' && in.peek() != ';');
    return new Entry(words, name);
  }

  /** Where keys stand in {@code 1 Ara macao 2 Bubo}: each is the next number, and has no entry. */
  private static List<Integer> numberedInTurn(List<String> words, Set<String> keys) {
    List<Integer> starts = new ArrayList<>(List.of(0));
    if (words.get(0).matches("\\d{1,9}")) {
      int first = Integer.parseInt(words.get(0));
      for (int i = 2; i + 1 < words.size(); i++) {
        String next = Integer.toString(first + starts.size());
        if (words.get(i).equals(next)
            && !keys.contains(next)
            && i > starts.get(starts.size() - 1) + 1) {
          starts.add(i);
        }
      }
    }
    return starts;
  }

  /** After a numbered key, words such as {@code Ara macao macao} are one name. */
  private static boolean arePairs(List<String> words, Set<String> keys) {
    boolean numbered = words.get(0).matches("\\d+");
    return words.size() % 2 == 0
        && IntStream.range(1, words.size() / 2)
            .mapToObj(i -> words.get(2 * i))
            .allMatch(key -> !keys.contains(key) && (!numbered || key.matches("\\d+")));
  }

  private void put(String key, String name) {
    names.put(key, name);
    bySmallLetters.put(key.toLowerCase(Locale.ROOT), name);
  }
}
