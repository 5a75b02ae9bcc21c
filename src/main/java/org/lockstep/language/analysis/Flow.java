package org.lockstep.language.analysis;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lockstep.language.term.Term;

/**
 * The solved flow of functions, structures and randomness, and the choice of a context per call.
 *
 * <p>Any choice is sound, because an instance's cells take in everything that its callers pass.
 * Calls share an instance when they pass the same abstract values, so a chain of helpers costs time
 * in proportion to its length however often each calls the next.
 */
final class Flow {
  /** A call whose arguments keep growing settles on an instance of its own after this many. */
  private static final int TRIES_PER_CALL = 3;

  /** How many terms may be analysed beyond each function's first few instances. */
  private static final int BUDGET = 150_000;

  private static final int FREE_INSTANCES = 4;

  final Worklist agenda = new Worklist();
  final Set<SoundnessRule> rules;
  final FunctionInstance root;

  /** An input whose value is followed instead of the samples. */
  final @Nullable String traced;

  /**
   * Whether the program has a distribution over lists. If not, every draw is plainly stochastic.
   */
  final boolean drawsLists;

  /** The functions whose contexts were merged to stay within the budget, by label. */
  final Map<Integer, Term.Lambda> merged = new TreeMap<>();

  private final boolean sensitive;
  private final Set<String> givenInputs;
  private final Map<List<Object>, FunctionInstance> instances = new LinkedHashMap<>();
  private final Map<Integer, Integer> instanceCounts = new HashMap<>();
  private int spent;

  Flow(
      Term body,
      Set<String> givenInputs,
      boolean sensitive,
      Set<SoundnessRule> rules,
      @Nullable String traced) {
    this.traced = traced;
    this.drawsLists =
        traced == null
            && body.descendants().stream()
                .anyMatch(
                    term ->
                        term instanceof Term.MakeDistribution make
                            && make.family().dimension().isPresent());
    this.givenInputs = givenInputs;
    this.sensitive = sensitive;
    this.rules = rules;
    this.root = new FunctionInstance(body, null);
    new Constraints(this, root).of(body);
    agenda.solve();
  }

  void depend(SoundnessRule rule, FlowSet from, FlowSet to) {
    if (rules.contains(rule)) {
      agenda.depend(from, to);
    }
  }

  List<FunctionInstance> instances() {
    return Stream.concat(Stream.of(root), instances.values().stream()).toList();
  }

  /** Under 0-CFA, the one instance of a function. */
  FunctionInstance onlyInstance(Term.Lambda lambda) {
    return Objects.requireNonNull(instances.get(List.<Object>of(lambda.label())));
  }

  /** The subterms that run when a term does: not a function's body, nor a given input's default. */
  List<Term> evaluated(Term term) {
    boolean none =
        term instanceof Term.Lambda
            || (term instanceof Term.Input input && givenInputs.contains(input.name()));
    return none ? List.of() : term.children();
  }

  AbstractValue.Closure closure(Term.Lambda lambda, FunctionInstance home) {
    if (!sensitive) {
      // The paper analyses every function, called or not.
      instance(List.of(lambda.label()), lambda, home).addHome(home, agenda);
    }
    return new AbstractValue.Closure(lambda, home);
  }

  FunctionInstance.Link call(
      FunctionInstance caller, FlowSet callee, List<FlowSet> arguments, FlowSet result) {
    FunctionInstance.Link link = new FunctionInstance.Link(callee);
    List<FlowSet> read = new ArrayList<>(arguments);
    read.add(callee);
    agenda.watch(
        read,
        true,
        () -> {
          Map<Integer, List<AbstractValue.Closure>> byLambda = new LinkedHashMap<>();
          for (AbstractValue atom : callee.atoms) {
            if (atom instanceof AbstractValue.Closure closure
                && closure.lambda.parameters().size() == arguments.size()) {
              byLambda
                  .computeIfAbsent(closure.lambda.label(), label -> new ArrayList<>())
                  .add(closure);
            }
          }
          byLambda.values().forEach(closures -> enter(caller, link, closures, arguments, result));
        });
    return link;
  }

  private void enter(
      FunctionInstance caller,
      FunctionInstance.Link link,
      List<AbstractValue.Closure> closures,
      List<FlowSet> arguments,
      FlowSet result) {
    Term.Lambda lambda = closures.get(0).lambda;
    Set<FunctionInstance> tried =
        link.tried.computeIfAbsent(lambda.label(), label -> new HashSet<>());
    List<Object> key = new ArrayList<>(List.of(lambda.label()));
    if (sensitive) {
      key.addAll(
          tried.size() < TRIES_PER_CALL ? context(caller, closures, arguments) : List.of(link));
      if (!instances.containsKey(key)
          && spent > BUDGET
          && instanceCounts.getOrDefault(lambda.label(), 0) >= FREE_INSTANCES) {
        merged.put(lambda.label(), lambda);
        key = List.of(lambda.label(), "merged");
      }
    }
    FunctionInstance target = instance(key, lambda, caller);
    link.callees.put(lambda.label(), target);
    if (tried.add(target)) {
      agenda.flow(target.result, result);
    }
    closures.forEach(closure -> target.addHome(closure.home, agenda));
    for (int i = 0; i < arguments.size(); i++) {
      agenda.copy(arguments.get(i), target.lookUp(lambda.parameters().get(i), agenda));
    }
  }

  /** Recursion could make new atoms for ever, so inside it only randomness tells calls apart. */
  private static List<Object> context(
      FunctionInstance caller, List<AbstractValue.Closure> closures, List<FlowSet> arguments) {
    List<Object> context = new ArrayList<>();
    arguments.forEach(argument -> context.add(argument.stochastic != null));
    FunctionInstance outermost = null;
    for (FunctionInstance above = caller; above != null; above = above.creator) {
      outermost = above.owner.label() == closures.get(0).lambda.label() ? above : outermost;
    }
    if (outermost != null) {
      context.add(outermost);
    } else {
      context.add(Set.copyOf(closures));
      arguments.forEach(argument -> context.add(Set.copyOf(argument.atoms)));
    }
    return context;
  }

  private FunctionInstance instance(
      List<Object> key, Term.Lambda lambda, FunctionInstance creator) {
    FunctionInstance known = instances.get(key);
    if (known != null) {
      return known;
    }
    FunctionInstance instance = new FunctionInstance(lambda, creator);
    instances.put(key, instance);
    lambda.parameters().forEach(parameter -> instance.variables.put(parameter, new FlowSet()));
    agenda.flow(new Constraints(this, instance).of(lambda.body()), instance.result);
    if (instanceCounts.merge(lambda.label(), 1, Integer::sum) > FREE_INSTANCES) {
      spent += instance.cells.size();
    }
    return instance;
  }
}
