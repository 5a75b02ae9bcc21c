package org.lockstep.phylo.shifts;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleSupplier;
import java.util.stream.Collectors;
import org.lockstep.inference.estimate.Sample;
import org.lockstep.language.term.Extension;
import org.lockstep.language.value.RecordValue;
import org.lockstep.language.value.Value;
import org.lockstep.phylo.pruning.GridError;
import org.lockstep.phylo.pruning.Memo;
import org.lockstep.phylo.pruning.PruningTree;
import org.lockstep.phylo.pruning.SolverArguments;

/**
 * The function {@code shiftsLogLikelihood(tree, rho, eta, first, redrawn)}. Both regimes are
 * records of {@code lambda}, {@code epsilon} and {@code z}, and the second may hold distributions.
 */
public final class ShiftsLikelihood implements Extension.Approximate {
  private static final double AUDIT_FINENESS = 1.4;
  private static final double AUDIT_REACH = 5;

  /** The audit's grid corrects the answer already, so only a clearly finer one gains anything. */
  private static final double WORTH_REFINING = 1.7;

  private static final int AUDITED_RATES = 2;
  private static final int AUDITED_TREES = 4;

  /**
   * The tips of all the trees whose solves are kept. A small tree's grid is worth some tips too.
   */
  private static final int KEPT_TIPS = 64_000;

  private static final int TIPS_OF_A_GRID = 1_000;

  private record Key(GridSetting setting, double fineness) {}

  private final Memo<Key, Backgrounds> known =
      new Memo<>(KEPT_TIPS, key -> TIPS_OF_A_GRID + key.setting.tree().splits().size());

  record Query(GridSetting setting, double eta, RootPass.Regime first) {}

  @Override
  public String name() {
    return "shiftsLogLikelihood";
  }

  @Override
  public int arity() {
    return 5;
  }

  @Override
  public Value apply(List<Value> arguments, Meter meter) {
    Query query = read(arguments, meter);
    return new Value.Num(
        query.setting().rho() == 0
            ? Double.NEGATIVE_INFINITY
            : backgrounds(query.setting(), meter).logLikelihood(query.eta(), query.first(), meter));
  }

  @Override
  public void check(List<Value> arguments, Meter meter) {
    read(arguments, meter);
  }

  /** The root's regime can hold for most of the tree, or be almost any and end in early shifts. */
  @Override
  public boolean hasSeveralModes() {
    return true;
  }

  private Backgrounds backgrounds(GridSetting setting, Meter meter) {
    return known.get(
        new Key(setting, meter.fineness()),
        key -> new Backgrounds(setting, key.fineness, meter),
        meter);
  }

  static Query read(List<Value> arguments, Meter meter) {
    Value first = arguments.get(3);
    Value redrawn = arguments.get(4);
    return new Query(
        new GridSetting(
            PruningTree.of(arguments.get(0), meter),
            SolverArguments.probability("rho", arguments.get(1)),
            RecordValue.field(redrawn, "lambda"),
            RecordValue.field(redrawn, "epsilon"),
            RecordValue.field(redrawn, "z")),
        SolverArguments.notNegative("eta", arguments.get(2)),
        new RootPass.Regime(
            SolverArguments.rate("lambda", RecordValue.field(first, "lambda")),
            SolverArguments.rate("epsilon", RecordValue.field(first, "epsilon")),
            SolverArguments.finite("z", RecordValue.field(first, "z"))));
  }

  /**
   * Sorts each tree's calls by eta into a few groups. A finer and wider grid is solved at each
   * group's middle eta itself, so the difference includes the error of interpolating in eta.
   */
  @Override
  public Audit audit(List<Call> calls, Meter meter) {
    Map<PruningTree, List<Query>> byTree =
        calls.stream()
            .map(call -> read(call.arguments(), meter))
            .sorted(Comparator.comparingDouble(Query::eta))
            .collect(
                Collectors.groupingBy(
                    query -> query.setting().tree(), LinkedHashMap::new, Collectors.toList()));
    List<List<Query>> alike = new ArrayList<>();
    for (List<Query> queries : byTree.values().stream().limit(AUDITED_TREES).toList()) {
      int size = queries.size();
      int groups = (int) queries.stream().map(Query::eta).distinct().limit(AUDITED_RATES).count();
      for (int i = 0; i < groups; i++) {
        alike.add(queries.subList(i * size / groups, (i + 1) * size / groups));
      }
    }
    boolean isRefinable =
        alike.stream()
            .map(group -> backgrounds(group.get(0).setting(), meter).grid)
            .distinct()
            .allMatch(grid -> grid.hasRoomFor(WORTH_REFINING));
    return GridError.summary(name(), meter.map(alike, this::errorOf), isRefinable);
  }

  private GridError errorOf(List<Query> group, Meter meter) {
    Query last = group.get(group.size() - 1);
    Backgrounds usual = backgrounds(last.setting(), meter);
    if (last.eta() > usual.fastest()) {
      // If the likelihood nears its limit as 1 / eta does, it has one such change left to make.
      double change =
          usual.logLikelihood(usual.fastest(), last.first(), meter)
              - usual.logLikelihood(usual.fastest() / 2, last.first(), meter);
      return new GridError(2 * Math.abs(change), 0, true);
    }
    RegimeGrid grid = backgrounds(group.get(group.size() / 2).setting(), meter).grid;

    DoubleSupplier widening =
        () -> meanSize(differences(group, grid.improved(1, AUDIT_REACH, meter), meter));
    if (!grid.hasRoomFor(AUDIT_FINENESS)) {
      // An error that a finer grid shows a third of is twice the difference to a coarser one.
      RegimeGrid coarser = grid.improved(1 / AUDIT_FINENESS, AUDIT_REACH, meter);
      return GridError.of(2 * meanSize(differences(group, coarser, meter)) / 3, 0, 0, widening);
    }
    double[] differences =
        differences(group, grid.improved(AUDIT_FINENESS, AUDIT_REACH, meter), meter);
    return GridError.of(meanSize(differences), new Sample(differences).mean(), 0, widening);
  }

  private static double meanSize(double[] values) {
    return Arrays.stream(values).map(Math::abs).average().orElseThrow();
  }

  private double[] differences(List<Query> group, RegimeGrid grid, Meter meter) {
    Query middle = group.get(group.size() / 2);
    Backgrounds usual = backgrounds(middle.setting(), meter);
    double eta = middle.eta();
    Background other = GridPass.solve(grid, eta, meter);
    return group.stream()
        .filter(query -> query.setting().equals(middle.setting()))
        .mapToDouble(
            query ->
                RootPass.logLikelihood(other, query.first(), meter)
                    - usual.logLikelihood(eta, query.first(), meter))
        .toArray();
  }
}
