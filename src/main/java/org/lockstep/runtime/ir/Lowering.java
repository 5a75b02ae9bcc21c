package org.lockstep.runtime.ir;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.lockstep.language.term.Builtin;
import org.lockstep.language.term.PausePlan;
import org.lockstep.language.term.Term;
import org.lockstep.language.term.Variable;
import org.lockstep.language.value.RecordValue;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.Work;
import org.lockstep.runtime.ir.Instruction.Call;
import org.lockstep.runtime.ir.Operand.Literal;
import org.lockstep.runtime.ir.Operand.Register;
import org.lockstep.support.Position;

/** Turns core terms into routines. It recurses on terms, so it needs a deep stack. */
public final class Lowering {
  private static final Operand UNIT = new Literal(Value.Unit.UNIT);

  private final List<String> inputs;
  private final boolean pausesAtDraws;
  private final Set<Integer> pausingSites = new HashSet<>();
  private final Map<Integer, Routine> routines = new HashMap<>();
  private final Map<Integer, Integer> routineOfLambda = new HashMap<>();
  private final Map<Variable, Term.Lambda> knownFunctions = new HashMap<>();
  private final Map<Variable, Operand> literals = new HashMap<>();
  private final Map<List<String>, RecordValue.Shape> shapes = new HashMap<>();
  private RoutineBuilder current = new RoutineBuilder();

  private Lowering(List<String> inputs, PausePlan plan) {
    this.inputs = inputs;
    this.pausesAtDraws = plan.atDraws();
    for (PausePlan.Context context : plan.contexts()) {
      pausingSites.addAll(context.pauses());
      context.calls().keySet().forEach(edge -> pausingSites.add(edge.call()));
    }
  }

  /** Returns all routines. The first is the top level, which captures {@code inputs} in order. */
  public static List<Routine> lower(Term body, List<String> inputs, PausePlan plan) {
    Lowering lowering = new Lowering(inputs, plan);
    // No tail call, so that an error can always find the user's line and the inputs.
    lowering.current.emit(new Instruction.Return(lowering.value(body)));
    List<Routine> all = new ArrayList<>();
    all.add(lowering.current.build(body, "the program", 0));
    for (int i = 1; i <= lowering.routines.size(); i++) {
      all.add(lowering.routines.get(i));
    }
    return all;
  }

  /** Emits code that returns the term's value. */
  private void tail(Term term) {
    if (term instanceof Term.Call call) {
      call(call, true);
    } else if (term instanceof Term.Block block) {
      block.statements().forEach(this::statement);
      tail(block.result());
    } else if (term instanceof Term.If branch) {
      Operand condition = value(branch.condition());
      int test = current.reserve();
      tail(branch.then());
      current.fill(
          test,
          new Instruction.JumpUnless(condition, current.here(), branch.condition().position()));
      tail(branch.otherwise());
    } else {
      current.emit(new Instruction.Return(value(term)));
    }
  }

  /** Emits code that computes the term's value, and says where it is. */
  private Operand value(Term term) {
    if (term instanceof Term.Constant constant) {
      return new Literal(constant.value());
    } else if (term instanceof Term.Reference reference) {
      Operand literal = literals.get(reference.variable());
      return literal != null ? literal : current.lookUp(reference.variable());
    } else if (term instanceof Term.Lambda lambda) {
      return closures(List.of(), List.of(lambda));
    } else if (term instanceof Term.Call call) {
      return call(call, false);
    } else if (term instanceof Term.Fix fix) {
      return fix(fix);
    } else if (term instanceof Term.If branch) {
      return choice(
          value(branch.condition()),
          branch.condition().position(),
          () -> value(branch.then()),
          branch.otherwise());
    } else if (term instanceof Term.Block block) {
      block.statements().forEach(this::statement);
      return value(block.result());
    } else if (term instanceof Term.Weight weight) {
      int site = weight.label();
      current.emit(
          new Instruction.Weigh(
              value(weight.logWeight()), site, pausingSites.contains(site), weight.position()));
      return UNIT;
    } else if (term instanceof Term.Sample sample && pausesAtDraws) {
      Operand distribution = value(sample.distribution());
      int target = current.newRegister();
      current.emit(new Instruction.Draw(target, distribution, sample.label(), sample.position()));
      return new Register(target);
    } else if (term instanceof Term.Input input) {
      return input(input);
    }
    return compute(term);
  }

  private List<Operand> values(List<Term> terms) {
    List<Operand> operands = new ArrayList<>();
    for (Term term : terms) {
      operands.add(value(term));
    }
    return operands;
  }

  private Operand compute(Term term) {
    List<Operand> operands = values(term.children());
    if (term instanceof Term.Primitive primitive && isFoldable(primitive.builtin(), operands)) {
      return new Literal(
          primitive
              .builtin()
              .apply(
                  Work.FREE,
                  operands.stream().map(o -> ((Literal) o).value()).toArray(Value[]::new)));
    }
    return current.compute(operation(term), operands, term.position());
  }

  /** Arithmetic on numbers cannot fail, so doing it early changes no error. */
  private static boolean isFoldable(Builtin builtin, List<Operand> operands) {
    return (builtin.operation() instanceof Builtin.Unary
            || builtin.operation() instanceof Builtin.Binary)
        && operands.stream()
            .allMatch(o -> o instanceof Literal literal && literal.value() instanceof Value.Num);
  }

  private Operation operation(Term term) {
    if (term instanceof Term.Primitive primitive) {
      return primitive.builtin() == Builtin.PRINT
          ? new Operation.Print(term.position())
          : new Operation.Primitive(primitive.builtin());
    } else if (term instanceof Term.External external) {
      return new Operation.External(external.function());
    } else if (term instanceof Term.MakeDistribution make) {
      return new Operation.MakeDistribution(make.family());
    } else if (term instanceof Term.MakeRecord make) {
      return new Operation.MakeRecord(shapes.computeIfAbsent(make.names(), RecordValue.Shape::new));
    } else if (term instanceof Term.Field field) {
      return new Operation.Field(field.name());
    } else if (term instanceof Term.MakeList) {
      return new Operation.MakeList();
    } else if (term instanceof Term.Sample) {
      return new Operation.Sample();
    }
    throw new IllegalArgumentException("not an operation: " + term.getClass());
  }

  private Operand choice(
      Operand condition, Position position, Supplier<Operand> then, Term otherwise) {
    int target = current.newRegister();
    int test = current.reserve();
    current.emit(new Instruction.Move(target, then.get()));
    int exit = current.reserve();
    current.fill(test, new Instruction.JumpUnless(condition, current.here(), position));
    current.emit(new Instruction.Move(target, value(otherwise)));
    current.fill(exit, new Instruction.Jump(current.here()));
    return new Register(target);
  }

  private Operand input(Term.Input input) {
    int index = inputs.indexOf(input.name());
    Operand captured = new Operand.Captured(index);
    Operand given =
        input.hasPrior()
            ? current.compute(new Operation.Supplied(index), List.of(captured), input.position())
            : captured;
    Term fallback = input.fallback();
    if (fallback == null) {
      return given;
    }
    Operand isGiven = current.compute(new Operation.IsGiven(), List.of(given), input.position());
    return choice(isGiven, input.position(), () -> given, fallback);
  }

  private Operand call(Term.Call call, boolean tail) {
    List<Operand> operands = values(call.children());
    Term.Lambda callee = knownFunction(call.callee());
    boolean fits = callee != null && callee.parameters().size() == call.arguments().size();
    int known = callee != null && fits ? routineOf(callee) : Call.UNKNOWN;
    // Every cycle of calls has one to a routine that is unknown or not lowered yet.
    if (!routines.containsKey(known)) {
      current.markMayLoop();
    }
    int site = pausingSites.contains(call.label()) ? call.label() : Call.NEVER_PAUSES;
    int target = current.newRegister();
    current.emit(new Call(target, operands, known, site, tail, call.position()));
    return new Register(target);
  }

  private Term.@Nullable Lambda knownFunction(Term term) {
    if (term instanceof Term.Reference reference) {
      return knownFunctions.get(reference.variable());
    }
    return term instanceof Term.Lambda lambda ? lambda : null;
  }

  private Operand fix(Term.Fix fix) {
    Position position = fix.position();
    Operand function = value(fix.function());
    Operand standIn = current.compute(new Operation.OpenFix(), List.of(), position);
    int result = current.newRegister();
    current.emit(
        new Call(
            result, List.of(function, standIn), Call.UNKNOWN, Call.NEVER_PAUSES, false, position));
    return current.compute(
        new Operation.CloseFix(), List.of(standIn, new Register(result)), position);
  }

  private void statement(Term.Statement statement) {
    if (statement instanceof Term.Evaluate evaluate) {
      value(evaluate.term());
    } else if (statement instanceof Term.Functions functions) {
      closures(functions.variables(), functions.lambdas());
    } else if (statement instanceof Term.Bind bind) {
      Operand operand = value(bind.value());
      current.bind(bind.variable(), operand);
      if (operand instanceof Literal) {
        literals.put(bind.variable(), operand);
      }
      Term.Lambda function = knownFunction(bind.value());
      if (function != null) {
        knownFunctions.put(bind.variable(), function);
      }
    }
  }

  /** Makes closures, bound to {@code names} unless that is empty, and returns the first. */
  private Operand closures(List<Variable> names, List<Term.Lambda> lambdas) {
    List<Integer> targets = lambdas.stream().map(lambda -> current.newRegister()).toList();
    for (int i = 0; i < names.size(); i++) {
      current.bind(names.get(i), new Register(targets.get(i)));
      knownFunctions.put(names.get(i), lambdas.get(i));
    }
    List<List<Operand>> captures = new ArrayList<>();
    for (int i = 0; i < lambdas.size(); i++) {
      RoutineBuilder inner = new RoutineBuilder();
      if (!names.isEmpty()) {
        inner.bind(names.get(i), new Operand.Self());
      }
      routine(lambdas.get(i), inner);
      captures.add(inner.captures().stream().map(current::lookUp).toList());
    }
    current.emit(
        new Instruction.MakeClosures(
            targets, lambdas.stream().map(this::routineOf).toList(), captures));
    return new Register(targets.get(0));
  }

  private void routine(Term.Lambda lambda, RoutineBuilder inner) {
    RoutineBuilder outer = current;
    current = inner;
    lambda
        .parameters()
        .forEach(parameter -> inner.bind(parameter, new Register(inner.newRegister())));
    tail(lambda.body());
    routines.put(routineOf(lambda), inner.build(lambda, lambda.name(), lambda.parameters().size()));
    current = outer;
  }

  private int routineOf(Term.Lambda lambda) {
    return routineOfLambda.computeIfAbsent(lambda.label(), label -> routineOfLambda.size() + 1);
  }
}
