package org.lockstep.phylo.shifts;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.lockstep.language.distribution.RandomStream;
import org.lockstep.language.term.Extension.Meter;
import org.lockstep.language.value.Value;
import org.lockstep.phylo.pruning.HistoryMapper;
import org.lockstep.phylo.pruning.LineageRates;
import org.lockstep.phylo.pruning.PruningTree;
import org.lockstep.phylo.pruning.RateHistory;
import org.lockstep.phylo.pruning.StepDecay;
import org.lockstep.phylo.shifts.ShiftPlaces.Place;
import org.lockstep.support.Problem;

/**
 * Draws histories of shifts, at one rate of shifts and for any regime at the root. Whenever a
 * lineage enters a regime, that regime is solved for alone over the clade below. D / P falls toward
 * the tips only by what shifts added to it, so its ratio is the chance of going on without one.
 */
public final class ShiftMappers {
  /** A grid of at most so many regimes is made twice as fine, for the sake of the intervals. */
  private static final int SMALL_GRID = 5_000;

  /** How many densities of solved clades, and how many regimes, are kept for later histories. */
  private static final int MOST_DENSITIES = 1_000_000;

  private static final int MOST_REGIMES = 5_000;

  private record Entry(int regime, boolean isShared, int index) {}

  private final PruningTree tree;
  private final ShiftPlaces route;
  private final Meter meter;

  /** As a share of the grid's step. It adds about 3% to the width of the narrowest interval. */
  private final double blur;

  private final Map<Integer, Regime> regimes = new HashMap<>();
  private final Map<Entry, Reign> reigns = new HashMap<>();
  private long densities;

  /** Solves the grid for a call to {@link ShiftsLikelihood}, but at the given rate of shifts. */
  public ShiftMappers(List<Value> arguments, double eta, RandomStream random, Meter meter) {
    this.meter = meter;
    RegimeGrid usual = RegimeGrid.of(ShiftsLikelihood.read(arguments, meter).setting(), meter);
    RegimeGrid grid = usual.states() <= SMALL_GRID ? usual.improved(2, 1, meter) : usual;
    tree = grid.setting.tree();
    blur = grid.fineness / 2;
    route = new ShiftPlaces(grid, Math.min(eta, GridPass.MOST_SHIFTS / tree.age()), random, meter);
  }

  /** A call's rate of shifts. */
  public static double eta(List<Value> arguments, Meter meter) {
    return ShiftsLikelihood.read(arguments, meter).eta();
  }

  /** Calls can share one solved grid only if this is equal for them. */
  public static Object setting(List<Value> arguments, Meter meter) {
    return ShiftsLikelihood.read(arguments, meter).setting();
  }

  /** For the regime that a call gives the root. */
  public HistoryMapper mapper(List<Value> arguments) {
    LineageRates first = ShiftsLikelihood.read(arguments, meter).first().lineageRates(tree.age());
    Lineage root = new Lineage(new Reign(new Regime(first, 0), 0, route.own.size() - 1), first);
    return (random, history) -> {
      List<PruningTree.Split> splits = tree.splits();
      Lineage[] lineages = new Lineage[splits.size()];
      lineages[lineages.length - 1] = root;
      for (int i = lineages.length - 1; i >= 0; i--) {
        PruningTree.Split split = splits.get(i);
        Lineage left = follow(split.leftBranch(), lineages[i], random, history);
        Lineage right = follow(split.rightBranch(), lineages[i], random, history);
        if (split.left() != PruningTree.TIP) {
          lineages[split.left()] = left;
        }
        if (split.right() != PruningTree.TIP) {
          lineages[split.right()] = right;
        }
      }
    };
  }

  /** Its set of rates is that of its regime, spread over the regime's cell of the grid. */
  private record Lineage(Reign reign, LineageRates lineageRates) {}

  /** A regime, with its densities at the places that the tips share. */
  private final class Regime {
    final LineageRates lineageRates;
    final double step;
    final RootPass pass;
    private final RootPass.@Nullable Density[] shared = new RootPass.Density[route.shared.size()];

    Regime(LineageRates lineageRates, double step) {
      this.lineageRates = lineageRates;
      this.step = step;
      pass = new RootPass(route.background, lineageRates);
    }

    RootPass.Density atShared(Place place) {
      RootPass.Density density = shared[place.index()];
      if (density == null) {
        Place below = place.below();
        density = below == null ? pass.present(place.part()) : stepTo(place, atShared(below));
        shared[place.index()] = density;
      }
      return density;
    }

    RootPass.Density stepTo(Place place, RootPass.Density below) {
      return pass.step(below, place.part(), place.cell(), place.age(), inflow(place));
    }
  }

  /** A regime, with its densities at the places of one clade. */
  private final class Reign {
    final Regime regime;
    private final int first;
    private final RootPass.Density[] own;

    Reign(Regime regime, int first, int last) {
      this.regime = regime;
      this.first = first;
      own = new RootPass.Density[last + 1 - first];
      meter.spend(0);
      for (int i = first; i <= last; i++) {
        Place place = route.own.get(i);
        PruningTree.Split split = place.split();
        own[i - first] =
            split == null
                ? regime.stepTo(place, at(Objects.requireNonNull(place.below())))
                : regime.pass.join(
                    at(route.tops[split.leftBranch()]), at(route.tops[split.rightBranch()]), split);
      }
    }

    RootPass.Density at(Place place) {
      return place.isShared() ? regime.atShared(place) : own[place.index() - first];
    }

    /** Log (D / P). */
    double height(Place place) {
      RootPass.Density density = at(place);
      return density.log() - density.logFactor();
    }
  }

  private Background.Inflow inflow(Place place) {
    return route.background.inflows().get(place.step());
  }

  /** Returns the lineage at the branch's younger end. */
  private Lineage follow(int branch, Lineage mother, RandomStream random, RateHistory history) {
    Lineage lineage = mother;
    Place place = route.tops[branch];
    Place bottom = route.bottoms[branch];
    double since = place.age();
    double fall = mother.reign().height(place) - mother.reign().height(bottom);
    history.chanceOfShift(branch, fall > 0 ? 1 - Math.exp(-fall) : 0);
    while (true) {
      Reign reign = lineage.reign();
      double floor = reign.height(place) - random.exponential();
      if (!(reign.height(bottom) < floor)) {
        history.stretch(branch, since, bottom.age(), lineage.lineageRates());
        return lineage;
      }
      Place below = Objects.requireNonNull(place.below());
      while (!(reign.height(below) < floor)) {
        place = below;
        below = Objects.requireNonNull(place.below());
      }
      // A regime that is drawn for the older end goes through the step again.
      double x = reign.at(below).logFactor() - reign.at(place).logFactor();
      Background.Inflow inflow = inflow(place);
      boolean early =
          random.nextDouble() < StepDecay.shareOfLast(x, inflow.younger(), inflow.older());
      double age =
          StepDecay.ageOfEvent(
              Math.min(since, place.age()), below.age(), early, random.nextDouble());
      history.stretch(branch, since, age, lineage.lineageRates());
      history.shift();
      since = age;
      place = early ? place : below;
      lineage = enter(place, random);
    }
  }

  private Lineage enter(Place place, RandomStream random) {
    int[] offers = place.offers();
    if (offers.length == 0) {
      throw Problem.run(
          "a clade fits none of the regimes that a shift can draw. Check that the priors and any"
              + " fixed parameters suit the tree and its unit of time");
    }
    int number = offers[random.nextInt(offers.length)];
    Entry entry = new Entry(number, place.isShared(), place.index());
    Reign reign = reigns.get(entry);
    if (reign == null) {
      if (densities > MOST_DENSITIES || regimes.size() > MOST_REGIMES) {
        reigns.clear();
        regimes.clear();
        densities = 0;
      }
      Regime regime = regimes.computeIfAbsent(number, this::regime);
      reign =
          place.isShared()
              ? new Reign(regime, 0, -1)
              : new Reign(regime, place.first(), place.index());
      reigns.put(entry, reign);
      densities += 2 + reign.own.length;
    }
    LineageRates lineageRates = reign.regime.lineageRates;
    double factor = HistoryMapper.blur(random, blur * reign.regime.step);
    return new Lineage(
        reign,
        new LineageRates(
            factor * lineageRates.birth(),
            lineageRates.birthTrend(),
            factor * lineageRates.death(),
            0));
  }

  private Regime regime(int number) {
    ShiftPlaces.Offer offer = route.regime(number);
    return new Regime(offer.lineageRates(), offer.step());
  }
}
