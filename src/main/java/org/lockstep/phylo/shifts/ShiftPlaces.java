package org.lockstep.phylo.shifts;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lockstep.language.distribution.RandomStream;
import org.lockstep.language.term.Extension.Meter;
import org.lockstep.phylo.pruning.LineageRates;
import org.lockstep.phylo.pruning.PruningTree;

/**
 * The places at which a {@link GridPass} stops, each with a sample of the regimes that a shift
 * there would lead to, given the clade below. That is all that a way back from the root needs of
 * the grid, whose densities are too large to keep.
 */
final class ShiftPlaces {
  private static final int OFFERS = 256;

  /**
   * The present, a split just before it happens, or the older end of a step.
   *
   * @param index in {@link #shared} if it is shared by the tips, and else in {@link #own}
   * @param first the lowest index in {@link #own} of a place in its clade
   * @param below the younger end of its step, if it has one
   * @param split set if it is one
   * @param step the index of its step's inflow
   * @param offers regimes, numbered through all slices; none if the clade is impossible in all
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Place(
      double age,
      int part,
      boolean isShared,
      int index,
      int first,
      @Nullable Place below,
      PruningTree.@Nullable Split split,
      int cell,
      int step,
      int[] offers) {}

  private record Stop(GridPass.Density density, Place place) {}

  final Background background;
  final List<Place> shared = new ArrayList<>();

  /** Each comes after all those in its clade, which lie together. */
  final List<Place> own = new ArrayList<>();

  /** The older end of each branch. */
  final Place[] tops;

  /** The younger end of each branch. */
  final Place[] bottoms;

  private final RegimeGrid grid;
  private final RandomStream random;

  /** The number of each slice's first regime. */
  private final int[] starts;

  ShiftPlaces(RegimeGrid grid, double eta, RandomStream random, Meter meter) {
    this.grid = grid;
    this.random = random;
    starts = new int[grid.slices.size() + 1];
    for (int k = 0; k < grid.slices.size(); k++) {
      starts[k + 1] = starts[k] + grid.slices.get(k).births.length;
    }
    tops = new Place[2 * grid.setting.tree().splits().size()];
    GridPass pass = GridPass.of(grid, eta, meter);
    background = pass.solveBy(new Survey(pass));
    bottoms = Stream.of(tops).map(ShiftPlaces::bottom).toArray(Place[]::new);
  }

  private static Place bottom(Place top) {
    Place place = top;
    for (Place below = top.below(); below != null; below = place.below()) {
      place = below;
    }
    return place;
  }

  /** Follows a pass, and notes where it goes. */
  private final class Survey extends BranchSteps<Stop> {
    private final GridPass pass;

    private int steps;

    Survey(GridPass pass) {
      super(pass.times);
      this.pass = pass;
    }

    @Override
    Stop present(int part) {
      GridPass.Density density = pass.present(part);
      return stop(
          density,
          new Place(0, part, true, shared.size(), 0, null, null, 0, 0, offers(density, 0)));
    }

    @Override
    Stop copy(Stop stop) {
      return new Stop(pass.copy(stop.density()), stop.place());
    }

    @Override
    Stop join(Stop left, Stop right, PruningTree.Split split) {
      meet(left, right, split);
      double age = split.age();
      GridPass.Density density = pass.join(left.density(), right.density(), split);
      int first = Math.min(firstBelow(left.place()), firstBelow(right.place()));
      return stop(
          density,
          new Place(
              age,
              split.part(),
              false,
              own.size(),
              first,
              null,
              split,
              0,
              0,
              offers(density, age)));
    }

    @Override
    Stop step(Stop stop, int part, int cell, double from, double to) {
      Place below = stop.place();
      GridPass.Density density = pass.step(stop.density(), part, cell, from, to);
      boolean isShared = below.isShared() && to == times.age(cell + 1);
      int index = (isShared ? shared : own).size();
      return stop(
          density,
          new Place(
              to,
              part,
              isShared,
              index,
              firstBelow(below),
              below,
              null,
              cell,
              steps++,
              offers(density, to)));
    }

    @Override
    public double root(Stop left, Stop right) {
      meet(left, right, grid.setting.tree().root());
      return Double.NaN;
    }

    private void meet(Stop left, Stop right, PruningTree.Split split) {
      tops[split.leftBranch()] = left.place();
      tops[split.rightBranch()] = right.place();
    }

    private int firstBelow(Place place) {
      return place.isShared() ? own.size() : place.first();
    }

    private Stop stop(GridPass.Density density, Place place) {
      (place.isShared() ? shared : own).add(place);
      return new Stop(density, place);
    }
  }

  /** A systematic sample, in proportion to each regime's chance of being drawn times its D. */
  private int[] offers(GridPass.Density density, double age) {
    double[][] values = density.values();
    List<RegimeSlice.Weights> weights =
        grid.weightsAt(age).stream().map(RegimeSlice.Weights::asChances).toList();
    double total = 0;
    for (int k = 0; k < values.length; k++) {
      total += weights.get(k).sum(values[k]);
    }
    if (!(total > 1e-290 && Double.isFinite(total))) {
      return new int[0];
    }
    IntStream.Builder offers = IntStream.builder();
    double place = -random.nextDouble() * total / OFFERS;
    for (int k = 0; k < values.length; k++) {
      int start = starts[k];
      place = weights.get(k).comb(values[k], place, total / OFFERS, i -> offers.add(start + i));
    }
    return offers.build().toArray();
  }

  /** The regime with this number, as the grid has it. */
  Offer regime(int number) {
    int k = 0;
    while (starts[k + 1] <= number) {
      k++;
    }
    RegimeSlice slice = grid.slices.get(k);
    int i = number - starts[k];
    return new Offer(
        new LineageRates(slice.births[i], slice.z, slice.deaths[i], 0), slice.birthStep(i));
  }

  /** A regime of the grid, and the distance in the log speciation rate to the next. */
  record Offer(LineageRates lineageRates, double step) {}
}
