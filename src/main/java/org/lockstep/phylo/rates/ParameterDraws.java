package org.lockstep.phylo.rates;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.lockstep.inference.estimate.Sample;
import org.lockstep.language.distribution.RandomStream;
import org.lockstep.language.term.Extension;
import org.lockstep.language.term.Extension.Meter;
import org.lockstep.language.value.RecordValue;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.Values;
import org.lockstep.phylo.clads.CladsLikelihood;
import org.lockstep.phylo.clads.CladsMapper;
import org.lockstep.phylo.process.BirthDeath;
import org.lockstep.phylo.process.ProcessLikelihood;
import org.lockstep.phylo.process.StateMapper;
import org.lockstep.phylo.pruning.HistoryMapper;
import org.lockstep.phylo.pruning.Memo;
import org.lockstep.phylo.shifts.ShiftMappers;
import org.lockstep.phylo.shifts.ShiftsLikelihood;
import org.lockstep.support.Problem;

/** Equally weighted draws of a model's parameters, in the terms of its solver. */
sealed interface ParameterDraws {
  /** How many shares there are where any draws can go together. */
  int SHARES = 16;

  int size();

  /** From equally weighted calls to one likelihood function. */
  static ParameterDraws of(List<Extension.Call> calls) {
    List<List<Value>> arguments = calls.stream().map(Extension.Call::arguments).toList();
    Extension function = calls.get(0).function();
    return function instanceof ShiftsLikelihood
        ? new Shifting(arguments)
        : function instanceof CladsLikelihood ? new Drifting(arguments) : new OfProcess(arguments);
  }

  /** Empty unless the process has several states. */
  default List<RateMap.State> states() {
    return List.of();
  }

  /**
   * Splits them up for the threads, in a way that depends on nothing else.
   *
   * @param grids how many times a grid of regimes may be solved
   */
  List<Share> shares(int grids);

  /** Some draws, by their indices, and the work that they have in common. */
  record Share(List<Integer> draws, Opening opening) {}

  /** Does a share's common work, and returns the mapper for each of its draws in turn. */
  interface Opening {
    IntFunction<HistoryMapper> open(RandomStream random, Meter meter);
  }

  /** The arguments of calls to {@code processLogLikelihood}. */
  record OfProcess(List<List<Value>> calls) implements ParameterDraws {
    @Override
    public int size() {
      return calls.size();
    }

    @Override
    public List<Share> shares(int grids) {
      return cut(
          indices(size()),
          SHARES,
          draws -> (random, meter) -> draw -> StateMapper.of(calls.get(draw), meter));
    }

    @Override
    public List<RateMap.State> states() {
      List<BirthDeath> drawn =
          Sample.evenIndices(Math.min(size(), 2000), size())
              .mapToObj(draw -> ProcessLikelihood.process(calls.get(draw), steps -> {}))
              .toList();
      BirthDeath first = drawn.get(0);
      if (drawn.stream().anyMatch(process -> process.states() != first.states())) {
        throw Problem.input("rates needs a process whose number of states is not random");
      }
      double age = Values.number(RecordValue.field(calls.get(0).get(0), "age"));
      return IntStream.range(0, first.states() > 1 ? first.states() : 0)
          .mapToObj(
              state ->
                  new RateMap.State(
                      first.name(state),
                      RateMap.Rates.of(
                          rate -> {
                            Sample sample =
                                new Sample(
                                    drawn.stream()
                                        .mapToDouble(
                                            process ->
                                                rate.of(
                                                    process.birth().get(state).mean(age, 0),
                                                    process.death().get(state).mean(age, 0)))
                                        .toArray());
                            return RateMap.Interval.of(sample.mean(), sample);
                          }),
                      List.of()))
          .toList();
    }
  }

  /** The arguments of calls to {@code cladsLogLikelihood}. */
  record Drifting(List<List<Value>> calls) implements ParameterDraws {
    /** With fewer distinct draws than this, their grids' states would show in the intervals. */
    private static final int FEW = 16;

    @Override
    public int size() {
      return calls.size();
    }

    @Override
    public List<Share> shares(int grids) {
      double fineness =
          indices(size()).stream().map(this::numbers).distinct().count() < FEW ? 2 : 1;
      return cut(
          indices(size()),
          SHARES,
          draws ->
              (random, meter) -> {
                // Resampling leaves equal draws side by side.
                Memo<List<Value>, HistoryMapper> last = new Memo<>(1);
                return draw ->
                    last.get(
                        numbers(draw),
                        key -> new CladsMapper(calls.get(draw), fineness, meter),
                        meter);
              });
    }

    private List<Value> numbers(int draw) {
      return calls.get(draw).subList(1, calls.get(draw).size());
    }
  }

  /**
   * The arguments of calls to {@code shiftsLogLikelihood}. Draws with much the same rate of shifts
   * share a grid, which is solved at their mean rate. Each keeps its own regime at the root.
   */
  record Shifting(List<List<Value>> calls) implements ParameterDraws {
    private static final Meter FREE = steps -> {};

    @Override
    public int size() {
      return calls.size();
    }

    double eta(int draw) {
      return ShiftMappers.eta(calls.get(draw), FREE);
    }

    @Override
    public List<Share> shares(int grids) {
      Map<Object, List<Integer>> bySetting =
          indices(size()).stream()
              .sorted(Comparator.comparingDouble(this::eta))
              .collect(
                  Collectors.groupingBy(
                      draw -> ShiftMappers.setting(calls.get(draw), FREE),
                      LinkedHashMap::new,
                      Collectors.toList()));
      List<Share> shares = new ArrayList<>();
      for (List<Integer> alike : bySetting.values()) {
        shares.addAll(cut(alike, Math.max(1, grids * alike.size() / size()), this::opening));
      }
      return shares;
    }

    private Opening opening(List<Integer> draws) {
      double eta = draws.stream().mapToDouble(this::eta).average().orElseThrow();
      return (random, meter) -> {
        ShiftMappers mappers = new ShiftMappers(calls.get(draws.get(0)), eta, random, meter);
        return draw -> mappers.mapper(calls.get(draw));
      };
    }
  }

  private static List<Integer> indices(int count) {
    return IntStream.range(0, count).boxed().toList();
  }

  private static List<Share> cut(
      List<Integer> draws, int most, Function<List<Integer>, Opening> opening) {
    int count = Math.min(most, draws.size());
    return IntStream.range(0, count)
        .mapToObj(i -> draws.subList(i * draws.size() / count, (i + 1) * draws.size() / count))
        .map(part -> new Share(part, opening.apply(part)))
        .toList();
  }
}
