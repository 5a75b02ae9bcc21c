package org.lockstep.language.syntax;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.lockstep.language.term.Builtin;
import org.lockstep.language.term.Term;
import org.lockstep.language.term.Variable;
import org.lockstep.language.value.ListValue;
import org.lockstep.language.value.Value;
import org.lockstep.support.Position;
import org.lockstep.support.Problem;
import org.lockstep.support.Source;
import org.lockstep.support.Spelling;
import org.lockstep.support.Words;

/** Resolves names and removes sugar. */
final class Resolver {
  private final Source source;
  private final Terms terms;
  private final Frontend frontend;
  private final Scope scope = new Scope();
  private final Nesting nesting = new Nesting();

  Resolver(Source source, Frontend frontend) {
    this.source = source;
    this.terms = frontend.terms;
    this.frontend = frontend;
  }

  Collection<Variable> exports() {
    return scope.innermost();
  }

  List<Term.Statement> statements(List<Syntax> statements) {
    List<Term.Statement> done = new ArrayList<>();
    int next = 0;
    while (next < statements.size()) {
      List<Syntax.Fn> group = adjacentFunctions(statements, next);
      if (statements.get(next) instanceof Syntax.Include include) {
        requireTopLevel(include, "an import");
        Position at = at(include.at());
        frontend.include(at, include.at().text(), done).forEach(name -> bindImported(name, at));
      } else {
        done.add(
            group.isEmpty()
                ? statement(statements.get(next), next == statements.size() - 1)
                : functions(group));
      }
      next += Math.max(1, group.size());
    }
    return done;
  }

  private void requireTopLevel(Syntax statement, String what) {
    if (!scope.isTopLevel()) {
      throw Problem.input(at(statement.at()), what + " must be declared at the top level");
    }
  }

  Term.Block block(Position at, List<Syntax> statements) {
    List<Term.Statement> done = statements(statements);
    boolean hasValue =
        !statements.isEmpty() && !(statements.get(statements.size() - 1) instanceof Syntax.Include);
    if (hasValue && done.get(done.size() - 1) instanceof Term.Evaluate last) {
      return new Term.Block(terms.tag(at), done.subList(0, done.size() - 1), last.term());
    }
    return new Term.Block(terms.tag(at), done, terms.constant(at, Value.Unit.UNIT));
  }

  /** Defining a name again starts a new group, which shadows the first. */
  private static List<Syntax.Fn> adjacentFunctions(List<Syntax> statements, int from) {
    List<Syntax.Fn> group = new ArrayList<>();
    Set<String> names = new HashSet<>();
    for (Syntax statement : statements.subList(from, statements.size())) {
      if (!(statement instanceof Syntax.Fn function
          && function.isNamed()
          && names.add(function.at().text()))) {
        break;
      }
      group.add(function);
    }
    return group;
  }

  private Term.Statement functions(List<Syntax.Fn> group) {
    List<Variable> names = group.stream().map(function -> bind(function.at())).toList();
    return new Term.Functions(names, group.stream().map(this::lambda).toList());
  }

  private Term.Statement statement(Syntax statement, boolean last) {
    if (statement instanceof Syntax.Assign assign) {
      Term value = term(assign.value());
      return new Term.Bind(bind(assign.at()), value);
    } else if (statement instanceof Syntax.Arrow arrow) {
      return new Term.Evaluate(arrow(arrow, last));
    } else if (statement instanceof Syntax.Declare input) {
      Term value = input(input);
      Variable variable = declare(input.at());
      frontend.declared.put(variable, value.position());
      return new Term.Bind(variable, value);
    }
    return new Term.Evaluate(term(statement));
  }

  /** As a block's value, {@code x<-1} may well be a comparison. */
  private Term arrow(Syntax.Arrow arrow, boolean last) {
    String name = arrow.at().text();
    if (scope.find(name) == null) {
      throw Problem.input(
          at(arrow.at()), "'<-' binds nothing; write " + name + " = ... to bind '" + name + "'");
    }
    Term comparison = term(arrow.comparison());
    if (arrow.spaced() || !last) {
      frontend.mistakes.arrow(at(arrow.at()), name, comparison);
    }
    return comparison;
  }

  private Term input(Syntax.Declare declare) {
    Position at = at(declare.at());
    requireTopLevel(declare, "an input");
    Syntax written = declare.fallback();
    Term fallback = written == null ? null : term(written);
    if (fallback != null && declare.hasPrior()) {
      fallback = new Term.Sample(terms.tag(at), fallback);
    }
    Term.Input input =
        new Term.Input(terms.tag(at), declare.at().text(), fallback, declare.hasPrior());
    Term.Input earlier = frontend.inputs.putIfAbsent(input.name(), input);
    if (earlier != null) {
      throw Problem.input(
          at,
          "input '"
              + input.name()
              + "' is already declared at "
              + earlier.position()
              + (earlier.position().source().equals(source)
                  ? ""
                  : ". " + LikelyMistakes.HOW_TO_SET));
    }
    return input;
  }

  private Term term(Syntax syntax) {
    Position at = at(syntax.at());
    return nesting.deeper(at, () -> term(syntax, at));
  }

  private Term term(Syntax syntax, Position at) {
    if (syntax instanceof Syntax.Literal literal) {
      return terms.constant(at, literal.value());
    } else if (syntax instanceof Syntax.Name) {
      return name(syntax.at().text(), at);
    } else if (syntax instanceof Syntax.Operator operator) {
      return operator(operator.at().text(), all(operator.operands()), at);
    } else if (syntax instanceof Syntax.Apply apply) {
      return apply(apply, at);
    } else if (syntax instanceof Syntax.Access access) {
      return new Term.Field(terms.tag(at), term(access.record()), access.at().text());
    } else if (syntax instanceof Syntax.Conditional branch) {
      return new Term.If(
          terms.tag(at), term(branch.condition()), term(branch.then()), term(branch.otherwise()));
    } else if (syntax instanceof Syntax.Items list) {
      List<Term> items = all(list.items());
      return items.stream().allMatch(Term.Constant.class::isInstance)
          ? terms.constant(
              at,
              ListValue.copyOf(items.stream().map(item -> ((Term.Constant) item).value()).toList()))
          : new Term.MakeList(terms.tag(at), items);
    } else if (syntax instanceof Syntax.Fields record) {
      return new Term.MakeRecord(
          terms.tag(at), distinct(record.names(), "field"), all(record.values()));
    } else if (syntax instanceof Syntax.Fn function) {
      return lambda(function);
    }
    return scope.nested(() -> block(at, ((Syntax.Sequence) syntax).statements()));
  }

  private List<Term> all(List<Syntax> items) {
    List<Term> all = new ArrayList<>();
    for (Syntax item : items) {
      all.add(term(item));
    }
    return all;
  }

  private Term name(String name, Position at) {
    Variable variable = scope.find(name);
    if (variable != null) {
      return terms.reference(at, variable);
    }
    Value constant = Library.CONSTANTS.get(name);
    if (constant != null) {
      return terms.constant(at, constant);
    }
    Library.Entry entry = frontend.library.get(name);
    if (entry == null) {
      throw unknown(name, at, false);
    }
    List<Variable> parameters =
        Stream.generate(() -> terms.variable("argument")).limit(entry.arity()).toList();
    Term body =
        entry
            .rule()
            .apply(terms, at, parameters.stream().map(p -> terms.reference(at, p)).toList());
    return new Term.Lambda(terms.tag(at), name, parameters, body);
  }

  private Problem unknown(String name, Position at, boolean called) {
    String habit = ForeignSyntaxHints.aboutName(name, called);
    List<String> known =
        Stream.concat(scope.names().stream(), frontend.library.keySet().stream()).toList();
    return Problem.input(
        at, "unknown name '" + name + "'" + (habit.isEmpty() ? Spelling.hint(name, known) : habit));
  }

  private Term apply(Syntax.Apply apply, Position at) {
    String name = apply.callee() instanceof Syntax.Name ? apply.callee().at().text() : "";
    Library.Entry entry = scope.find(name) == null ? frontend.library.get(name) : null;
    if (entry == null
        && !name.isEmpty()
        && scope.find(name) == null
        && !Library.CONSTANTS.containsKey(name)) {
      throw unknown(name, at(apply.callee().at()), true);
    } else if (entry == null) {
      return new Term.Call(terms.tag(at), term(apply.callee()), all(apply.arguments()));
    }
    int given = apply.arguments().size();
    if (given < entry.minArity() || given > entry.maxArity()) {
      String takes =
          (entry.minArity() == entry.maxArity()
                  ? ""
                  : entry.minArity() == 0 ? "at most " : entry.minArity() + " or ")
              + Words.count(entry.maxArity(), "argument");
      throw Problem.input(at, "'" + name + "' takes " + takes + " but is given " + given);
    }
    return entry.rule().apply(terms, at, all(apply.arguments()));
  }

  private Term operator(String symbol, List<Term> operands, Position at) {
    Term first = operands.get(0);
    if (symbol.equals("&&")) {
      return new Term.If(
          terms.tag(at), first, operands.get(1), terms.constant(at, Value.Bool.FALSE));
    } else if (symbol.equals("||")) {
      return new Term.If(
          terms.tag(at), first, terms.constant(at, Value.Bool.TRUE), operands.get(1));
    } else if (operands.size() == 1
        && symbol.equals("-")
        && first instanceof Term.Constant c
        && c.value() instanceof Value.Num x) {
      return terms.constant(at, new Value.Num(-x.value()));
    } else if (symbol.equals("[")
        && operands.get(1) instanceof Term.Constant c
        && c.value() instanceof Value.Str field) {
      return new Term.Field(terms.tag(at), first, field.value());
    }
    Builtin builtin =
        Arrays.stream(Builtin.values())
            .filter(b -> b.symbol().equals(symbol) && b.arity() == operands.size())
            .findFirst()
            .orElse(Builtin.INDEX);
    return new Term.Primitive(terms.tag(at), builtin, operands);
  }

  private Term.Lambda lambda(Syntax.Fn function) {
    distinct(function.parameters(), "parameter");
    return scope.nested(
        () -> {
          List<Variable> parameters = function.parameters().stream().map(this::declare).toList();
          return new Term.Lambda(
              terms.tag(at(function.at())),
              function.isNamed() ? function.at().text() : "",
              parameters,
              term(function.body()));
        });
  }

  private List<String> distinct(List<Token> names, String what) {
    Set<String> seen = new LinkedHashSet<>();
    for (Token name : names) {
      if (!seen.add(name.text())) {
        throw Problem.input(at(name), "the " + what + " '" + name.text() + "' appears twice");
      }
    }
    return List.copyOf(seen);
  }

  private Variable bind(Token name) {
    Variable hidden = scope.find(name.text());
    Position input = frontend.declared.get(hidden);
    Variable variable = declare(name);
    if (input != null && scope.isTopLevel() && !input.source().equals(source)) {
      frontend.mistakes.missesInput(at(name), name.text(), input);
    } else if (hidden != null) {
      frontend.mistakes.rebinds(variable, at(name));
    }
    return variable;
  }

  private void bindImported(Variable variable, Position at) {
    Variable hidden = scope.find(variable.name());
    Position input = frontend.declared.get(variable);
    if (input != null && hidden != null && !hidden.equals(variable)) {
      frontend.mistakes.missesInput(at, variable.name(), input);
    }
    scope.bind(variable);
  }

  private Variable declare(Token name) {
    Variable variable = terms.variable(name.text());
    scope.bind(variable);
    return variable;
  }

  private Position at(Token token) {
    return source.at(token.start());
  }
}
