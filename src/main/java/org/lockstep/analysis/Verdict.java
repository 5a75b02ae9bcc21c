package org.lockstep.analysis;

import java.util.List;
import org.lockstep.source.Position;

/**
 * What the analysis says of one weight.
 *
 * @param reason the chain that makes it dynamic; empty if it is aligned
 * @param alignedCalls for a mixed weight, the calls of its function under which it pauses
 * @param dynamicCalls for a mixed weight, those under which it does not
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
