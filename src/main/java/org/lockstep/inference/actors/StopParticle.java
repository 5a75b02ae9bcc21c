package org.lockstep.inference.actors;

/** Tells a particle without offspring to stop. That costs less than its parent stopping it. */
public enum StopParticle implements Particle.Command {
  NO_OFFSPRING
}
