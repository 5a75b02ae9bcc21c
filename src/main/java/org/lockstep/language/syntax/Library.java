package org.lockstep.language.syntax;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.lockstep.language.distribution.Family;
import org.lockstep.language.term.Builtin;
import org.lockstep.language.term.Extension;
import org.lockstep.language.term.Term;
import org.lockstep.language.term.Variable;
import org.lockstep.language.value.Value;
import org.lockstep.support.Position;

/** The names that every program starts with, each as a rule that makes a term from arguments. */
final class Library {
  interface Rule {
    Term apply(Terms terms, Position at, List<Term> arguments);
  }

  /** A library function. Used as a value, it takes {@code arity} arguments. */
  record Entry(int minArity, int arity, int maxArity, Rule rule) {}

  static final Map<String, Value> CONSTANTS = Map.of("pi", new Value.Num(Math.PI));

  private Library() {}

  static Map<String, Entry> entries(List<Extension> extensions) {
    Map<String, Entry> all = new HashMap<>();
    for (Extension function : extensions) {
      all.put(
          function.name(),
          fixed(function.arity(), (t, at, a) -> new Term.External(t.tag(at), function, a)));
    }
    for (Builtin builtin : Builtin.values()) {
      if (builtin.isNamed()) {
        all.put(
            builtin.symbol(),
            fixed(builtin.arity(), (t, at, a) -> new Term.Primitive(t.tag(at), builtin, a)));
      }
    }
    for (Family family : Family.values()) {
      all.put(
          family.symbol(),
          fixed(family.arity(), (t, at, a) -> new Term.MakeDistribution(t.tag(at), family, a)));
    }
    for (LibraryLoop loop : LibraryLoop.values()) {
      all.put(loop.symbol(), fixed(loop.arity(), loop::expand));
    }
    all.put("sample", fixed(1, (t, at, a) -> new Term.Sample(t.tag(at), a.get(0))));
    all.put("weight", fixed(1, (t, at, a) -> new Term.Weight(t.tag(at), a.get(0))));
    all.put(
        "observe",
        fixed(
            2,
            (t, at, a) ->
                new Term.Weight(t.tag(at), new Term.Primitive(t.tag(at), Builtin.LOGPDF, a))));
    all.put("fix", fixed(1, (t, at, a) -> new Term.Fix(t.tag(at), a.get(0))));
    all.put("flip", new Entry(0, 0, 1, Library::flip));
    all.put("slice", withShortForm(Builtin.SLICE, Builtin.SLICE_FROM));
    all.put("solve", withShortForm(Builtin.SOLVE, Builtin.INVERT));
    all.put("steps", functionOfAge("steps", Builtin.STEPS_TABLE, Builtin.STEP_AT));
    all.put("curve", functionOfAge("curve", Builtin.CURVE_TABLE, Builtin.CURVE_AT));
    return Map.copyOf(all);
  }

  /** It is an ordinary function over a table, so the analysis needs no rule for it. */
  private static Entry functionOfAge(String name, Builtin make, Builtin read) {
    return fixed(
        2,
        (t, at, a) -> {
          Variable table = t.variable("table");
          Variable age = t.variable("age");
          return new Term.Block(
              t.tag(at),
              List.of(new Term.Bind(table, new Term.Primitive(t.tag(at), make, a))),
              new Term.Lambda(
                  t.tag(at),
                  name,
                  List.of(age),
                  t.primitive(at, read, t.reference(at, table), t.reference(at, age))));
        });
  }

  private static Entry fixed(int arity, Rule rule) {
    return new Entry(arity, arity, arity, rule);
  }

  private static Entry withShortForm(Builtin full, Builtin brief) {
    return new Entry(
        brief.arity(),
        full.arity(),
        full.arity(),
        (t, at, a) -> new Term.Primitive(t.tag(at), a.size() == full.arity() ? full : brief, a));
  }

  private static Term flip(Terms t, Position at, List<Term> arguments) {
    List<Term> p = arguments.isEmpty() ? List.of(t.constant(at, new Value.Num(0.5))) : arguments;
    return new Term.Sample(t.tag(at), new Term.MakeDistribution(t.tag(at), Family.BERNOULLI, p));
  }
}
