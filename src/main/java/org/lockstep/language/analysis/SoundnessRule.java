package org.lockstep.language.analysis;

/** The soundness rules that the paper's analysis lacks. Only tests switch any off. */
enum SoundnessRule {
  /** An {@code if} on a random condition has a random result. */
  RANDOM_BRANCH_RESULT,
  /** Calling a function that was chosen at random is a random branch, with a random result. */
  RANDOM_CALLEE,
  /** Primitives pass randomness from arguments to result. */
  PRIMITIVES,
  /** What is taken out of a randomly chosen structure, or at a random index, is random. */
  PROJECTION
}
