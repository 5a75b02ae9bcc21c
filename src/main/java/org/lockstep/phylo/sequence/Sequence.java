package org.lockstep.phylo.sequence;

import org.lockstep.support.Line;
import org.lockstep.support.Position;
import org.lockstep.support.Problem;
import org.lockstep.support.Words;

/** One row of an alignment, while it is being read. */
final class Sequence {
  private static final String SIGNS = "-?*.~!";

  final String name;
  final Position position;
  final StringBuilder sites = new StringBuilder();

  Sequence(String name, Position position) {
    if (name.isEmpty()) {
      throw Problem.input(position, "this sequence has no name");
    }
    this.name = name;
    this.position = position;
  }

  /** Adds the sites of a line, from one of its columns on. */
  void add(Line line, int from) {
    for (int i = from; i < line.text().length(); i++) {
      char c = line.text().charAt(i);
      if (!Character.isWhitespace(c) && !Character.isSpaceChar(c)) {
        add(c, line.at(i));
      }
    }
  }

  void add(char site, Position at) {
    if (site > 'z' ? site != '~' : !Character.isLetterOrDigit(site) && SIGNS.indexOf(site) < 0) {
      throw Problem.input(at, "'" + site + "' cannot be a site of sequence '" + name + "'");
    }
    sites.append(Character.toUpperCase(site));
  }

  Problem wrongLength(int found, int declared) {
    return Problem.input(
        position,
        "sequence '"
            + name
            + "' has "
            + Words.count(found, "site")
            + ", but the file declares "
            + declared);
  }
}
