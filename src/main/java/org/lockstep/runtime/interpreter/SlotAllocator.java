package org.lockstep.runtime.interpreter;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import org.lockstep.runtime.ir.Instruction;
import org.lockstep.runtime.ir.Operand;
import org.lockstep.runtime.ir.Routine;

/**
 * Packs a routine's registers into few slots, so that a pause in a long program copies little.
 * Jumps only go forwards, so a slot is free after the last instruction that mentions its register.
 */
final class SlotAllocator {
  private final int[] slotOf;
  private int count;

  SlotAllocator(Routine routine) {
    List<Instruction> code = routine.code();
    int[] lastMention = new int[routine.registers()];
    for (int place = 0; place < code.size(); place++) {
      for (int register : mentioned(code.get(place))) {
        lastMention[register] = place;
      }
    }
    slotOf = new int[routine.registers()];
    Arrays.setAll(slotOf, register -> register < routine.arity() ? register : -1);
    count = routine.arity();
    Deque<Integer> free = new ArrayDeque<>();
    for (int place = 0; place < code.size(); place++) {
      for (int target : code.get(place).targets()) {
        if (slotOf[target] < 0) {
          slotOf[target] = free.isEmpty() ? count++ : free.pop();
        }
      }
      for (int register : mentioned(code.get(place))) {
        if (lastMention[register] == place) {
          lastMention[register] = -1;
          free.push(slotOf[register]);
        }
      }
    }
  }

  private static Iterable<Integer> mentioned(Instruction instruction) {
    Deque<Integer> registers = new ArrayDeque<>(instruction.targets());
    for (Operand operand : instruction.operands()) {
      if (operand instanceof Operand.Register register) {
        registers.add(register.index());
      }
    }
    return registers;
  }

  int of(int register) {
    return slotOf[register];
  }

  int count() {
    return count;
  }
}
