package org.lockstep.language.value;

/** Where an operation counts what it is about to do, so that the step limit covers it. */
public interface Work {
  /** Counts nothing. */
  Work FREE = items -> {};

  /** List items that cost about as much as a call. */
  int ITEMS_PER_STEP = 4;

  /** Counts so many items copied, compared or multiplied. May throw if the limit is passed. */
  void count(long items);
}
