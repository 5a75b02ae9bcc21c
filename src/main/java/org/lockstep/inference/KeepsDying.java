package org.lockstep.inference;

import java.util.Locale;
import org.lockstep.source.Position;
import org.lockstep.source.Problem;

/** The alive filter reached its cap on attempts. */
public final class KeepsDying extends Problem {
  KeepsDying(Position position, int attempts) {
    super(
        Kind.RUN,
        position,
        String.format(
            Locale.ROOT,
            "particles keep dying here: the alive filter made %,d attempts in a row and none lived. Check that the model can produce the data, or raise --max-attempts",
            attempts));
  }
}
