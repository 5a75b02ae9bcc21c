package org.lockstep.runtime.bytecode;

import org.lockstep.language.term.Builtin;
import org.lockstep.language.value.Value;
import org.objectweb.asm.Type;

/** How generated code holds a value. */
enum Representation {
  NUMBER(Type.DOUBLE_TYPE),
  BOOLEAN(Type.BOOLEAN_TYPE),
  BOXED(Type.getType(Value.class)),
  /**
   * Likely but not sure to be a number: an {@code Unboxed} pair in locals, and boxed in a frame.
   */
  PAIR(Type.getType(Value.class));

  @SuppressWarnings("ImmutableEnumChecker") // ASM's types are immutable.
  final Type type;

  Representation(Type type) {
    this.type = type;
  }

  static Representation of(Value value) {
    return value instanceof Value.Num ? NUMBER : value instanceof Value.Bool ? BOOLEAN : BOXED;
  }

  /** The kind of a register that takes either. */
  Representation or(Representation other) {
    if (this == other) {
      return this;
    }
    return this == NUMBER || this == PAIR || other == NUMBER || other == PAIR ? PAIR : BOXED;
  }

  static Representation resultOf(Builtin builtin) {
    return switch (builtin) {
      case LENGTH, SUM, MEAN, LOG_SUM_EXP, INDEX_OF, LOGPDF, COUNT, COMMON_LENGTH -> NUMBER;
      case EQUAL, NOT_EQUAL, NOT -> BOOLEAN;
      default ->
          builtin.operation() instanceof Builtin.Comparison
              ? BOOLEAN
              : builtin.takesNumbers() ? NUMBER : BOXED;
    };
  }
}
