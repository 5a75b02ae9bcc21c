package org.lockstep.inference.actors;

import java.lang.ref.SoftReference;
import org.jspecify.annotations.Nullable;

/**
 * Memory that the JVM takes back just before it would run out. Runs then stop while there is still
 * room to report, and no actor meets the error.
 */
final class HeapReserve {
  static final HeapReserve NONE = new HeapReserve(null);
  private static final long MOST_BYTES = 64 << 20;

  private final @Nullable SoftReference<byte[]> bytes;

  private HeapReserve(@Nullable SoftReference<byte[]> bytes) {
    this.bytes = bytes;
  }

  /** This one if it is whole, or else a new one. */
  HeapReserve renewed() {
    return bytes != null && !isSpent()
        ? this
        : new HeapReserve(
            new SoftReference<>(
                new byte[(int) Math.min(MOST_BYTES, Runtime.getRuntime().maxMemory() / 6)]));
  }

  /** Asking counts as a use, which keeps the collector from taking it early. */
  boolean isSpent() {
    return bytes != null && bytes.get() == null;
  }
}
