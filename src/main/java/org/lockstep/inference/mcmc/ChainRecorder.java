package org.lockstep.inference.mcmc;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lockstep.inference.estimate.ChainTrace;
import org.lockstep.inference.estimate.Checks;
import org.lockstep.inference.estimate.Columns;
import org.lockstep.inference.estimate.Replicate;
import org.lockstep.inference.prior.PriorConflict;
import org.lockstep.language.term.Extension;
import org.lockstep.language.term.Program;
import org.lockstep.language.term.Term;
import org.lockstep.language.term.Variable;
import org.lockstep.language.value.RecordValue;
import org.lockstep.language.value.Value;
import org.lockstep.support.LimitReached;

/** Keeps what one chain does after warm-up. */
final class ChainRecorder {
  /** How many of its states keep their calls for a check of the numerical error. */
  private static final int AUDITED = 8;

  private static final String RESULT = "result.";

  private final List<String> names;
  private final Set<String> returned;
  private final Predicate<String> shouldMove;
  private final int iterations;
  private final Columns columns;
  private final Set<String> inputs = new LinkedHashSet<>();
  private final List<List<Extension.Call>> approximations = new ArrayList<>();
  private final Set<String> moving = new LinkedHashSet<>();
  private final Set<String> judged = new HashSet<>();
  private final List<Map<String, Value>> keptInputs = new ArrayList<>();
  Map<String, String> settled = Map.of();
  private long proposals;
  private long accepted;
  private long capped;
  private String lastCap = "";
  private long beyondPrecision;

  /**
   * Starts with no draws.
   *
   * @param names those of the inferred inputs
   * @param shouldMove the quantities of the result that, like the inputs, are suspect if they never
   *     change
   */
  ChainRecorder(
      Program program,
      List<String> names,
      Predicate<String> shouldMove,
      int iterations,
      UnaryOperator<Value> digest) {
    this.names = names;
    this.returned = returnedInputs(program);
    this.shouldMove = shouldMove;
    this.iterations = iterations;
    this.columns = new Columns(iterations, digest);
  }

  /** The inputs that the program's last line returns as they are, each under its own name. */
  private static Set<String> returnedInputs(Program program) {
    Map<Variable, String> inputs = new HashMap<>();
    for (Term.Statement statement : program.body().statements()) {
      if (statement instanceof Term.Bind bind && bind.value() instanceof Term.Input input) {
        inputs.put(bind.variable(), input.name());
      }
    }
    return program.body().result() instanceof Term.MakeRecord result
        ? IntStream.range(0, result.names().size())
            .filter(
                i ->
                    result.values().get(i) instanceof Term.Reference reference
                        && result.names().get(i).equals(inputs.get(reference.variable())))
            .mapToObj(result.names()::get)
            .collect(Collectors.toSet())
        : Set.of();
  }

  /** Whether a quantity, such as {@code x} or {@code p[0]}, is plainly the input of that name. */
  private boolean returnsUnchanged(String quantity) {
    int item = quantity.indexOf('[');
    return returned.contains(item < 0 ? quantity : quantity.substring(0, item));
  }

  /** Counts a proposal. {@code limit} is set if it was rejected for reaching it. */
  void count(boolean wasAccepted, @Nullable LimitReached limit) {
    proposals++;
    accepted += wasAccepted ? 1 : 0;
    if (limit != null) {
      capped++;
      lastCap = limit.brief();
    }
  }

  void countBeyondPrecision() {
    beyondPrecision++;
  }

  /** An input keeps its name, and a result of the same name becomes {@code result.NAME}. */
  ChainDraw add(int chain, int iteration, ChainState state) {
    int row = iteration - 1;
    Map<String, Value> inferred = new LinkedHashMap<>();
    names.forEach(name -> inferred.put(name, Objects.requireNonNull(state.inputs().get(name))));
    Value record = RecordValue.copyOf(inferred);
    columns.add(
        row,
        record,
        name -> {
          inputs.add(name);
          moving.add(name);
          return name;
        });
    columns.add(
        row,
        state.result(),
        name -> {
          String shown = inputs.contains(name) && !returnsUnchanged(name) ? RESULT + name : name;
          if (judged.add(name) && shouldMove.test(name)) {
            moving.add(shown);
          }
          return shown;
        });
    if (row % Math.max(1, iterations / AUDITED) == 0 && !state.approximations().isEmpty()) {
      approximations.add(state.approximations());
    }
    if (row % Math.max(1, iterations / PriorConflict.DRAWS) == 0) {
      keptInputs.add(inferred);
    }
    Map<String, Double> values = new LinkedHashMap<>();
    columns.numbers().forEach((name, column) -> values.put(name, column[row]));
    values.values().removeIf(x -> x.isNaN());
    return new ChainDraw(
        chain, iteration, state.logPrior(), state.logLikelihood(), values, record, state.result());
  }

  /** Leaves out a result that repeated its input in every draw of every chain. */
  private static void dropRepeats(List<ChainRecorder> chains) {
    for (String input : chains.get(0).inputs) {
      if (chains.stream()
          .map(chain -> chain.columns.numbers())
          .allMatch(all -> Arrays.equals(all.get(input), all.get(RESULT + input)))) {
        for (ChainRecorder chain : chains) {
          chain.columns.numbers().remove(RESULT + input);
          chain.moving.remove(RESULT + input);
        }
      }
    }
  }

  /** {@code noise} is by chain. It and the {@code particles} are as for a {@link ChainTrace}. */
  static FinishedChains finish(
      List<ChainRecorder> chains, IntToDoubleFunction noise, int particles, double seconds) {
    dropRepeats(chains);
    return new FinishedChains(
        IntStream.range(0, chains.size())
            .mapToObj(i -> chains.get(i).replicate(noise.applyAsDouble(i), particles, seconds))
            .toList(),
        chains.stream().flatMap(chain -> chain.approximations.stream()).toList(),
        chains.stream().flatMap(chain -> chain.keptInputs.stream()).toList());
  }

  private Replicate replicate(double noise, int particles, double seconds) {
    ChainTrace trace =
        new ChainTrace(
            columns.numbers(),
            List.copyOf(moving),
            (double) accepted / proposals,
            noise,
            particles,
            capped,
            lastCap,
            (double) beyondPrecision / iterations,
            settled);
    return new Replicate(Double.NaN, seconds, null, columns.posterior(), null, trace, Checks.NONE);
  }
}
