package org.lockstep.language.analysis;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lockstep.support.Position;

/** Why code is dynamic: a chain of steps from a {@code sample}, newest first. */
record DynamicCause(@Nullable DynamicCause earlier, String what, Position position) {
  private static final int STEPS_AT_EACH_END = 4;

  static DynamicCause branch(Position sample, String branch, Position at) {
    return new DynamicCause(new DynamicCause(null, "the sample", sample), branch, at);
  }

  /** The steps in order, with the middle of a long chain left out. */
  String explain() {
    List<DynamicCause> chain = new ArrayList<>();
    for (DynamicCause cause = this; cause != null; cause = cause.earlier) {
      chain.add(cause);
    }
    Collections.reverse(chain);
    List<String> steps = new ArrayList<>();
    for (int i = 0; i < chain.size(); i++) {
      if (i < STEPS_AT_EACH_END || i >= chain.size() - STEPS_AT_EACH_END) {
        steps.add(chain.get(i).what + " at " + chain.get(i).position.within(position.source()));
      } else if (i == STEPS_AT_EACH_END) {
        steps.add("...");
      }
    }
    return String.join(" -> ", steps);
  }
}
