package org.lockstep.inference.tempering;

import java.util.List;
import org.lockstep.inference.metropolis.Execution;

/** A trial run that has gone from the prior to the posterior. It takes no part in an estimate. */
public interface Pilot {
  /** Equally weighted executions. None if it failed. */
  List<Execution> states();

  /** A rough value. */
  double logEvidence();

  /** About the standard error of that. */
  double error();

  /** How often it has run the program, in whole or in part. */
  long runs();
}
