package org.lockstep.runtime.bytecode;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.lockstep.language.distribution.Distribution;
import org.lockstep.runtime.ir.Instruction;
import org.lockstep.runtime.ir.Operand;
import org.lockstep.runtime.ir.Operation;
import org.lockstep.runtime.ir.Routine;

/**
 * The kind of each register of a routine, and which registers each pause must save.
 *
 * <p>A parameter that is used as a number is guessed to be one. A call that passes something else
 * is run by the interpreter, so a wrong guess costs time and changes no result.
 */
final class RegisterLayout {
  /** The JIT compiler ignores methods above 8,000 bytes. */
  private static final int MAX_BYTES = 7000;

  /** A JVM method takes at most 255 words of arguments. */
  private static final int MAX_SAVED = 100;

  private static final int FEW_CALLS = 16;

  final Routine routine;
  final Representation[] kinds;

  /** For a register or capture that always holds a distribution of one class, that class. */
  final Map<Operand, Class<?>> distributions = new HashMap<>();

  /**
   * How many calls one call of it can come to, itself included, or more than {@link #FEW_CALLS}.
   */
  private int calls = FEW_CALLS + 1;

  private final int index;
  private final CalleeGuesses callees;
  private final BitSet[] liveBefore;

  private RegisterLayout(int index, Routine routine, CalleeGuesses callees) {
    this.index = index;
    this.routine = routine;
    this.callees = callees;
    kinds = new Representation[routine.registers()];
    Arrays.fill(kinds, Representation.BOXED);
    liveBefore = new BitSet[routine.code().size() + 1];
    liveBefore[routine.code().size()] = new BitSet();
    for (int place = routine.code().size() - 1; place >= 0; place--) {
      liveBefore[place] = liveAfter(place);
      routine.code().get(place).targets().forEach(liveBefore[place]::clear);
      for (Operand operand : routine.code().get(place).operands()) {
        if (operand instanceof Operand.Register register
            && !routine.code().get(place).targets().contains(register.index())) {
          liveBefore[place].set(register.index());
        }
      }
    }
  }

  /** Lays out the routines that are small enough to generate code for, by their index. */
  static Map<Integer, RegisterLayout> of(List<Routine> routines) {
    Map<Integer, RegisterLayout> layouts = new TreeMap<>();
    CalleeGuesses callees = new CalleeGuesses(routines);
    for (int i = 0; i < routines.size(); i++) {
      Routine routine = routines.get(i);
      int bytes = routine.code().stream().mapToInt(RegisterLayout::estimatedBytes).sum();
      if (bytes <= MAX_BYTES && routine.arity() <= MAX_SAVED) {
        RegisterLayout layout = new RegisterLayout(i, routine, callees);
        int[] saved =
            IntStream.range(0, routine.code().size())
                .filter(layout::canUnwind)
                .map(place -> layout.saved(place).length)
                .toArray();
        if (Arrays.stream(saved).allMatch(count -> count <= MAX_SAVED)
            && bytes + 2 * Arrays.stream(saved).sum() <= MAX_BYTES) {
          layouts.put(i, layout);
        }
      }
    }
    // Two passes carry a guess through a helper or two, which is where it pays.
    for (int pass = 0; pass < 2; pass++) {
      layouts.values().forEach(layout -> layout.guessNumbers(layouts));
    }
    layouts.values().forEach(layout -> layout.countCalls(layouts));
    inferFromOutsideIn(routines, layouts);
    return layouts;
  }

  /** A routine's closures are made in one place, so what is known there holds for its captures. */
  private static void inferFromOutsideIn(
      List<Routine> routines, Map<Integer, RegisterLayout> layouts) {
    Deque<Integer> waiting = new ArrayDeque<>(List.of(0));
    while (!waiting.isEmpty()) {
      int index = waiting.pop();
      RegisterLayout outer = layouts.get(index);
      if (outer != null) {
        outer.inferResults();
      }
      for (Instruction instruction : routines.get(index).code()) {
        if (instruction instanceof Instruction.MakeClosures make) {
          waiting.addAll(make.routines());
          for (int i = 0; outer != null && i < make.routines().size(); i++) {
            RegisterLayout inner = layouts.get(make.routines().get(i));
            if (inner != null) {
              inner.capture(outer, make.captures().get(i));
            }
          }
        }
      }
    }
  }

  private void capture(RegisterLayout outer, List<Operand> captures) {
    for (int i = 0; i < captures.size(); i++) {
      Class<?> type = outer.distributions.get(captures.get(i));
      if (type != null) {
        distributions.put(new Operand.Captured(i), type);
      }
    }
  }

  private static int estimatedBytes(Instruction instruction) {
    boolean call = instruction instanceof Instruction.Call;
    return (call ? 100 : 20 + 8 * instruction.targets().size())
        + (call ? 36 : 12) * instruction.operands().size();
  }

  private BitSet liveAfter(int place) {
    BitSet live = new BitSet();
    routine.successors(place).forEach(next -> live.or(liveBefore[next]));
    return live;
  }

  private boolean canUnwind(int place) {
    Instruction instruction = routine.code().get(place);
    return instruction instanceof Instruction.Weigh
        || instruction instanceof Instruction.Draw
        || (instruction instanceof Instruction.Call call && !call.tail());
  }

  /** The registers that the rest of the routine needs when it resumes after this place. */
  int[] saved(int place) {
    BitSet live = liveAfter(place);
    routine.code().get(place).targets().forEach(live::clear);
    return live.stream().toArray();
  }

  /** The routine that a call is sure or likely to run, or else UNKNOWN. */
  int callee(Instruction.Call call) {
    return callees.of(index, call);
  }

  /**
   * Whether it is sure to return after a few calls, so that it need not check the stack or the
   * limits.
   */
  boolean isBrief() {
    return calls <= FEW_CALLS;
  }

  /** A callee that has not been counted yet may lead back here. */
  private void countCalls(Map<Integer, RegisterLayout> layouts) {
    int count = 1;
    for (Instruction instruction : routine.code()) {
      if (instruction instanceof Instruction.Call call) {
        RegisterLayout callee = layouts.get(call.known());
        count += callee == null ? FEW_CALLS : callee.calls;
      }
    }
    calls = Math.min(count, FEW_CALLS + 1);
  }

  boolean isReadAfter(int place, int register) {
    return liveAfter(place).get(register);
  }

  Representation kind(Operand operand) {
    if (operand instanceof Operand.Register register) {
      return kinds[register.index()];
    }
    return operand instanceof Operand.Literal literal
        ? Representation.of(literal.value())
        : Representation.BOXED;
  }

  /** Guesses at parameters and calls' results. Other registers get their kinds later. */
  private void guessNumbers(Map<Integer, RegisterLayout> layouts) {
    for (Instruction instruction : routine.code()) {
      List<Operand> operands = instruction.operands();
      for (int i = 0; i < operands.size(); i++) {
        if (operands.get(i) instanceof Operand.Register register
            && wantsNumber(instruction, i, layouts)) {
          kinds[register.index()] =
              register.index() < routine.arity() ? Representation.NUMBER : Representation.PAIR;
        }
      }
    }
  }

  private boolean wantsNumber(
      Instruction instruction, int operand, Map<Integer, RegisterLayout> layouts) {
    if (instruction instanceof Instruction.Call call) {
      RegisterLayout callee = layouts.get(callee(call));
      return operand > 0 && callee != null && callee.kinds[operand - 1] == Representation.NUMBER;
    } else if (instruction instanceof Instruction.Compute compute) {
      return (compute.operation() instanceof Operation.Primitive primitive
              && primitive.builtin().takesNumbers())
          || (compute.operation() instanceof Operation.MakeDistribution make
              && make.family().type() != null);
    }
    return instruction instanceof Instruction.Weigh;
  }

  private void inferResults() {
    BitSet moved = new BitSet();
    for (Instruction instruction : routine.code()) {
      if (instruction instanceof Instruction.Move move) {
        Representation source = kind(move.source());
        kinds[move.target()] = moved.get(move.target()) ? source.or(kinds[move.target()]) : source;
        moved.set(move.target());
      } else if (instruction instanceof Instruction.Compute compute) {
        kinds[compute.target()] = result(compute);
      } else if (instruction instanceof Instruction.MakeClosures
          || instruction instanceof Instruction.Draw) {
        instruction.targets().forEach(target -> kinds[target] = Representation.BOXED);
      }
    }
  }

  private Representation result(Instruction.Compute compute) {
    if (compute.operation() instanceof Operation.Primitive primitive) {
      return Representation.resultOf(primitive.builtin());
    } else if (compute.operation() instanceof Operation.MakeDistribution make
        && make.family().type() != null) {
      distributions.put(new Operand.Register(compute.target()), make.family().type());
    } else if (compute.operation() instanceof Operation.Sample) {
      Class<?> type = distributions.get(compute.operands().get(0));
      return type != null && Distribution.OfNumbers.class.isAssignableFrom(type)
          ? Representation.NUMBER
          : Representation.BOXED;
    }
    return Representation.BOXED;
  }
}
