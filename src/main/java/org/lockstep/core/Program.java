package org.lockstep.core;

import java.util.List;
import org.lockstep.source.Source;

/**
 * A whole program, with its imports spliced into the top-level block.
 *
 * @param sources the user's file first, then every file that it imports
 * @param inputs in the order in which they are evaluated; their names are distinct
 */
public record Program(
    List<Source> sources,
    Term.Block body,
    List<Term.Input> inputs,
    int labelCount,
    int variableCount) {

  public Source source() {
    return sources.get(0);
  }
}
