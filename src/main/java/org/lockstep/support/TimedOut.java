package org.lockstep.support;

/** The time that the user allowed has passed. What had finished by then is still sound. */
public final class TimedOut extends Problem {
  public TimedOut(String seconds) {
    super(Kind.RUN, null, "stopped after the --timeout of " + seconds + " s");
  }
}
