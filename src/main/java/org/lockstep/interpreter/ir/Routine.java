package org.lockstep.interpreter.ir;

import java.util.List;
import org.lockstep.source.Position;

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
}
