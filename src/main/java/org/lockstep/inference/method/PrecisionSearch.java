package org.lockstep.inference.method;

import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.lockstep.inference.actors.Scheduler;
import org.lockstep.inference.estimate.Checks;
import org.lockstep.inference.estimate.Evidence;
import org.lockstep.inference.estimate.EvidenceTails;
import org.lockstep.inference.guide.PilotRuns;
import org.lockstep.inference.method.SearchRuns.Stage;
import org.lockstep.inference.smc.Method;
import org.lockstep.inference.smc.RunOutcome;
import org.lockstep.language.term.Extension;
import org.lockstep.support.OutOfMemory;
import org.lockstep.support.TimedOut;
import org.lockstep.support.Words;

/**
 * One search for a precision. Along a {@link Route} it raises the particles until the runs'
 * evidences have light tails, and only then adds runs. Each size starts afresh, so the estimate
 * comes from runs of one size, one guide and one grid. If the route is hopeless, or its check
 * fails, the next is taken. Every decision is made from the numbers, so a seed has one answer.
 */
final class PrecisionSearch {
  private static final int FEWEST_RUNS = SearchRuns.FEWEST_RUNS;
  private static final int MOST_RUNS = SearchRuns.MOST_RUNS;

  private static final int MOST_PARTICLES = 1_000_000;
  private static final double MOST_GROWTH = 8;

  /**
   * Where the likelihood is exact, noise mostly comes from a poor guide, which each size refits.
   */
  private static final double MOST_EXACT_GROWTH = 2;

  /** A grid is refined if its error takes more than this share of the target. */
  private static final double GRIDS_SHARE = 0.9;

  private static final double MOST_FINENESS = 4;

  /**
   * What kept a route from the precision, or "" if nothing did, and whether another might do
   * better.
   */
  private record Ending(String obstacle, boolean isRoutesFault) {}

  private final PrecisionPlan plan;
  private final GuideSetup guideSetup;
  private final SearchRuns search;
  private final Routes routes;
  private final Scheduler scheduler;
  private final Inference.Listener listener;

  private final long began = System.nanoTime();

  private Extension.@Nullable Audit audit;

  /** The runs that were audited. Larger ones that agree with them need no audit of their own. */
  private @Nullable EvidenceTails audited;

  /** Of the solvers' grids, and their error before they were last refined. */
  private double fineness = 1;

  private double coarserError = Double.POSITIVE_INFINITY;

  PrecisionSearch(
      PrecisionPlan plan,
      BoundModel subject,
      GuideSetup guideSetup,
      long seed,
      Scheduler scheduler,
      Inference.Listener listener) {
    this.plan = plan;
    this.guideSetup = guideSetup;
    this.search = new SearchRuns(plan, subject, seed, scheduler, listener);
    this.routes = new Routes(plan, subject, search, seed, listener);
    this.scheduler = scheduler;
    this.listener = listener;
  }

  Findings run() {
    listener.progressed(0, 100);
    scheduler.keepReserve();
    String obstacle;
    try {
      obstacle = search();
    } catch (TimedOut | OutOfMemory stop) {
      if (search.shown == null) {
        throw stop.noting("no run had finished, so the precision was not reached");
      }
      obstacle = stop instanceof TimedOut ? "it " + stop.detail() : OutOfMemory.cutShort();
    }
    return findings(Objects.requireNonNull(search.shown), obstacle);
  }

  /** Returns what kept it from the precision, or "" if nothing did. */
  private String search() {
    Ending ending = new Ending("", true);
    for (Iterator<Supplier<Route>> left = routes.inOrder(guideSetup).iterator();
        left.hasNext() && ending.isRoutesFault; ) {
      if (search.shown != null) {
        routes.gaveUp(search.shown.tails());
      }
      ending = follow(left.next().get(), left.hasNext());
    }
    return ending.obstacle;
  }

  private Ending follow(Route route, boolean mayGiveUp) {
    long particles = route.firstSize();
    Stage smaller = null;
    forgetAudit();
    while (true) {
      particles =
          Math.min(
              Math.min(particles, MOST_PARTICLES), search.room() / PilotRuns.RUNS / route.cost());
      if (smaller != null && particles <= smaller.particles()) {
        return new Ending(
            particles == MOST_PARTICLES
                ? String.format(Locale.ROOT, "runs of %,d particles are still too noisy", particles)
                : search.capped(),
            !smaller.tails().areLight() && plan.maxEffort() == null);
      }
      Stage stage =
          search.new Stage(route.job((int) Math.max(1, particles)).solvedAt(fineness), route);
      List<RunOutcome> first = search.extend(stage, PilotRuns.RUNS, "");
      OptionalDouble growth =
          fill(stage, smaller == null ? null : smaller.tails(), route.isNoisy());
      if (growth.isEmpty() && needsFinerGrid(stage)) {
        coarserError = numericalError();
        fineness = Math.min(MOST_FINENESS, fineness * (coarserError > 4 * plan.target() ? 2 : 1.4));
        smaller = null;
        forgetAudit();
        continue;
      } else if (growth.isEmpty()) {
        addDraws(stage);
        return check(stage);
      } else if (mayGiveUp && route.isHopeless(stage.tails(), stage.particles())) {
        return new Ending("its runs were too noisy", true);
      }
      route.learn(first);
      smaller = stage;
      particles =
          (long)
              Math.ceil(
                  stage.particles()
                      * Math.max(
                          2,
                          Math.min(
                              route.isNoisy() ? MOST_GROWTH : MOST_EXACT_GROWTH,
                              growth.getAsDouble())));
    }
  }

  private void forgetAudit() {
    audit = null;
    audited = null;
  }

  private Ending check(Stage stage) {
    EvidenceTails tails = stage.tails();
    if (audit == null || stage.runs() < FEWEST_RUNS || tails.standardError() > allowance()) {
      return new Ending(search.capped(), false);
    }
    String doubt =
        stage.route.doubt(
            new Evidence(tails.logEvidence(), tails.standardError()),
            stage.runs(),
            stage.particles());
    if (doubt.isEmpty() || doubt.equals(search.capped())) {
      return new Ending(doubt.isEmpty() ? gridObstacle(audit) : doubt, false);
    }
    return new Ending(
        doubt
            + ", so the log evidence is probably too low, perhaps by many standard errors"
            + (stage.method == Method.TEMPERED ? "" : "; try --method tempered"),
        true);
  }

  /** Adds runs until there is no more to do, or else says how many times larger they should be. */
  private OptionalDouble fill(Stage stage, @Nullable EvidenceTails smaller, boolean isNoisy) {
    while (true) {
      EvidenceTails tails = stage.tails();
      if (!tails.areLight()) {
        return OptionalDouble.of(tails.growthNeeded());
      } else if (smaller == null ? isNoisy : !tails.agreeWith(smaller)) {
        // A noisy estimate must be seen to hold still as the particles grow.
        return OptionalDouble.of(3);
      }
      double needed = stage.runs() * Math.pow(tails.standardError() / allowance(), 2);
      if (needed > MOST_RUNS
          && stage.runs() < MOST_RUNS / 2
          && stage.particles() < MOST_PARTICLES
          && search.room() > needed * (double) stage.cost()) {
        return OptionalDouble.of(needed / (2 * FEWEST_RUNS));
      } else if (audited == null || !tails.agreeWith(audited)) {
        if (stage.batch.job.approximates()) {
          listener.status("checking the numerical error");
        }
        audit = stage.batch.audit(scheduler);
        audited = tails;
      } else if (needsFinerGrid(stage) || (needed <= stage.runs() && stage.runs() >= FEWEST_RUNS)) {
        return OptionalDouble.empty();
      } else {
        long wanted =
            Math.max(
                FEWEST_RUNS - stage.runs(),
                (long) Math.min(stage.runs(), Math.max(4, (needed - stage.runs()) / 2)));
        int more =
            (int)
                Math.min(
                    Math.min(wanted, stage.runs() < FEWEST_RUNS ? PilotRuns.RUNS : wanted),
                    search.room() / stage.cost());
        if (more <= 0) {
          return OptionalDouble.empty();
        }
        search.extend(stage, more, "");
      }
    }
  }

  private void addDraws(Stage stage) {
    while (stage.batch.worth(SearchRuns.KEPT_DRAWS) < plan.fewestDraws()
        && search.room() >= PilotRuns.RUNS * stage.cost()) {
      search.extend(stage, PilotRuns.RUNS, "adding draws");
    }
  }

  private double numericalError() {
    return audit == null ? 0 : RunBatch.errorLeftBy(audit);
  }

  /**
   * The share of the target that is left for chance. More runs cannot mend a grid that uses it all.
   */
  private double allowance() {
    return isGridTooCoarse()
        ? plan.target()
        : Math.sqrt(Math.pow(plan.target(), 2) - Math.pow(numericalError(), 2));
  }

  /** It gives up on a grid whose error does not fall. */
  private boolean needsFinerGrid(Stage stage) {
    return audit != null
        && audit.isRefinable()
        && numericalError() > GRIDS_SHARE * plan.target()
        && numericalError() < 0.8 * coarserError
        && fineness < MOST_FINENESS
        && search.room() >= FEWEST_RUNS * stage.cost();
  }

  private boolean isGridTooCoarse() {
    return !(numericalError() < 0.95 * plan.target());
  }

  private String gridObstacle(Extension.Audit made) {
    if (isGridTooCoarse()) {
      return String.format(
          Locale.ROOT, "the likelihood's grid alone has an error of about %.2g", numericalError());
    }
    return made.warnings().isEmpty() ? "" : "the likelihood's grid may not suit this posterior";
  }

  private Findings findings(Stage stage, String obstacle) {
    boolean reached = obstacle.isEmpty();
    Checks checked = audit == null ? stage.batch.unaudited() : stage.batch.correctBy(audit);
    EvidenceTails tails = stage.tails();
    double error = Math.hypot(tails.standardError(), checked.numericalError());
    double[] logs = stage.batch.logEvidences();
    for (int run = 0; run < logs.length; run++) {
      listener.drew(run + 1, logs[run], stage.draws.get(run));
      listener.called(logs[run], stage.batch.approximations.get(run));
    }
    if (reached) {
      listener.progressed(100, 100);
    } else {
      checked =
          checked.warning(
              List.of(
                  "the precision of "
                      + Words.decimal(plan.target())
                      + " was not reached: "
                      + obstacle
                      + (tails.areLight() && stage.runs() >= FEWEST_RUNS
                          ? ""
                          : ". The runs are too few or too uneven to know their own error: the log evidence is probably too low, perhaps by many standard errors")));
    }
    Checks.Precision precision =
        new Checks.Precision(
            plan.target(),
            error,
            reached,
            Arrays.stream(logs).boxed().toList(),
            stage.method.toString(),
            stage.particles(),
            stage.route.isGuided(),
            search.effort);
    return stage.batch.findings(
        stage.method,
        new Checks(checked.numericalError(), precision, checked.warnings()),
        began,
        null);
  }
}
