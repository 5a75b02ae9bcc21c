package org.lockstep.inference.actors;

import java.util.Locale;

/** How particles are laid out over actors. The choice never changes a result. */
public enum Engine {
  /** One actor per particle. */
  ACTORS(1500),
  /** One actor per thread, working through blocks of particles. */
  BATCHED(80);

  /** Roughly the heap that a particle needs before its model holds anything. */
  final int bytesPerParticle;

  Engine(int bytesPerParticle) {
    this.bytesPerParticle = bytesPerParticle;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
