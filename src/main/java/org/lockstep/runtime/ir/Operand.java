package org.lockstep.runtime.ir;

import org.lockstep.language.value.Value;

/** Where an instruction finds a value. */
public sealed interface Operand {
  /** A parameter or an intermediate result. The parameters come first. */
  record Register(int index) implements Operand {}

  /** A variable of an enclosing function, copied into the closure when it was made. */
  record Captured(int index) implements Operand {}

  /** The running closure. */
  record Self() implements Operand {}

  record Literal(Value value) implements Operand {}
}
