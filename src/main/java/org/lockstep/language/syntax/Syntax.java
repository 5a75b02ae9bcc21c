package org.lockstep.language.syntax;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lockstep.language.value.Value;

/**
 * A program as written, before names are resolved. Each node keeps the token that errors point at.
 */
sealed interface Syntax {
  Token at();

  record Literal(Token at, Value value) implements Syntax {}

  record Name(Token at) implements Syntax {}

  /** A prefix or infix operator, or indexing. */
  record Operator(Token at, List<Syntax> operands) implements Syntax {}

  record Apply(Token at, Syntax callee, List<Syntax> arguments) implements Syntax {}

  record Access(Token at, Syntax record) implements Syntax {}

  record Conditional(Token at, Syntax condition, Syntax then, Syntax otherwise) implements Syntax {}

  record Items(Token at, List<Syntax> items) implements Syntax {}

  record Fields(Token at, List<Token> names, List<Syntax> values) implements Syntax {}

  /** A function value or, if {@code at} is its name, a definition. */
  record Fn(Token at, List<Token> parameters, Syntax body) implements Syntax {
    boolean isNamed() {
      return at.kind() == Token.Kind.NAME;
    }
  }

  record Sequence(Token at, List<Syntax> statements) implements Syntax {}

  record Assign(Token at, Syntax value) implements Syntax {}

  /** A statement that starts as R's {@code x <- 1} does, and here is a comparison. */
  record Arrow(Token at, Syntax comparison, boolean spaced) implements Syntax {}

  record Declare(Token at, @Nullable Syntax fallback, boolean hasPrior) implements Syntax {}

  /** An import; {@code at} is the file's name. */
  record Include(Token at) implements Syntax {}
}
