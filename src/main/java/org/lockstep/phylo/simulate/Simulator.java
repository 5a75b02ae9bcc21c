package org.lockstep.phylo.simulate;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.lockstep.inference.estimate.Quantities;
import org.lockstep.inference.prior.Priors;
import org.lockstep.language.distribution.RandomStream;
import org.lockstep.language.term.Extension;
import org.lockstep.language.term.Program;
import org.lockstep.language.term.Term;
import org.lockstep.language.value.ListValue;
import org.lockstep.language.value.RecordValue;
import org.lockstep.language.value.Value;
import org.lockstep.phylo.ProcessPrior;
import org.lockstep.phylo.simulate.ForwardRun.Bounds;
import org.lockstep.phylo.simulate.ForwardRun.End;
import org.lockstep.phylo.tree.TreeRecords;
import org.lockstep.support.Futures;
import org.lockstep.support.Problem;
import org.lockstep.support.Words;

/**
 * Draws parameters and a tree in proportion to the prior times the likelihood.
 *
 * <p>A history that is impossible, or that passes the bounds, is replaced together with its
 * parameters. So the parameters behind a tree are a draw from that tree's posterior, also when only
 * small trees are kept.
 */
public final class Simulator {
  private static final int MOST_TRIES = 100_000;

  /** All tries for one tree may take this many times the events of one. */
  private static final int PATIENCE = 10;

  private static final int WEIGHTED_DRAWS = 100_000;

  /**
   * A tree with the values that made it.
   *
   * @param replaced how many histories before it ended in each other way
   */
  public record Draw(
      Map<String, Value> parameters,
      Extension.Call call,
      ForwardRun run,
      Map<End, Integer> replaced) {
    public SimulatedNode tree() {
      return run.tree().orElseThrow();
    }
  }

  private final Program program;
  private final Map<String, Value> given;
  private final ProcessPrior prior;

  /** Where the model's own weights tilt its priors, draws that allow for them. */
  private final ProcessPrior.@Nullable Drawn<ProcessPrior.Draw> weighted;

  /** The inputs that are not {@code fixed} are drawn from their priors. */
  public Simulator(Program program, double age, Map<String, Value> fixed) {
    if (!(age > 0 && Double.isFinite(age))) {
      throw Problem.input(
          "the root's age must be a number above 0, but is " + Value.Num.format(age));
    }
    this.program = program;
    given = new HashMap<>(fixed);
    given.put(ProcessPrior.TREE, cherry(age));
    prior = new ProcessPrior(program, given);
    weighted = prior.isWeighted() ? prior.sample(WEIGHTED_DRAWS, draw -> draw) : null;
  }

  /** The model is shown a tree of two tips, to ask for its age. */
  private static Value cherry(double age) {
    return TreeRecords.split(age, TreeRecords.tip(0, ""), TreeRecords.tip(0, ""), "");
  }

  public List<String> warnings() {
    return weighted == null ? List.of() : weighted.warnings();
  }

  /** The inputs that are drawn for each tree. */
  public List<Term.Input> drawn() {
    return Priors.free(program, given.keySet());
  }

  /** Hands over the first so many trees of a seed, in order. The threads change none. */
  public void drawAll(
      long seed, int count, Bounds bounds, boolean replaceLarge, int threads, Consumer<Draw> each) {
    ExecutorService pool = Executors.newFixedThreadPool(threads);
    try {
      Deque<Future<Draw>> pending = new ArrayDeque<>();
      for (int done = 0; done < count; done++) {
        while (pending.size() < Math.min(2 * threads, count - done)) {
          int number = done + pending.size() + 1;
          pending.add(pool.submit(() -> draw(seed, number, bounds, replaceLarge)));
        }
        each.accept(Futures.await(pending.remove()));
      }
    } finally {
      pool.shutdownNow();
    }
  }

  /**
   * The tree of this number under a seed.
   *
   * @param replaceLarge whether to try again when a history passes the bounds, and not to fail
   */
  public Draw draw(long seed, int number, Bounds bounds, boolean replaceLarge) {
    RandomStream random = new RandomStream(RandomStream.derive(seed, number));
    Map<End, Integer> replaced = new EnumMap<>(End.class);
    long events = 0;
    for (int i = 0; i < MOST_TRIES && events / PATIENCE <= bounds.events(); i++) {
      ProcessPrior.Draw drawn =
          weighted == null
              ? prior.next(random)
              : weighted.items().get(random.nextInt(weighted.items().size()));
      if (drawn.call().arguments().get(1) instanceof RecordValue process
          && process.get("clades") instanceof ListValue clades
          && clades.size() > 0) {
        throw Problem.input(
            program.source()
                + " cannot be simulated, because its field 'clades' names tips of a tree that does not exist yet");
      }
      Map<String, Value> parameters = parameters(drawn);
      ForwardRun history = ForwardRun.of(drawn.call(), bounds, random);
      if (history.end() == End.TREE) {
        return new Draw(parameters, drawn.call(), history, replaced);
      } else if (history.end() != End.IMPOSSIBLE && !replaceLarge) {
        throw passed(number, history.end(), bounds, parameters);
      }
      replaced.merge(history.end(), 1, Integer::sum);
      events += history.events();
    }
    throw Problem.run(
        "found no tree %s: of the histories tried, %s. Choose other parameters, a younger --age or higher limits"
            .formatted(
                number,
                replaced.entrySet().stream()
                    .map(count -> count.getValue() + " " + describe(count.getKey(), bounds))
                    .collect(Collectors.joining(" and "))));
  }

  /** The inputs that have a prior, and then the rest of what the model returns if it draws more. */
  private Map<String, Value> parameters(ProcessPrior.Draw drawn) {
    Map<String, Value> parameters = new LinkedHashMap<>();
    program.inputs().stream()
        .filter(Term.Input::hasPrior)
        .map(Term.Input::name)
        .forEach(
            name ->
                parameters.compute(
                    name, (key, none) -> drawn.inputs().getOrDefault(name, given.get(name))));
    if (prior.drawsMore() && drawn.result() instanceof RecordValue) {
      Quantities.forEachField(drawn.result(), parameters::putIfAbsent);
    }
    return parameters;
  }

  private Problem passed(int number, End end, Bounds bounds, Map<String, Value> parameters) {
    return Problem.run(
        "tree %s %s, with %s. Leaving it out would bias the rest, so none is printed. %s, choose a younger --age, raise %s, or keep only the trees within the limits with --redraw-large"
            .formatted(
                number,
                describe(end, bounds),
                parameters.entrySet().stream()
                    .map(value -> value.getKey() + "=" + value.getValue())
                    .collect(Collectors.joining(", ")),
                drawn().isEmpty()
                    ? "Choose other parameters"
                    : "The priors allow huge trees: fix parameters with --param",
                end == End.TOO_LARGE ? "--max-tips" : "--max-events"));
  }

  /** What a history did that ended so, in the past tense. */
  public static String describe(End end, Bounds bounds) {
    return switch (end) {
      case TREE -> "gave a tree";
      case TOO_LARGE -> "passed the limit of " + bounds.tips() + " tips";
      case TOO_LONG ->
          "passed the limit of "
              + Words.count(bounds.events(), "event")
              + ", or a million on one line of descent (extinct and unsampled lineages count)";
      case IMPOSSIBLE -> "had a ClaDS factor outside 1e-5 to 1e5, which the model rules out";
    };
  }
}
