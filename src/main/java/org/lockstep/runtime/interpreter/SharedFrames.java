package org.lockstep.runtime.interpreter;

import org.jspecify.annotations.Nullable;

/**
 * Lets particles that pause in the same state share their frames. Relatives run one after another,
 * and often differ in nothing but their weight or their innermost frames. Shared frames stay in the
 * processor's cache, and leave the collector little to copy.
 */
final class SharedFrames {
  private static final int DEPTHS = 64;
  private static final int FULL_CREDIT = 256;
  private static final int PRICE_OF_A_MISS = 4;

  /**
   * Looking costs more than it saves unless most frames are shared, so it then stops for so many.
   */
  private static final int REST = 1 << 13;

  /** The last frame that was kept at each depth, modulo {@link #DEPTHS}. */
  private final @Nullable Continuation[] latest = new Continuation[DEPTHS];

  /** Rises with each frame that is shared, and falls faster with each that is not. */
  private int credit = FULL_CREDIT;

  /** Gives an earlier frame that is sure to do what this one does, or else this one. */
  @SuppressWarnings("ReferenceEquality")
  Continuation share(Continuation frame) {
    if (credit < 0) {
      credit = credit == -1 ? FULL_CREDIT : credit + 1;
      return frame;
    }
    int index = frame.depth & (DEPTHS - 1);
    Continuation twin = latest[index];
    if (twin != null
        && twin.next == frame.next
        && twin.getClass() == frame.getClass()
        && twin.holdsSame(frame)) {
      credit = Math.min(FULL_CREDIT, credit + 1);
      return twin;
    }
    credit = credit < PRICE_OF_A_MISS ? -REST : credit - PRICE_OF_A_MISS;
    latest[index] = frame;
    return frame;
  }
}
