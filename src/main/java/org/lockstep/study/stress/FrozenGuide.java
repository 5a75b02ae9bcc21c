package org.lockstep.study.stress;

import java.util.function.Function;
import org.lockstep.inference.smc.Guide;
import org.lockstep.language.distribution.RandomStream;

/** Another guide's draws, with their correction shared out over so many barriers. */
record FrozenGuide(Function<RandomStream, Start> draws, int barriers) implements Guide {
  @Override
  public Start draw(RandomStream random) {
    return draws.apply(random);
  }

  @Override
  public boolean isPilot() {
    return false;
  }
}
