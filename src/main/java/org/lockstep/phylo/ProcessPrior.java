package org.lockstep.phylo;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lockstep.inference.estimate.DrawPool;
import org.lockstep.inference.estimate.Evidence;
import org.lockstep.inference.prior.Priors;
import org.lockstep.inference.smc.Job;
import org.lockstep.inference.smc.Method;
import org.lockstep.inference.smc.Settings;
import org.lockstep.language.distribution.RandomStream;
import org.lockstep.language.term.Extension;
import org.lockstep.language.term.Program;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.ValueException;
import org.lockstep.runtime.interpreter.Continuation;
import org.lockstep.runtime.interpreter.Limits;
import org.lockstep.runtime.interpreter.Machine;
import org.lockstep.support.LimitReached;
import org.lockstep.support.Problem;

/**
 * What a model says of its process before it sees the tree. The model runs with its likelihood
 * function left out, and all its other weights count toward the prior.
 */
public final class ProcessPrior {
  /** The input that a model takes its tree by. */
  public static final String TREE = "tree";

  /** Fewer independent draws than this leave the prior rough. */
  private static final int LEAST_WORTH = 500;

  private static final int TRIES = 1000;

  /**
   * One run of the model.
   *
   * @param inputs those that were drawn from their priors
   */
  public record Draw(
      Map<String, Value> inputs, Extension.Call call, Value result, double logWeight) {}

  /** Equally weighted draws, and a warning if they are worth too few. */
  public record Drawn<T>(List<T> items, List<String> warnings) {}

  private final Program program;
  private final Value tree;
  private final Job job;
  private final boolean hasPriors;
  private final @Nullable Priors priors;
  private final Machine machine = new Machine(Limits.DEFAULT, () -> false);

  /** Refuses a model that has no process. */
  public ProcessPrior(Program program, Map<String, Value> given) {
    this.program = program;
    tree = given.getOrDefault(TREE, Value.Unit.UNIT);
    job = Job.prepare(program, given, Settings.of(Method.IMPORTANCE, 1));
    if (!job.approximates()) {
      throw refusal(program);
    }
    priors = Priors.usable(program, given, Limits.DEFAULT).orElse(null);
    hasPriors = !Priors.free(program, given.keySet()).isEmpty();
    machine.skipSolvers();
  }

  /** Why a model has no rates, simulation or check of fit. */
  public static Problem refusal(Program program) {
    return Problem.input(
        "Lockstep cannot tell the process of "
            + program.source()
            + ": every run of it must make one call, always to the same one of processLogLikelihood (or observeProcess), cladsLogLikelihood and shiftsLogLikelihood, with the input 'tree' as it was given");
  }

  /** The one call of a run, if that is all that it makes and is on this very tree. */
  @SuppressWarnings("ReferenceEquality") // A model hands its input on as it is.
  public static Optional<Extension.Call> onlyCall(List<Extension.Call> calls, Value tree) {
    return calls.size() == 1 && calls.get(0).arguments().get(0) == tree
        ? Optional.of(calls.get(0))
        : Optional.empty();
  }

  /** Whether a run draws anything but the {@link Draw#inputs}. */
  public boolean drawsMore() {
    return job.alignment().simulates() || (priors == null && hasPriors);
  }

  /** Empty if the run died, or its values overflowed. */
  private synchronized Optional<Draw> draw(RandomStream random) {
    Map<String, Value> inputs = new LinkedHashMap<>();
    if (priors != null) {
      Map<String, Value> drawn = priors.draw(random).inputs();
      priors.names().stream()
          .filter(drawn::containsKey)
          .forEach(name -> inputs.put(name, Objects.requireNonNull(drawn.get(name))));
    }
    @Nullable Value[] supplied =
        program.inputs().stream().map(input -> inputs.get(input.name())).toArray(Value[]::new);
    try {
      Continuation end =
          machine.advance(job.start(), drawsMore() ? random.nextLong() : 0, supplied);
      return end.isDead()
          ? Optional.empty()
          : Optional.of(
              new Draw(
                  inputs,
                  onlyCall(machine.approximations(), tree).orElseThrow(() -> refusal(program)),
                  end.result(),
                  machine.logWeight()));
    } catch (LimitReached reached) {
      if (!reached.isOverflow() || priors == null) {
        throw reached;
      }
      return Optional.empty();
    }
  }

  /** The next run that lives. */
  public Draw next(RandomStream random) {
    return Stream.generate(() -> draw(random))
        .limit(100 * TRIES)
        .flatMap(Optional::stream)
        .findFirst()
        .orElseThrow(
            () ->
                Problem.run(
                    "every run of "
                        + program.source()
                        + " has weight -inf, even without its tree; check its priors and any fixed parameters"));
  }

  /** The call of one run, which is always the same one. */
  public Extension.Call example() {
    return next(new RandomStream(0)).call();
  }

  /** Whether a formula gives its likelihood. */
  public boolean isExact() {
    Extension.Call call = example();
    try {
      return call.function().isExact(call.arguments());
    } catch (ValueException refusal) {
      // The run itself will meet this error, and can say where it is.
      return false;
    }
  }

  /** Whether some runs weigh more than others, so that {@link #next} does not follow the prior. */
  public boolean isWeighted() {
    RandomStream random = new RandomStream(0);
    return Stream.generate(() -> next(random))
            .limit(TRIES)
            .mapToDouble(Draw::logWeight)
            .distinct()
            .count()
        > 1;
  }

  /** A part of each of so many draws, resampled by their weights. */
  public <T> Drawn<T> sample(int count, Function<Draw, T> part) {
    RandomStream random = new RandomStream(0);
    DrawPool<T> pool = new DrawPool<>();
    double[] logs = new double[count];
    for (int i = 0; i < count; i++) {
      Draw draw = next(random);
      logs[i] = draw.logWeight();
      pool.add(logs[i], List.of(part.apply(draw)));
    }
    double worth = Evidence.effectiveCount(logs);
    return new Drawn<>(
        pool.draws(count),
        worth >= LEAST_WORTH
            ? List.of()
            : List.of(
                String.format(
                    Locale.ROOT,
                    "the weights of %s, apart from its tree's, leave %,d draws of its priors worth only %.0f, so what is said of its prior is rough. Write those weights as priors",
                    program.source(),
                    count,
                    worth)));
  }
}
