package org.lockstep.language.syntax;

import java.util.List;
import org.lockstep.language.term.Builtin;
import org.lockstep.language.term.Term;
import org.lockstep.language.term.Variable;
import org.lockstep.language.value.Value;
import org.lockstep.support.Position;

/** Makes terms with fresh labels, and fresh variables. */
final class Terms {
  private int labels;
  private int variables;

  Term.Tag tag(Position position) {
    return new Term.Tag(labels++, position);
  }

  Variable variable(String name) {
    return new Variable(variables++, name);
  }

  Term constant(Position at, Value value) {
    return new Term.Constant(tag(at), value);
  }

  Term reference(Position at, Variable variable) {
    return new Term.Reference(tag(at), variable);
  }

  Term primitive(Position at, Builtin builtin, Term... arguments) {
    return new Term.Primitive(tag(at), builtin, List.of(arguments));
  }

  Term call(Position at, Variable callee, Term... arguments) {
    return new Term.Call(tag(at), reference(at, callee), List.of(arguments));
  }
}
