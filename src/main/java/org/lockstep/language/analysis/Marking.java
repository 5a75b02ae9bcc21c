package org.lockstep.language.analysis;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.lockstep.language.term.Extension;
import org.lockstep.language.term.PausePlan;
import org.lockstep.language.term.Term;
import org.lockstep.support.Position;

/** Marks the dynamic terms, by walking every instance once as aligned and once as dynamic code. */
final class Marking {
  private record Visit(FunctionInstance instance, @Nullable DynamicCause cause) {}

  /** How a term was met: the instances that ran it as aligned code, and as dynamic code. */
  static final class Seen {
    final Set<FunctionInstance> aligned = new LinkedHashSet<>();
    final Set<FunctionInstance> dynamic = new LinkedHashSet<>();
    @Nullable DynamicCause cause;
  }

  final Map<Integer, Term> dynamicTerms = new TreeMap<>();
  final Map<Integer, Seen> weights = new HashMap<>();
  final Map<Integer, Seen> samples = new HashMap<>();

  /** For each instance that aligned code enters, the calls that stay aligned. */
  final Map<FunctionInstance, Map<PausePlan.Edge, FunctionInstance>> alignedCalls =
      new LinkedHashMap<>();

  final Map<FunctionInstance, Set<Position>> alignedCallers = new HashMap<>();
  final Map<FunctionInstance, Set<Position>> dynamicCallers = new HashMap<>();

  /** Whether a run can call a function that has a numerical error. */
  boolean approximates;

  private final Flow flow;
  private final boolean contextFree;
  private final Map<Integer, DynamicCause> dynamicLambdas;
  private final Set<FunctionInstance> visitedDynamic = new HashSet<>();
  private final Deque<Visit> visits = new ArrayDeque<>();

  private Marking(Flow flow, boolean contextFree, Map<Integer, DynamicCause> dynamicLambdas) {
    this.flow = flow;
    this.contextFree = contextFree;
    this.dynamicLambdas = dynamicLambdas;
    enter(flow.root, null);
    while (!visits.isEmpty()) {
      Visit visit = visits.removeFirst();
      walk(visit.instance.body(), visit.instance, visit.cause);
    }
  }

  static Marking contextSensitive(Flow flow) {
    return new Marking(flow, false, Map.of());
  }

  /**
   * The paper's marking: a function that can appear in a dynamic term is dynamic wherever it is
   * called. The first pass finds those functions, so that the second never enters them as aligned.
   */
  static Marking contextFree(Flow flow) {
    Map<Integer, DynamicCause> dynamicLambdas = new HashMap<>();
    Marking first = new Marking(flow, true, dynamicLambdas);
    return dynamicLambdas.isEmpty() ? first : new Marking(flow, true, dynamicLambdas);
  }

  private void enter(FunctionInstance instance, @Nullable DynamicCause called) {
    DynamicCause cause = called != null ? called : dynamicLambdas.get(instance.owner.label());
    if (cause == null
        ? alignedCalls.putIfAbsent(instance, new LinkedHashMap<>()) == null
        : visitedDynamic.add(instance)) {
      visits.addLast(new Visit(instance, cause));
    }
  }

  private void walk(Term term, FunctionInstance instance, @Nullable DynamicCause cause) {
    if (cause != null) {
      mark(term, instance, cause);
    }
    if (term instanceof Term.If branch) {
      walk(branch.condition(), instance, cause);
      Position sample = instance.cell(branch.condition()).stochastic;
      DynamicCause inside =
          cause != null || sample == null
              ? cause
              : DynamicCause.branch(sample, "the branch", term.position());
      walk(branch.then(), instance, inside);
      walk(branch.otherwise(), instance, inside);
      return;
    }
    for (Term child : flow.evaluated(term)) {
      walk(child, instance, cause);
    }
    FunctionInstance.Link link = instance.links.get(term.label());
    if (link != null) {
      call(term, link, instance, cause);
    } else if (term instanceof Term.Weight || term instanceof Term.Sample) {
      Seen seen =
          (term instanceof Term.Weight ? weights : samples)
              .computeIfAbsent(term.label(), label -> new Seen());
      (cause == null ? seen.aligned : seen.dynamic).add(instance);
      seen.cause = seen.cause != null ? seen.cause : cause;
    } else if (term instanceof Term.External call) {
      approximates |= call.function() instanceof Extension.Approximate;
    }
  }

  private void mark(Term term, FunctionInstance instance, DynamicCause cause) {
    dynamicTerms.put(term.label(), term);
    if (contextFree) {
      for (AbstractValue atom : instance.cell(term).atoms) {
        if (atom instanceof AbstractValue.Closure closure) {
          markFunction(
              flow.onlyInstance(closure.lambda),
              new DynamicCause(cause, "the use of a function", term.position()));
        }
      }
    }
  }

  private void markFunction(FunctionInstance instance, DynamicCause cause) {
    dynamicLambdas.putIfAbsent(instance.owner.label(), cause);
    dynamicTerms.put(instance.owner.label(), instance.owner);
    enter(instance, cause);
  }

  private void call(
      Term call,
      FunctionInstance.Link link,
      FunctionInstance caller,
      @Nullable DynamicCause outside) {
    Position at = call.position();
    Position sample =
        flow.rules.contains(SoundnessRule.RANDOM_CALLEE) ? link.callee.stochastic : null;
    DynamicCause cause =
        outside != null
            ? new DynamicCause(outside, "the call", at)
            : sample != null
                ? DynamicCause.branch(sample, "the choice of the function called", at)
                : null;
    for (FunctionInstance callee : link.callees.values()) {
      if (cause == null && call instanceof Term.Fix) {
        fix(callee, at);
        continue;
      }
      (cause == null ? alignedCallers : dynamicCallers)
          .computeIfAbsent(callee, key -> new LinkedHashSet<>())
          .add(at);
      if (cause != null && contextFree) {
        markFunction(callee, cause);
      }
      enter(callee, cause);
      if (cause == null && alignedCalls.containsKey(callee)) {
        Objects.requireNonNull(alignedCalls.get(caller))
            .put(new PausePlan.Edge(call.label(), callee.owner.label()), callee);
      }
    }
  }

  /**
   * Nothing pauses while a fix is tied. Usually its argument does nothing but return a function.
   */
  private void fix(FunctionInstance callee, Position at) {
    Term body = callee.body();
    while (body instanceof Term.Block block && block.statements().isEmpty()) {
      body = block.result();
    }
    enter(
        callee,
        body instanceof Term.Lambda
            ? null
            : new DynamicCause(null, "nothing pauses during the fix", at));
  }
}
