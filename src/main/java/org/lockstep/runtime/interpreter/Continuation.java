package org.lockstep.runtime.interpreter;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lockstep.language.value.RecordValue;
import org.lockstep.language.value.Value;

/**
 * The rest of a particle's execution: a frame, linked to the frames that wait for its result. It
 * never changes once a {@link Machine} has returned it, so clones share it and copy nothing.
 */
public abstract class Continuation {

  /** Comparing stops here, so that it costs little in a deep recursion. */
  private static final int MOST_COMPARED = 32;

  /**
   * The field of a program's own result, where that comes with its inputs. No program can name it.
   */
  static final String RESULT = "\0";

  /** Written only by the machine that made this frame, before anyone else can see it. */
  @Nullable Continuation next;

  int depth;

  protected Continuation() {}

  /** Runs this frame alone. Returns its result, or null if the stack is unwinding. */
  protected abstract @Nullable Value resume(Machine machine, Value value);

  /** The function whose frame this is, or null if it waits at no instruction. */
  protected @Nullable Closure closure() {
    return null;
  }

  /** The instruction at which it waits. */
  protected int place() {
    return 0;
  }

  /** Whether a frame of the same class is sure to hold the same values. */
  protected boolean holdsSame(Continuation frame) {
    return false;
  }

  /** Whether it is sure to do what the other does. False may only mean that it is hard to tell. */
  @SuppressWarnings("ReferenceEquality")
  public final boolean isSameAs(Continuation other) {
    Continuation mine = this;
    Continuation theirs = other;
    for (int compared = 0; mine != theirs; compared++) {
      if (mine == null
          || theirs == null
          || compared == MOST_COMPARED
          || mine.getClass() != theirs.getClass()
          || !mine.holdsSame(theirs)) {
        return false;
      }
      mine = mine.next;
      theirs = theirs.next;
    }
    return true;
  }

  /** For frames to compare what they hold. It does not look inside lists, records or functions. */
  @SuppressWarnings("ReferenceEquality")
  public static boolean sameObject(@Nullable Object a, @Nullable Object b) {
    return a == b || (a instanceof Value.Num number && number.equals(b));
  }

  /** A particle of weight zero. */
  public static Continuation dead() {
    return Halted.DEAD;
  }

  public final boolean isFinished() {
    return this instanceof Halted halted && halted.result != null;
  }

  /** Whether its weight reached {@code -inf}, so that advancing it changes nothing. */
  public final boolean isDead() {
    return this == Halted.DEAD;
  }

  /** The program's value. */
  public final Value result() {
    Value end = end();
    return end instanceof RecordValue fields
        ? Objects.requireNonNullElse(fields.get(RESULT), end)
        : end;
  }

  /** The values that a finished program gave to the inputs that have priors. */
  public final Map<String, Value> inputs() {
    Map<String, Value> inputs = new HashMap<>();
    if (end() instanceof RecordValue fields && fields.get(RESULT) != null) {
      IntStream.range(1, fields.names().size())
          .forEach(i -> inputs.put(fields.names().get(i), fields.get(i)));
    }
    return inputs;
  }

  private Value end() {
    if (this instanceof Halted halted && halted.result != null) {
      return halted.result;
    }
    throw new IllegalStateException("the particle has not finished");
  }

  static final class Halted extends Continuation {
    static final Continuation DEAD = new Halted(null);

    private final @Nullable Value result;

    Halted(@Nullable Value result) {
      this.result = result;
    }

    @Override
    protected @Nullable Value resume(Machine machine, Value value) {
      if (result == null) {
        throw new IllegalStateException("a dead particle cannot be advanced");
      }
      return result;
    }
  }

  /** A call that has not begun. */
  static final class Entry extends Continuation {
    private final Closure closure;
    private final @Nullable CallContext context;
    private final Value[] arguments;

    Entry(Closure closure, @Nullable CallContext context, Value[] arguments) {
      this.closure = closure;
      this.context = context;
      this.arguments = arguments;
    }

    @Override
    protected @Nullable Value resume(Machine machine, Value value) {
      return closure.procedure.code().call(machine, closure, context, 0, arguments);
    }
  }
}
