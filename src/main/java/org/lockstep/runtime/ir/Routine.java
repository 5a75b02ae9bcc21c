package org.lockstep.runtime.ir;

import java.util.List;
import org.lockstep.support.Position;

/**
 * The code of one function, or of the top level.
 *
 * @param label the label of its lambda
 * @param mayLoop whether it makes a call that can lead back to it
 */
public record Routine(
    int label,
    String name,
    Position position,
    int arity,
    int registers,
    List<Instruction> code,
    boolean mayLoop) {

  /** What messages call it. */
  public String describe() {
    return name.isEmpty() ? "this function" : "'" + name + "'";
  }

  /** The places that can run next after this one. */
  public List<Integer> successors(int place) {
    Instruction instruction = code.get(place);
    if (instruction instanceof Instruction.Jump jump) {
      return List.of(jump.destination());
    } else if (instruction instanceof Instruction.JumpUnless jump) {
      return List.of(place + 1, jump.destination());
    }
    boolean ends =
        instruction instanceof Instruction.Return
            || (instruction instanceof Instruction.Call call && call.tail());
    return ends ? List.of() : List.of(place + 1);
  }
}
