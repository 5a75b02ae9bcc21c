package org.lockstep.phylo.simulate;

import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.lockstep.inference.prior.Priors;
import org.lockstep.language.distribution.RandomStream;
import org.lockstep.language.syntax.Frontend;
import org.lockstep.language.term.Program;
import org.lockstep.language.term.Term;
import org.lockstep.language.value.RecordValue;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.Values;
import org.lockstep.phylo.BundledModels;
import org.lockstep.phylo.simulate.ForwardRun.Bounds;
import org.lockstep.phylo.simulate.ForwardRun.End;
import org.lockstep.runtime.interpreter.Limits;
import org.lockstep.support.Problem;
import org.lockstep.support.Spelling;
import org.lockstep.support.Words;
import org.lockstep.support.Workspace;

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

  /**
   * A tree with the values that made it.
   *
   * @param replaced how many histories before it ended in each other way
   */
  public record Draw(
      Map<String, Double> parameters, SimulatedNode tree, Map<End, Integer> replaced) {}

  private final String model;
  private final Program program;
  private final double age;
  private final double rho;
  private final List<String> names;
  private final Map<String, Value> given;
  private final @Nullable Priors priors;

  /** The parameters that are not {@code fixed} are drawn from the priors of the model's file. */
  public Simulator(String name, double age, double rho, Map<String, ? extends Value> fixed) {
    model = plainName(name);
    if (!(age > 0 && Double.isFinite(age))) {
      throw Problem.input("the root's age must be a number above 0, but is " + format(age));
    } else if (!(rho > 0 && rho <= 1)) {
      throw Problem.input(
          "rho is the share of living species that a tree has, above 0 and at most 1, but is "
              + format(rho));
    }
    this.age = age;
    this.rho = rho;
    program =
        Frontend.compile(
            Workspace.bundled(model).orElseThrow(), Workspace.onDisk(), BundledModels.EXTENSIONS);
    names = program.inputs().stream().filter(Term.Input::hasPrior).map(Term.Input::name).toList();
    fixed.forEach(this::check);
    given = new HashMap<>(fixed);
    // The priors ask the tree only for its age.
    given.put("tree", RecordValue.copyOf(Map.of("age", new Value.Num(age))));
    priors = fixed.size() == names.size() ? null : new Priors(program, given, Limits.DEFAULT);
  }

  /** The plain name of a model that can be simulated, which may be given as its exact twin. */
  public static Optional<String> plain(String name) {
    return Optional.of(name.replaceFirst("-analytic$", "")).filter(BundledModels.LIBRARY::contains);
  }

  private static String plainName(String name) {
    return plain(name)
        .orElseThrow(
            () ->
                Problem.input(
                    "cannot simulate '%s'; the models that can be are %s%s"
                        .formatted(
                            name,
                            String.join(", ", BundledModels.LIBRARY),
                            Spelling.hint(name, BundledModels.LIBRARY))));
  }

  private void check(String name, Value value) {
    if (!names.contains(name)) {
      throw Problem.input(
          "%s has no parameter '%s'; it has %s%s"
              .formatted(
                  model,
                  name,
                  String.join(", ", names),
                  name.equals("mu") && names.contains("epsilon")
                      ? " (epsilon is mu / lambda)"
                      : Spelling.hint(name, names)));
    }
    boolean signed = name.equals("z") || name.equals("logAlpha");
    if (!(value instanceof Value.Num number
        && Double.isFinite(number.value())
        && (signed || number.value() >= 0))) {
      throw Problem.input(
          "%s must be a finite number%s, but is %s"
              .formatted(name, signed ? "" : " that is not negative", value));
    }
  }

  /** The inputs that are drawn for each tree. */
  public List<Term.Input> drawn() {
    return Priors.free(program, given.keySet());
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
      Map<String, Double> parameters = parameters(random);
      ForwardRun history = ForwardRun.of(model, parameters, age, rho, bounds, random);
      if (history.end() == End.TREE) {
        return new Draw(parameters, history.tree().orElseThrow(), replaced);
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

  private Map<String, Double> parameters(RandomStream random) {
    Map<String, Value> inputs =
        priors == null ? given : priors.possibleDraws(1, random).get(0).inputs();
    Map<String, Double> parameters = new LinkedHashMap<>();
    names.forEach(
        name -> parameters.put(name, Values.number(Objects.requireNonNull(inputs.get(name)))));
    return parameters;
  }

  private Problem passed(int number, End end, Bounds bounds, Map<String, Double> parameters) {
    return Problem.run(
        "tree %s %s, with %s. Leaving it out would bias the rest, so none is printed. %s, choose a younger --age, raise %s, or keep only the trees within the limits with --redraw-large"
            .formatted(
                number,
                describe(end, bounds),
                parameters.entrySet().stream()
                    .map(value -> value.getKey() + "=" + format(value.getValue()))
                    .collect(Collectors.joining(", ")),
                priors == null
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

  private static String format(double number) {
    return Value.Num.format(number);
  }
}
