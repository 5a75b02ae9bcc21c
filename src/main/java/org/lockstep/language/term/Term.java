package org.lockstep.language.term;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.lockstep.language.distribution.Family;
import org.lockstep.language.value.Value;
import org.lockstep.support.Position;

/**
 * A labelled term of the core language. Subterms are evaluated left to right. Key maps by {@link
 * #label()}, because a term's own hash walks its whole subtree.
 *
 * <p>Sugar is gone by now: {@code &&} and {@code ||} are {@link If}; {@code flip} is a {@link
 * Sample}; {@code observe} is a {@link Weight}; a builtin used as a value is a {@link Lambda}; and
 * each use of {@code map}, {@code fold} or their kin is a loop of its own, made of {@link
 * Functions} and placed at that use.
 */
public sealed interface Term {
  Tag tag();

  /** A label that is unique in its program, and the place that messages point at. */
  record Tag(int label, Position position) {}

  default int label() {
    return tag().label();
  }

  default Position position() {
    return tag().position();
  }

  /** A value without functions. A list literal of constants is one constant. */
  record Constant(Tag tag, Value value) implements Term {}

  record Reference(Tag tag, Variable variable) implements Term {}

  /** A function; {@code name} is for messages, and empty if it has none. */
  record Lambda(Tag tag, String name, List<Variable> parameters, Term body) implements Term {}

  record Call(Tag tag, Term callee, List<Term> arguments) implements Term {}

  /**
   * The paper's fixpoint. It calls {@code function} with a stand-in for that call's own result,
   * which must be a function. Calling the stand-in calls that result. Nothing pauses while {@code
   * function} itself runs, so that clones never share a stand-in that is not yet tied.
   */
  record Fix(Tag tag, Term function) implements Term {}

  record If(Tag tag, Term condition, Term then, Term otherwise) implements Term {}

  /** Statements are a flat list, so that a long program is not a deep term. */
  record Block(Tag tag, List<Statement> statements, Term result) implements Term {}

  record Primitive(Tag tag, Builtin builtin, List<Term> arguments) implements Term {}

  record External(Tag tag, Extension function, List<Term> arguments) implements Term {}

  record MakeDistribution(Tag tag, Family family, List<Term> arguments) implements Term {}

  record MakeList(Tag tag, List<Term> items) implements Term {}

  record MakeRecord(Tag tag, List<String> names, List<Term> values) implements Term {}

  record Field(Tag tag, Term record, String name) implements Term {}

  record Sample(Tag tag, Term distribution) implements Term {}

  /** Whether it pauses or is a {@code dweight} is up to the {@link PausePlan}. */
  record Weight(Tag tag, Term logWeight) implements Term {}

  /**
   * The value given for an input. Without one it is {@code fallback}: the default, or for an input
   * with a prior a {@link Sample} of that prior. It is always bound by a top-level {@link Bind}.
   */
  record Input(Tag tag, String name, @Nullable Term fallback, boolean hasPrior) implements Term {}

  /** A step of a block. */
  sealed interface Statement {
    /** Gives each name that it binds, with its term. */
    default void forEachDefinition(BiConsumer<Variable, Term> action) {
      if (this instanceof Bind bind) {
        action.accept(bind.variable, bind.value);
      } else if (this instanceof Functions group) {
        for (int i = 0; i < group.lambdas.size(); i++) {
          action.accept(group.variables.get(i), group.lambdas.get(i));
        }
      }
    }
  }

  record Bind(Variable variable, Term value) implements Statement {}

  record Evaluate(Term term) implements Statement {}

  /** Adjacent named functions, which all see each other. */
  record Functions(List<Variable> variables, List<Lambda> lambdas) implements Statement {}

  /** The direct subterms, in evaluation order. */
  default List<Term> children() {
    List<Term> children = new ArrayList<>();
    if (this instanceof Lambda lambda) {
      children.add(lambda.body());
    } else if (this instanceof Call call) {
      children.add(call.callee());
      children.addAll(call.arguments());
    } else if (this instanceof Fix fix) {
      children.add(fix.function());
    } else if (this instanceof If branch) {
      children.addAll(List.of(branch.condition(), branch.then(), branch.otherwise()));
    } else if (this instanceof Block block) {
      for (Statement statement : block.statements()) {
        if (statement instanceof Bind bind) {
          children.add(bind.value());
        } else if (statement instanceof Evaluate evaluate) {
          children.add(evaluate.term());
        } else if (statement instanceof Functions functions) {
          children.addAll(functions.lambdas());
        }
      }
      children.add(block.result());
    } else if (this instanceof Primitive primitive) {
      children.addAll(primitive.arguments());
    } else if (this instanceof External external) {
      children.addAll(external.arguments());
    } else if (this instanceof MakeDistribution make) {
      children.addAll(make.arguments());
    } else if (this instanceof MakeList make) {
      children.addAll(make.items());
    } else if (this instanceof MakeRecord make) {
      children.addAll(make.values());
    } else if (this instanceof Field field) {
      children.add(field.record());
    } else if (this instanceof Sample sample) {
      children.add(sample.distribution());
    } else if (this instanceof Weight weight) {
      children.add(weight.logWeight());
    } else if (this instanceof Input input && input.fallback() != null) {
      children.add(input.fallback());
    }
    return children;
  }

  /** This term and all terms inside it. */
  default List<Term> descendants() {
    List<Term> all = new ArrayList<>(List.of(this));
    for (int i = 0; i < all.size(); i++) {
      all.addAll(all.get(i).children());
    }
    return all;
  }
}
