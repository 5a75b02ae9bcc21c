package org.lockstep.runtime.interpreter;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lockstep.language.distribution.Distribution;
import org.lockstep.language.distribution.RandomStream;
import org.lockstep.language.term.Extension;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.ValueException;
import org.lockstep.runtime.ir.Instruction;
import org.lockstep.runtime.ir.Operation;
import org.lockstep.support.LimitReached;
import org.lockstep.support.Position;
import org.lockstep.support.Problem;

/**
 * Advances particles, one at a time, from one pause to the next. One thread uses it at a time, for
 * any particle of any run. The methods after {@link #lastWeightSite()} are for running code.
 */
public final class Machine implements Operation.Effects {
  /** The site of a particle that has finished. */
  public static final int END = -1;

  /** How deep calls nest on the JVM's stack, in units of roughly 200 bytes. */
  public static final int STACK_BUDGET = 600;

  /** What one advance prints beyond this many lines is dropped. */
  public static final int MOST_PRINTED = 100;

  private static final int FRAMES_AT_EACH_END = 1000;

  private enum Unwinding {
    TO_PAUSE,
    TO_DIE,
    TO_GO_DEEPER
  }

  private final RandomStream random = new RandomStream(0);
  private final SharedFrames sharedFrames = new SharedFrames();
  private final StepLimiter stepLimiter;
  private final double fineness;

  /** Steps left before the step limiter is asked for more. */
  private int fuel;

  private double returned;
  private double logWeight;
  private int site;
  private int lastWeightSite;
  private boolean sampled;
  private @Nullable Value @Nullable [] supplied;
  private List<Extension.Call> approximations = List.of();

  private List<PrintCall> printed = List.of();

  /** The draw at which the last advance paused, under a plan that pauses at draws. */
  private @Nullable Distribution offered;

  private boolean offerIsAligned;
  private int openFixes;
  private boolean skipsSolvers;

  private Unwinding unwinding = Unwinding.TO_PAUSE;
  private @Nullable Continuation newest;

  /** While an error unwinds the stack: the frames that it has left, innermost first. */
  private final List<ErrorDiagnosis.Frame> blamed = new ArrayList<>();

  /** The last advance, if it drew nothing: any clone would repeat it, so they share its outcome. */
  private @Nullable Continuation repeatableFrom;

  private @Nullable Continuation repeatableTo;

  /** The last start of a program, and where its {@link Preamble} led. */
  private @Nullable Continuation start;

  private @Nullable Continuation afterPreamble;
  private List<Extension.Call> preambleApproximations = List.of();

  private List<PrintCall> preamblePrinted = List.of();

  public Machine(Limits limits, BooleanSupplier cancelled) {
    this.stepLimiter = new StepLimiter(limits, cancelled);
    this.fineness = limits.fineness();
  }

  /**
   * Runs a particle until it pauses, finishes or dies, drawing from the stream with the given key.
   *
   * @throws Problem if the model fails or passes a limit
   * @throws java.util.concurrent.CancellationException if the run was cancelled
   */
  public Continuation advance(Continuation particle, long streamKey) {
    if (particle == repeatableFrom && repeatableTo != null) {
      return repeatableTo;
    }
    Continuation next = proceed(particle, Value.Unit.UNIT, streamKey, true);
    if (!sampled) {
      repeatableFrom = particle;
      repeatableTo = next;
    }
    return next;
  }

  /** As {@link #advance}, with a guide's values for some inputs, by their index in the program. */
  public Continuation advance(Continuation particle, long streamKey, @Nullable Value[] inputs) {
    supplied = inputs;
    try {
      return advance(particle, streamKey);
    } finally {
      supplied = null;
    }
  }

  /**
   * Under a plan that pauses at draws: gives a draw its value, and runs to the next. It throws as
   * {@link #advance} does.
   */
  public DrawPoint resume(DrawPoint from, Value value) {
    offered = null;
    openFixes = from.openFixes();
    Continuation next = proceed(from.continuation(), value, 0, false);
    if (stepLimiter.isTooDeep(next.depth)) {
      stepLimiter.finish();
    }
    return new DrawPoint(
        next,
        offered,
        site,
        offered != null && offerIsAligned,
        openFixes,
        logWeight,
        approximations,
        printed);
  }

  /** From now on it runs a model without the likelihoods that solvers compute. */
  public void skipSolvers() {
    skipsSolvers = true;
  }

  @Override
  public boolean skipsSolvers() {
    return skipsSolvers;
  }

  /** Calls a function of one argument. Returns null if it draws or weighs. */
  @Nullable Value call(Closure function, Value argument) {
    Continuation done =
        proceed(
            new Continuation.Entry(function, null, new Value[] {argument}),
            Value.Unit.UNIT,
            0,
            false);
    return done.isFinished() && !sampled && lastWeightSite == END ? done.result() : null;
  }

  private Continuation proceed(Continuation particle, Value value, long streamKey, boolean shares) {
    if (repeatableFrom != null) {
      repeatableFrom = null;
      repeatableTo = null;
    }
    random.reset(streamKey);
    fuel = stepLimiter.start();
    logWeight = particle.isDead() ? Double.NEGATIVE_INFINITY : 0;
    lastWeightSite = END;
    sampled = false;
    if (!approximations.isEmpty()) {
      approximations = List.of();
    }
    if (!printed.isEmpty()) {
      printed = List.of();
    }
    Continuation next;
    try {
      next =
          particle instanceof Continuation.Halted ? finish(particle) : run(particle, value, shares);
    } catch (RuntimeException | OutOfMemoryError failure) {
      throw explain(failure);
    }
    stepLimiter.finish();
    return next;
  }

  /** The trampoline: resumes one frame at a time, each on an empty JVM stack. */
  private Continuation run(Continuation particle, Value given, boolean shares) {
    Continuation frame = particle;
    if (particle == start && afterPreamble != null) {
      frame = afterPreamble;
      approximations = preambleApproximations;
      printed = preamblePrinted;
    }
    Value value = given;
    while (true) {
      Continuation rest = frame.next;
      try {
        value = boxed(frame.resume(this, value));
      } catch (RuntimeException failure) {
        blameAll(rest);
        throw failure;
      }
      if (value == null) {
        site = lastWeightSite;
        if (isDying()) {
          return Continuation.Halted.DEAD;
        }
        rest = stackOnto(rest, shares && unwinding == Unwinding.TO_PAUSE);
        if (unwinding == Unwinding.TO_PAUSE) {
          if (site != Preamble.END) {
            return rest;
          }
          sharePreamble(particle, rest);
        } else if (stepLimiter.isTooDeep(rest.depth)) {
          fuel = 0;
        }
        value = Value.Unit.UNIT;
      } else if (rest == null) {
        return finish(new Continuation.Halted(value));
      }
      frame = rest;
    }
  }

  /** The step count begins again, so that it does not matter which particle did the work. */
  private void sharePreamble(Continuation from, Continuation to) {
    stepLimiter.finish();
    fuel = stepLimiter.start();
    lastWeightSite = END;
    start = from;
    afterPreamble = to;
    preambleApproximations = approximations;
    preamblePrinted = printed;
  }

  private Continuation finish(Continuation halted) {
    site = END;
    return halted;
  }

  /**
   * Saved frames arrive innermost first, so they are reversed onto the frames that already wait.
   */
  private Continuation stackOnto(@Nullable Continuation waiting, boolean shares) {
    Continuation top = waiting;
    Continuation frame = newest;
    newest = null;
    while (frame != null) {
      Continuation inner = frame.next;
      frame.next = top;
      frame.depth = top == null ? 1 : top.depth + 1;
      top = shares ? sharedFrames.share(frame) : frame;
      frame = inner;
    }
    if (top == null) {
      throw new IllegalStateException("unwound without a frame");
    }
    return top;
  }

  private void blameAll(@Nullable Continuation waiting) {
    // Of a deep recursion, the two ends say enough.
    for (Continuation frame = waiting; frame != null; frame = frame.next) {
      Closure closure = frame.closure();
      if (closure != null
          && (blamed.size() < FRAMES_AT_EACH_END || frame.depth <= FRAMES_AT_EACH_END)) {
        blame(closure, frame.place());
      }
    }
  }

  private RuntimeException explain(Throwable failure) {
    newest = null;
    List<ErrorDiagnosis.Frame> stack = List.copyOf(blamed);
    blamed.clear();
    Position position =
        !stack.isEmpty() && stack.get(0).instruction() instanceof Instruction.Located located
            ? located.position()
            : null;
    Problem problem;
    Value culprit = null;
    if (failure instanceof ValueException refusal) {
      String detail = String.valueOf(refusal.getMessage());
      problem =
          refusal.isOverflow()
              ? LimitReached.overflow(position, detail)
              : Problem.run(position, detail);
      culprit = refusal.culprit();
    } else if (failure instanceof LimitReached reached) {
      problem = reached.position() == null ? new LimitReached(position, reached.detail()) : reached;
    } else {
      return failure instanceof RuntimeException other ? other : stepLimiter.outOfMemory(position);
    }
    return stack.isEmpty()
        ? problem
        : stack.get(0).closure().procedure.diagnosis.explain(problem, culprit, stack);
  }

  /** Throws if the run was cancelled. For callers that make many short advances in a row. */
  public void checkCancelled() {
    stepLimiter.checkCancelled();
  }

  /** How many steps the last advance took, apart from the shared preamble. */
  public long steps() {
    return stepLimiter.handedOut() - fuel;
  }

  /** Whether the last advance used any randomness. */
  public boolean drew() {
    return sampled;
  }

  /** The calls with a numerical error that the last advance made. */
  public List<Extension.Call> approximations() {
    return approximations;
  }

  /** What the last advance printed, even if it then failed. */
  public List<PrintCall> printed() {
    return printed;
  }

  /** For a move of many advances: says which of their lines count as its own. */
  public void keepPrinted(List<PrintCall> lines) {
    repeatableFrom = null;
    printed = lines;
  }

  /** What the last advance added to the particle's log weight. */
  public double logWeight() {
    return logWeight;
  }

  /** The label of the weight at which the last advance paused or died, or {@link #END}. */
  public int site() {
    return site;
  }

  /** The label of the last weight that the last advance met, or {@link #END} if it met none. */
  public int lastWeightSite() {
    return lastWeightSite;
  }

  @Override
  public RandomStream random() {
    sampled = true;
    return random;
  }

  @Override
  public void count(long items) {
    long left = fuel - items / ITEMS_PER_STEP;
    // A small debt waits for the next call, whose error can name the function that loops.
    if (left < -stepLimiter.credit()) {
      stepLimiter.charge(-left);
      left = 0;
    }
    fuel = (int) left;
  }

  @Override
  public void print(Position position, Value value) {
    count(ITEMS_PER_STEP);
    if (printed.size() < MOST_PRINTED) {
      printed = Stream.concat(printed.stream(), Stream.of(new PrintCall(position, value))).toList();
    }
  }

  @Override
  public void remember(Extension.Call call) {
    approximations = Stream.concat(approximations.stream(), Stream.of(call)).toList();
  }

  @Override
  public @Nullable Value supplied(int input) {
    Value value = supplied == null ? null : supplied[input];
    sampled |= value != null;
    return value;
  }

  @Override
  public void spend(long steps) {
    stepLimiter.charge(steps);
  }

  @Override
  public double fineness() {
    return fineness;
  }

  @Override
  public void countFix(int change) {
    openFixes += change;
  }

  /** Asks for the value of a draw. The stack must then unwind. */
  public void offer(Value distribution, int drawSite, boolean aligned) {
    offered = Distribution.from(this, distribution);
    offerIsAligned = aligned;
    lastWeightSite = drawSite;
    unwinding = Unwinding.TO_PAUSE;
  }

  /** Counts a call. */
  public void step(Procedure procedure, int depth) {
    if (--fuel < 0) {
      fuel = stepLimiter.refuel(-fuel, procedure.routine, depth);
    }
  }

  /** Counts a call that soon returns. If that overdraws the ration, the next {@link #step} pays. */
  public void briefStep() {
    fuel--;
  }

  /** Adds to the weight. Returns true if the stack must unwind, to pause or because it is dead. */
  public boolean weigh(double increment, int weightSite, boolean pause) {
    double total = logWeight + increment;
    logWeight = total;
    lastWeightSite = weightSite;
    if (!(Math.abs(total) < Double.POSITIVE_INFINITY)) {
      return die(increment);
    }
    if (pause && unwinding != Unwinding.TO_PAUSE) {
      unwinding = Unwinding.TO_PAUSE;
    }
    return pause;
  }

  private boolean die(double increment) {
    if (logWeight != Double.NEGATIVE_INFINITY) {
      throw new ValueException(
          Double.isFinite(increment)
              ? "the log weights add up to more than a number can hold"
              : "the log weight is "
                  + (increment > 0 ? "+inf" : "NaN")
                  + "; it must be a number or -inf");
    }
    unwinding = Unwinding.TO_DIE;
    return true;
  }

  /** Whether the stack is unwinding for good, so that no frame need be saved. */
  public boolean isDying() {
    return unwinding == Unwinding.TO_DIE;
  }

  /** Returns an {@link Unboxed} pair from a call. */
  public Value give(Value reference, double number) {
    returned = number;
    return reference;
  }

  /** The double of the pair that the last call returned. */
  public double returned() {
    return returned;
  }

  /** A call's result as a value of the language, or null if the stack is unwinding. */
  @Nullable Value boxed(@Nullable Value result) {
    return result == null ? null : Unboxed.boxed(result, returned);
  }

  /** Takes the next frame of an unwinding stack. Returns null, for the caller to return. */
  public @Nullable Value save(Continuation frame) {
    if (!isDying()) {
      frame.next = newest;
      newest = frame;
    }
    return null;
  }

  /** Unwinds the stack, to make this call from the trampoline instead. */
  public @Nullable Value postpone(
      Closure closure, @Nullable CallContext context, Value[] arguments) {
    unwinding = Unwinding.TO_GO_DEEPER;
    return save(new Continuation.Entry(closure, context, arguments));
  }

  /** Notes which instruction threw, and then each call that the error passes on its way out. */
  public void blame(Closure closure, int place) {
    blamed.add(new ErrorDiagnosis.Frame(closure, place));
  }
}
