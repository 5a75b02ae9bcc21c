package org.lockstep.testing;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.lockstep.language.distribution.Distribution;
import org.lockstep.language.distribution.RandomStream;
import org.lockstep.language.term.Term;
import org.lockstep.language.term.Variable;
import org.lockstep.language.value.ListValue;
import org.lockstep.language.value.RecordValue;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.Values;
import org.lockstep.language.value.Work;

/** The paper's semantics, evaluated plainly: recursion, environments and one running weight. */
public final class Evaluator {
  private interface Callee extends Value.Fun {
    Value call(List<Value> arguments);
  }

  /** The labels and values of the weights that were met, in order. */
  public final List<Integer> sites = new ArrayList<>();

  public final List<Double> weights = new ArrayList<>();
  private final RandomStream random = new RandomStream(0);
  private final boolean newStreamAtWeights;
  private long key;

  /** Gives each draw its value. */
  public Function<Distribution, Value> chooser = distribution -> distribution.sample(random);

  /** A machine takes a new stream at each pause, so this can do the same at each weight. */
  public Evaluator(long key, boolean newStreamAtWeights) {
    this.key = key;
    this.newStreamAtWeights = newStreamAtWeights;
    random.reset(key);
  }

  public Value evaluate(Term term, Map<Variable, Value> environment) {
    if (term instanceof Term.Constant constant) {
      return constant.value();
    } else if (term instanceof Term.Reference reference) {
      return environment.get(reference.variable());
    } else if (term instanceof Term.Lambda lambda) {
      return (Callee)
          arguments -> {
            Map<Variable, Value> inner = new HashMap<>(environment);
            IntStream.range(0, arguments.size())
                .forEach(i -> inner.put(lambda.parameters().get(i), arguments.get(i)));
            return evaluate(lambda.body(), inner);
          };
    } else if (term instanceof Term.If branch) {
      return evaluate(
          Values.bool(evaluate(branch.condition(), environment))
              ? branch.then()
              : branch.otherwise(),
          environment);
    } else if (term instanceof Term.Block block) {
      Map<Variable, Value> inner = new HashMap<>(environment);
      block.statements().forEach(statement -> execute(statement, inner));
      return evaluate(block.result(), inner);
    }
    return apply(
        term, term.children().stream().map(child -> evaluate(child, environment)).toList());
  }

  private void execute(Term.Statement statement, Map<Variable, Value> environment) {
    if (statement instanceof Term.Bind bind) {
      environment.put(bind.variable(), evaluate(bind.value(), environment));
    } else if (statement instanceof Term.Evaluate step) {
      evaluate(step.term(), environment);
    } else if (statement instanceof Term.Functions group) {
      IntStream.range(0, group.lambdas().size())
          .forEach(
              i ->
                  environment.put(
                      group.variables().get(i), evaluate(group.lambdas().get(i), environment)));
    }
  }

  private Value apply(Term term, List<Value> parts) {
    Value[] array = parts.toArray(new Value[0]);
    if (term instanceof Term.Call) {
      return ((Callee) array[0]).call(parts.subList(1, parts.size()));
    } else if (term instanceof Term.Fix) {
      return fix((Callee) array[0]);
    } else if (term instanceof Term.Primitive primitive) {
      return primitive.builtin().apply(Work.FREE, array);
    } else if (term instanceof Term.MakeDistribution make) {
      return make.family().create(array);
    } else if (term instanceof Term.MakeRecord make) {
      return new RecordValue(new RecordValue.Shape(make.names()), array);
    } else if (term instanceof Term.Field field) {
      return ((RecordValue) array[0]).get(field.name());
    } else if (term instanceof Term.Sample) {
      return chooser.apply(Distribution.from(array[0]));
    } else if (term instanceof Term.Weight) {
      sites.add(term.label());
      weights.add(Values.number(array[0]));
      if (newStreamAtWeights) {
        random.reset(++key);
      }
      return Value.Unit.UNIT;
    }
    return ListValue.of(array);
  }

  private static Value fix(Callee function) {
    return function.call(List.of((Callee) arguments -> ((Callee) fix(function)).call(arguments)));
  }
}
