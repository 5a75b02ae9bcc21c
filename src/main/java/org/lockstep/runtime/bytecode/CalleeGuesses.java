package org.lockstep.runtime.bytecode;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.lockstep.runtime.ir.Instruction;
import org.lockstep.runtime.ir.Operand;
import org.lockstep.runtime.ir.Operation;
import org.lockstep.runtime.ir.Routine;

/**
 * Guesses which routine a call will run, by following functions through variables, arguments,
 * results and records' fields. Generated code checks each guess, so a wrong one costs only time.
 */
final class CalleeGuesses {
  private static final int NONE = -1;
  private static final int MANY = -2;

  /** Each pass carries a function at least one call further. */
  private static final int MOST_PASSES = 12;

  private record Capture(int routine, int index) {}

  private final List<Routine> routines;
  private final int[][] registers;
  private final Map<Integer, Integer> results = new HashMap<>();
  private final Map<Capture, Integer> captures = new HashMap<>();
  private final Map<String, Integer> fields = new HashMap<>();

  /** A function that nothing calls must not spoil the guesses with its arguments. */
  private final BitSet called = new BitSet();

  private boolean changed = true;

  CalleeGuesses(List<Routine> routines) {
    this.routines = routines;
    registers = new int[routines.size()][];
    for (int i = 0; i < registers.length; i++) {
      registers[i] = new int[routines.get(i).registers()];
      Arrays.fill(registers[i], NONE);
    }
    called.set(0);
    for (int pass = 0; pass < MOST_PASSES && changed; pass++) {
      changed = false;
      for (int routine = 0; routine >= 0; routine = called.nextSetBit(routine + 1)) {
        for (Instruction instruction : routines.get(routine).code()) {
          follow(routine, instruction);
        }
      }
    }
  }

  /** The routine that a call in {@code caller} is sure or likely to run, or else UNKNOWN. */
  int of(int caller, Instruction.Call call) {
    if (call.known() != Instruction.Call.UNKNOWN) {
      return call.known();
    }
    int guess = in(caller, call.callee());
    return guess >= 0 && routines.get(guess).arity() == call.arguments().size()
        ? guess
        : Instruction.Call.UNKNOWN;
  }

  private int in(int routine, Operand operand) {
    if (operand instanceof Operand.Register register) {
      return registers[routine][register.index()];
    } else if (operand instanceof Operand.Captured captured) {
      return captures.getOrDefault(new Capture(routine, captured.index()), NONE);
    }
    return operand instanceof Operand.Self ? routine : NONE;
  }

  private void follow(int routine, Instruction instruction) {
    if (instruction instanceof Instruction.Call call) {
      call(routine, call);
    } else if (instruction instanceof Instruction.Compute compute) {
      compute(routine, compute);
    } else if (instruction instanceof Instruction.Move move) {
      flow(routine, move.target(), in(routine, move.source()));
    } else if (instruction instanceof Instruction.Return exit) {
      flow(results, routine, in(routine, exit.result()));
    } else if (instruction instanceof Instruction.MakeClosures make) {
      for (int i = 0; i < make.targets().size(); i++) {
        int inner = make.routines().get(i);
        flow(routine, make.targets().get(i), inner);
        List<Operand> captured = make.captures().get(i);
        for (int j = 0; j < captured.size(); j++) {
          flow(captures, new Capture(inner, j), in(routine, captured.get(j)));
        }
      }
    }
  }

  private void call(int routine, Instruction.Call call) {
    int callee = of(routine, call);
    if (callee == Instruction.Call.UNKNOWN) {
      return;
    }
    changed |= !called.get(callee);
    called.set(callee);
    for (int i = 0; i < call.arguments().size(); i++) {
      flow(callee, i, in(routine, call.arguments().get(i)));
    }
    if (call.tail()) {
      flow(results, routine, results.getOrDefault(callee, NONE));
    } else {
      flow(routine, call.target(), results.getOrDefault(callee, NONE));
    }
  }

  private void compute(int routine, Instruction.Compute compute) {
    if (compute.operation() instanceof Operation.Field field) {
      flow(routine, compute.target(), fields.getOrDefault(field.name(), NONE));
    } else if (compute.operation() instanceof Operation.MakeRecord make) {
      for (int i = 0; i < compute.operands().size(); i++) {
        flow(fields, make.shape().names().get(i), in(routine, compute.operands().get(i)));
      }
    }
  }

  private void flow(int routine, int register, int function) {
    registers[routine][register] = join(registers[routine][register], function);
  }

  private <K> void flow(Map<K, Integer> into, K key, int function) {
    if (function != NONE) {
      into.put(key, join(into.getOrDefault(key, NONE), function));
    }
  }

  private int join(int old, int function) {
    int joined = function == NONE || function == old ? old : old == NONE ? function : MANY;
    changed |= joined != old;
    return joined;
  }
}
