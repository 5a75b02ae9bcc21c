package org.lockstep.study.stress;

/** What a method must be seen to do, for a scenario to count as a test of it. */
enum RequiredEvent {
  RETRIED("retried", "the alive filter never tried a particle again"),
  CARRIED("carried", "no barrier carried its weights on; lower essThreshold"),
  RESAMPLED("resampled", "no barrier resampled; raise essThreshold, or take uneven weights"),
  GUIDED("guided", "no particle drew its input from a fitted guide"),
  TEMPERED("tempered", "tempering reached the posterior in one step; take uneven weights");

  final String label;
  final String ifNever;

  RequiredEvent(String label, String ifNever) {
    this.label = label;
    this.ifNever = ifNever;
  }
}
