package org.lockstep.api;

import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.lockstep.support.Problem;

/**
 * An error in a model, its data or its options, or a failed run. The message is meant for users:
 * where it can, it starts with {@code file:line:column} and shows the place.
 */
public final class LockstepException extends RuntimeException {
  private final boolean badInput;
  private final transient @Nullable Result partial;

  LockstepException(Problem problem) {
    this(problem, null);
  }

  LockstepException(Problem problem, @Nullable Result partial) {
    super(problem.getMessage());
    this.partial = partial;
    badInput = problem.kind() == Problem.Kind.INPUT;
  }

  /** Whether the fault was found before the model ran, such as a syntax error or a bad file. */
  public boolean isBadInput() {
    return badInput;
  }

  /** After a timeout, the result of the replicates that had finished, if any had. */
  public Optional<Result> partialResult() {
    return Optional.ofNullable(partial);
  }

  static <T> T translating(Supplier<T> action) {
    try {
      return action.get();
    } catch (Problem problem) {
      throw new LockstepException(problem);
    }
  }
}
