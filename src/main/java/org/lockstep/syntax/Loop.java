package org.lockstep.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.lockstep.core.Builtin;
import org.lockstep.core.Term;
import org.lockstep.core.Variable;
import org.lockstep.source.Position;
import org.lockstep.value.Value;

/**
 * The library's higher-order functions. Each use becomes a tail-recursive loop of its own, so that
 * errors point at the use and the analysis judges every use apart.
 */
enum Loop {
  MAP,
  EACH,
  FILTER,
  FOLD,
  REPEAT;

  String symbol() {
    return name().toLowerCase(Locale.ROOT);
  }

  int arity() {
    return this == FOLD ? 3 : 2;
  }

  Term expand(Terms t, Position at, List<Term> arguments) {
    List<Term.Statement> setUp = new ArrayList<>();
    List<Variable> given = new ArrayList<>();
    for (Term argument : arguments) {
      given.add(bind(t, setUp, argument));
    }
    Variable f = given.get(this == REPEAT ? 1 : 0);
    Variable over = given.get(this == REPEAT ? 0 : given.size() - 1);
    Variable n =
        bind(
            t,
            setUp,
            t.primitive(
                at, this == REPEAT ? Builtin.COUNT : Builtin.LENGTH, t.reference(at, over)));
    Variable loop = t.variable(symbol());
    Variable i = t.variable("i");
    Variable soFar = t.variable("soFar");
    Supplier<Term> item =
        () -> t.primitive(at, Builtin.INDEX, t.reference(at, over), t.reference(at, i));
    UnaryOperator<Term> push =
        value -> t.primitive(at, Builtin.PUSH, t.reference(at, soFar), value);
    Term step =
        switch (this) {
          case MAP -> push.apply(t.call(at, f, item.get()));
          case REPEAT -> push.apply(t.call(at, f));
          case FOLD -> t.call(at, f, t.reference(at, soFar), item.get());
          case FILTER ->
              new Term.If(
                  t.tag(at),
                  t.call(at, f, item.get()),
                  push.apply(item.get()),
                  t.reference(at, soFar));
          case EACH ->
              new Term.Block(
                  t.tag(at),
                  List.of(new Term.Evaluate(t.call(at, f, item.get()))),
                  t.reference(at, soFar));
        };
    Term following =
        t.primitive(at, Builtin.ADD, t.reference(at, i), t.constant(at, new Value.Num(1)));
    Term body =
        new Term.If(
            t.tag(at),
            t.primitive(at, Builtin.LESS, t.reference(at, i), t.reference(at, n)),
            t.call(at, loop, following, step),
            t.reference(at, soFar));
    setUp.add(
        new Term.Functions(
            List.of(loop), List.of(new Term.Lambda(t.tag(at), symbol(), List.of(i, soFar), body))));
    Term first = this == FOLD ? t.reference(at, given.get(1)) : t.constant(at, Value.Unit.UNIT);
    Term result = t.call(at, loop, t.constant(at, new Value.Num(0)), first);
    return new Term.Block(
        t.tag(at),
        setUp,
        this == FOLD || this == EACH ? result : t.primitive(at, Builtin.COLLECT, result));
  }

  private static Variable bind(Terms t, List<Term.Statement> statements, Term value) {
    Variable variable = t.variable("argument");
    statements.add(new Term.Bind(variable, value));
    return variable;
  }
}
