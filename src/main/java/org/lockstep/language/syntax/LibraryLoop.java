package org.lockstep.language.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.lockstep.language.term.Builtin;
import org.lockstep.language.term.Term;
import org.lockstep.language.term.Variable;
import org.lockstep.language.value.Value;
import org.lockstep.support.Position;

/**
 * The library's higher-order functions. Each use becomes a tail-recursive loop of its own, so that
 * errors point at the use and the analysis judges every use apart.
 */
enum LibraryLoop {
  MAP("map", 2),
  EACH("each", 2),
  FILTER("filter", 2),
  FOLD("fold", 3),
  REPEAT("repeat", 2),
  ZIP_WITH("zipWith", 3),
  SORT_BY("sortBy", 2),
  ANY("any", 2),
  ALL("all", 2);

  private final String symbol;
  private final int arity;

  LibraryLoop(String symbol, int arity) {
    this.symbol = symbol;
    this.arity = arity;
  }

  String symbol() {
    return symbol;
  }

  int arity() {
    return arity;
  }

  Term expand(Terms t, Position at, List<Term> arguments) {
    List<Term.Statement> setUp = new ArrayList<>();
    List<Variable> given = new ArrayList<>();
    for (Term argument : arguments) {
      given.add(bind(t, setUp, argument));
    }
    Function<Variable, Term> read = variable -> t.reference(at, variable);
    Variable f = given.get(this == REPEAT ? 1 : 0);
    Variable over = given.get(this == REPEAT ? 0 : given.size() - 1);
    Variable n =
        bind(
            t,
            setUp,
            switch (this) {
              case REPEAT -> t.primitive(at, Builtin.COUNT, read.apply(over));
              case ZIP_WITH ->
                  t.primitive(
                      at, Builtin.COMMON_LENGTH, read.apply(given.get(1)), read.apply(over));
              default -> t.primitive(at, Builtin.LENGTH, read.apply(over));
            });
    Variable loop = t.variable(symbol);
    Variable i = t.variable("i");
    Variable soFar = t.variable("soFar");
    Function<Variable, Term> itemOf =
        list -> t.primitive(at, Builtin.ITEM, read.apply(list), read.apply(i));
    Supplier<Term> applied = () -> t.call(at, f, itemOf.apply(over));
    UnaryOperator<Term> push = value -> t.primitive(at, Builtin.PUSH, read.apply(soFar), value);
    UnaryOperator<Term> goOn =
        value ->
            t.call(
                at,
                loop,
                t.primitive(at, Builtin.ADD, read.apply(i), t.constant(at, new Value.Num(1))),
                value);
    Term step =
        switch (this) {
          case MAP, SORT_BY -> goOn.apply(push.apply(applied.get()));
          case ZIP_WITH ->
              goOn.apply(push.apply(t.call(at, f, itemOf.apply(given.get(1)), itemOf.apply(over))));
          case REPEAT -> goOn.apply(push.apply(t.call(at, f)));
          case FOLD -> goOn.apply(t.call(at, f, read.apply(soFar), itemOf.apply(over)));
          case FILTER ->
              goOn.apply(
                  new Term.If(
                      t.tag(at), applied.get(), push.apply(itemOf.apply(over)), read.apply(soFar)));
          case EACH ->
              goOn.apply(
                  new Term.Block(
                      t.tag(at), List.of(new Term.Evaluate(applied.get())), read.apply(soFar)));
          case ANY ->
              new Term.If(
                  t.tag(at),
                  applied.get(),
                  t.constant(at, Value.Bool.TRUE),
                  goOn.apply(read.apply(soFar)));
          case ALL ->
              new Term.If(
                  t.tag(at),
                  applied.get(),
                  goOn.apply(read.apply(soFar)),
                  t.constant(at, Value.Bool.FALSE));
        };
    Term body =
        new Term.If(
            t.tag(at),
            t.primitive(at, Builtin.LESS, read.apply(i), read.apply(n)),
            step,
            read.apply(soFar));
    setUp.add(
        new Term.Functions(
            List.of(loop), List.of(new Term.Lambda(t.tag(at), symbol, List.of(i, soFar), body))));
    Term first =
        switch (this) {
          case FOLD -> read.apply(given.get(1));
          case ANY, ALL -> t.constant(at, Value.Bool.of(this == ALL));
          default -> t.constant(at, Value.Unit.UNIT);
        };
    Term last = t.call(at, loop, t.constant(at, new Value.Num(0)), first);
    Term result =
        switch (this) {
          case FOLD, EACH, ANY, ALL -> last;
          case SORT_BY ->
              t.primitive(
                  at,
                  Builtin.SORT_BY_KEYS,
                  read.apply(over),
                  t.primitive(at, Builtin.COLLECT, last));
          default -> t.primitive(at, Builtin.COLLECT, last);
        };
    return new Term.Block(t.tag(at), setUp, result);
  }

  private static Variable bind(Terms t, List<Term.Statement> statements, Term value) {
    Variable variable = t.variable("argument");
    statements.add(new Term.Bind(variable, value));
    return variable;
  }
}
