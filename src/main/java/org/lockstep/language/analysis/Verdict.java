package org.lockstep.language.analysis;

import java.util.List;
import org.lockstep.support.Position;

/**
 * What the analysis says of one weight or sample.
 *
 * @param reason the chain that makes it dynamic; empty if it is aligned
 * @param alignedCalls for a mixed one, the calls of its function under which it is aligned
 * @param dynamicCalls for a mixed one, those under which it is not
 */
public record Verdict(
    Position position,
    Kind kind,
    String reason,
    List<Position> alignedCalls,
    List<Position> dynamicCalls) {
  public enum Kind {
    ALIGNED,
    DYNAMIC,
    MIXED
  }
}
