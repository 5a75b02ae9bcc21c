package org.lockstep.runtime.ir;

import java.util.List;
import org.lockstep.support.Position;

/**
 * A step of a routine. Jumps only go forwards, and only {@link Call}, {@link Weigh} and {@link
 * Draw} can pause, so a continuation is the place after one of those with the registers still
 * needed there.
 */
public sealed interface Instruction {
  /** What it reads. */
  List<Operand> operands();

  /** The registers that it writes. */
  default List<Integer> targets() {
    return List.of();
  }

  /** An instruction that can fail. */
  sealed interface Located extends Instruction {
    Position position();
  }

  record Compute(int target, Operation operation, List<Operand> operands, Position position)
      implements Located {
    @Override
    public List<Integer> targets() {
      return List.of(target);
    }
  }

  /**
   * A call.
   *
   * @param known the routine that the callee is sure to run and whose arity fits, or {@link
   *     #UNKNOWN}
   * @param site the label under which a context lists it, or {@link #NEVER_PAUSES}
   * @param tail whether its result is the routine's result
   */
  record Call(
      int target, List<Operand> operands, int known, int site, boolean tail, Position position)
      implements Located {
    public static final int UNKNOWN = -1;
    public static final int NEVER_PAUSES = -1;

    public Operand callee() {
      return operands.get(0);
    }

    public List<Operand> arguments() {
      return operands.subList(1, operands.size());
    }

    @Override
    public List<Integer> targets() {
      return List.of(target);
    }
  }

  /** A weight; {@code mayPause} is false if it is a dweight in every context. */
  record Weigh(Operand logWeight, int site, boolean mayPause, Position position)
      implements Located {
    @Override
    public List<Operand> operands() {
      return List.of(logWeight);
    }
  }

  /** A sample that pauses. Whoever resumes it gives the value. */
  record Draw(int target, Operand distribution, int site, Position position) implements Located {
    @Override
    public List<Operand> operands() {
      return List.of(distribution);
    }

    @Override
    public List<Integer> targets() {
      return List.of(target);
    }
  }

  /** Makes closures that may capture each other: all exist before any capture is read. */
  record MakeClosures(List<Integer> targets, List<Integer> routines, List<List<Operand>> captures)
      implements Instruction {
    @Override
    public List<Operand> operands() {
      return captures.stream().flatMap(List::stream).toList();
    }
  }

  record Move(int target, Operand source) implements Instruction {
    @Override
    public List<Operand> operands() {
      return List.of(source);
    }

    @Override
    public List<Integer> targets() {
      return List.of(target);
    }
  }

  record JumpUnless(Operand condition, int destination, Position position) implements Located {
    @Override
    public List<Operand> operands() {
      return List.of(condition);
    }
  }

  record Jump(int destination) implements Instruction {
    @Override
    public List<Operand> operands() {
      return List.of();
    }
  }

  record Return(Operand result) implements Instruction {
    @Override
    public List<Operand> operands() {
      return List.of(result);
    }
  }
}
