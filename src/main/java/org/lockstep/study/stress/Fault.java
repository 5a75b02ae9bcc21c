package org.lockstep.study.stress;

/** The ways in which a run is disturbed. */
enum Fault {
  /** A report is held back, so that others can overtake it. */
  DELAYED("delayed", "delayed", 1),
  /** A report is sent twice. */
  DUPLICATED("duplicated", "duplicated", 2),
  /** A report of an earlier round is sent again. */
  STALE("stale", "stale", 2),
  /** A new actor dies before it has done anything. */
  KILLED_AT_START("killedAtStart", "killed at start", 1),
  /** An actor dies after its work and before its report. */
  KILLED_IN_STEP("killedInStep", "killed in step", 1);

  /** Its name in JSON. */
  final String field;

  final String label;

  /** It strikes every run that has this many rounds. */
  final int leastRounds;

  Fault(String field, String label, int leastRounds) {
    this.field = field;
    this.label = label;
    this.leastRounds = leastRounds;
  }
}
