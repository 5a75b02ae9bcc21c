package org.lockstep.language.analysis;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.lockstep.language.term.Term;

/** The paper's constraint generation for one instance, extended to lists, records and the rules. */
final class Constraints {
  private final Flow flow;
  private final Worklist agenda;
  private final FunctionInstance instance;
  private final LibraryRules library;

  Constraints(Flow flow, FunctionInstance instance) {
    this.flow = flow;
    this.agenda = flow.agenda;
    this.instance = instance;
    this.library = new LibraryRules(flow);
  }

  FlowSet of(Term term) {
    FlowSet cell;
    if (term instanceof Term.Reference reference) {
      cell = instance.lookUp(reference.variable(), agenda);
    } else if (term instanceof Term.Block block) {
      block.statements().forEach(this::statement);
      cell = of(block.result());
    } else if (term instanceof Term.Lambda lambda) {
      cell = new FlowSet();
      cell.atoms.add(flow.closure(lambda, instance));
    } else {
      cell = new FlowSet();
      List<FlowSet> parts = new ArrayList<>();
      for (Term child : flow.evaluated(term)) {
        parts.add(of(child));
      }
      combine(term, parts, cell);
    }
    instance.cells.put(term.label(), cell);
    return cell;
  }

  private void statement(Term.Statement statement) {
    if (statement instanceof Term.Bind bind) {
      instance.variables.put(bind.variable(), of(bind.value()));
    } else if (statement instanceof Term.Evaluate evaluate) {
      of(evaluate.term());
    } else if (statement instanceof Term.Functions functions) {
      for (int i = 0; i < functions.lambdas().size(); i++) {
        instance.variables.put(functions.variables().get(i), of(functions.lambdas().get(i)));
      }
    }
  }

  private void combine(Term term, List<FlowSet> parts, FlowSet result) {
    if (term instanceof Term.Sample) {
      library.sample(term.position(), parts.get(0), result);
    } else if (term instanceof Term.Input input && input.name().equals(flow.traced)) {
      result.stochastic = term.position();
    } else if (term instanceof Term.If) {
      flow.depend(SoundnessRule.RANDOM_BRANCH_RESULT, parts.get(0), result);
      agenda.flow(parts.get(1), result);
      agenda.flow(parts.get(2), result);
    } else if (term instanceof Term.Call || term instanceof Term.Fix) {
      flow.depend(SoundnessRule.RANDOM_CALLEE, parts.get(0), result);
      List<FlowSet> arguments =
          term instanceof Term.Fix ? List.of(result) : parts.subList(1, parts.size());
      instance.links.put(term.label(), flow.call(instance, parts.get(0), arguments, result));
    } else if (term instanceof Term.Input) {
      parts.forEach(fallback -> agenda.flow(fallback, result));
    } else if (term instanceof Term.MakeList) {
      FlowSet items = LibraryRules.newList(result);
      parts.forEach(item -> agenda.flow(item, items));
    } else if (term instanceof Term.MakeRecord make) {
      AbstractValue.Structure record = new AbstractValue.Structure();
      for (int i = 0; i < parts.size(); i++) {
        record.parts.put(make.names().get(i), parts.get(i));
      }
      result.atoms.add(record);
    } else if (term instanceof Term.Field field) {
      flow.depend(SoundnessRule.PROJECTION, parts.get(0), result);
      agenda.project(parts.get(0), field.name(), result);
    } else if (term instanceof Term.Primitive primitive) {
      library.primitive(primitive, parts, result);
    } else if (term instanceof Term.MakeDistribution make) {
      library.distribution(make.family(), parts, result);
    } else if (term instanceof Term.External) {
      // It may return a distribution, whose draws are then random as a whole.
      result.drawsScalars = flow.drawsLists;
      // What a function in its arguments returns is one more argument.
      FlowSet functions = new FlowSet();
      FlowSet returned = new FlowSet();
      parts.forEach(part -> agenda.gatherFunctions(part, functions));
      flow.call(instance, functions, List.of(new FlowSet()), returned);
      library.dependOnAll(Stream.concat(parts.stream(), Stream.of(returned)).toList(), result);
    }
  }
}
