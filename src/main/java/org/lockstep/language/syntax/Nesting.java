package org.lockstep.language.syntax;

import java.util.function.Supplier;
import org.lockstep.support.Position;
import org.lockstep.support.Problem;

/** Bounds how deep a program nests, and with that the stack that every later pass needs. */
final class Nesting {
  private static final int LIMIT =
      Math.min(Integer.getInteger("lockstep.max-nesting", 20_000), 100_000);

  private int depth;

  <T> T deeper(Position position, Supplier<T> inside) {
    if (++depth > LIMIT) {
      throw Problem.input(
          position,
          "the program nests more than "
              + LIMIT
              + " levels deep; name some of its parts, or raise -Dlockstep.max-nesting in"
              + " JAVA_OPTS");
    }
    T result = inside.get();
    depth--;
    return result;
  }
}
