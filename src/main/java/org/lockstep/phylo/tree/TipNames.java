package org.lockstep.phylo.tree;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.lockstep.support.Spelling;

/** Finds a tree's tips by name. Where no name is the same, spaces and underscores count alike. */
public final class TipNames {
  private final List<String> names;
  private final Map<String, Integer> places = new HashMap<>();

  public TipNames(List<String> names) {
    this.names = names;
    for (int i = 0; i < names.size(); i++) {
      places.putIfAbsent(names.get(i), i);
    }
    for (int i = 0; i < names.size(); i++) {
      places.putIfAbsent(plain(names.get(i)), i);
    }
  }

  private static String plain(String name) {
    return name.strip().replace(' ', '_');
  }

  /** The place of the first tip of that name, or -1. */
  public int find(String name) {
    Integer place = places.get(name);
    return place != null ? place : places.getOrDefault(plain(name), -1);
  }

  /** The end of a message about a name that it lacks. */
  public String lacks(String name) {
    return "the tree has no tip '" + name + "'" + Spelling.hint(name, names);
  }
}
