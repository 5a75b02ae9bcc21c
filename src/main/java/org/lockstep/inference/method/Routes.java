package org.lockstep.inference.method;

import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.lockstep.inference.estimate.Evidence;
import org.lockstep.inference.estimate.EvidenceTails;
import org.lockstep.inference.metropolis.DrawLayout;
import org.lockstep.inference.smc.Job;
import org.lockstep.inference.smc.Method;
import org.lockstep.inference.smc.PrintLog;
import org.lockstep.inference.tempering.ImportancePilot;
import org.lockstep.inference.tempering.ModelShape;
import org.lockstep.inference.tempering.Pilot;
import org.lockstep.inference.tempering.TemperingPilot;
import org.lockstep.language.distribution.RandomStream;

/** Chooses the routes of a search for a precision, in the order in which they are tried. */
final class Routes {
  /** With a lower cap, a tempering pilot would use most of it. */
  private static final long LEAST_EFFORT = 20_000;

  /** The default cap, in steps, and the range that it is kept to, in runs of the model. */
  private static final long USUAL_STEPS = 6_000_000_000L;

  private static final long LOWEST_CAP = 160_000;
  private static final long HIGHEST_CAP = 50_000_000;

  /** The fineness of the solvers in a pilot, which only has to find the posterior. */
  private static final double ROUGH = 0.5;

  private final PrecisionPlan plan;
  private final BoundModel subject;
  private final SearchRuns search;
  private final long seed;
  private final Inference.Listener listener;
  private @Nullable Job atDraws;
  private @Nullable ModelShape shape;
  private @Nullable TemperingPilot pilot;

  /** The most that the routes so far have shown the log evidence to be. */
  private double floor = Double.NEGATIVE_INFINITY;

  Routes(
      PrecisionPlan plan,
      BoundModel subject,
      SearchRuns search,
      long seed,
      Inference.Listener listener) {
    this.plan = plan;
    this.subject = subject;
    this.search = search;
    this.seed = seed;
    this.listener = listener;
  }

  /** A route's pilots only run when it is asked for. */
  List<Supplier<Route>> inOrder(GuideSetup guideSetup) {
    Supplier<Route> filter =
        () -> new FilterRoute(plan, subject, guideSetup, search, this::checkByTempering);
    if (plan.filter() != Method.TEMPERED
        && (plan.filter() != null || plan.guide() != null || hasLowCap())) {
      return List.of(filter);
    } else if (plan.filter() == Method.TEMPERED) {
      return List.of(this::tempered);
    } else if (!shape().suitsTempering()) {
      return List.of(filter);
    } else if (shape().dynamic() || shape().draws() > DrawLayout.MOST) {
      return List.of(filter, this::tempered);
    } else if ((shape().sequential() && atDraws().alignment().simulates())
        || PrintLog.of(subject.program()) != null) {
      // What a model prints is only shown from the runs of a filter.
      return List.of(filter, this::guided, this::tempered);
    }
    return atDraws().approximates() && shape().isVerySlow() && shape().suitsSmallPilot()
        ? List.of(this::quicklyGuided, this::guided, this::tempered)
        : List.of(this::guided, this::tempered);
  }

  private Route tempered() {
    return new TemperedRoute(atDraws(), pilot().schedule(), floor);
  }

  private Route guided() {
    return pilot().states().isEmpty()
        ? tempered()
        : new GuidedRoute(plan, atDraws(), shape(), pilot(), temperingCheck());
  }

  private Route quicklyGuided() {
    allowUsualEffort();
    listener.status("finding the posterior");
    Pilot quick =
        ImportancePilot.run(
            atDraws().solvedAt(ROUGH), shape(), RandomStream.derive(3, seed), search.scheduler);
    search.effort += quick.runs();
    return quick.states().isEmpty()
        ? guided()
        : new GuidedRoute(plan, atDraws(), shape(), quick, GuideCheck.by(quick));
  }

  private boolean hasLowCap() {
    return Objects.requireNonNullElse(plan.maxEffort(), LEAST_EFFORT) < LEAST_EFFORT;
  }

  private Job atDraws() {
    if (atDraws == null) {
      atDraws = subject.job(plan.settings().with(Method.TEMPERED, 1, plan.settings().resampling()));
    }
    return atDraws;
  }

  private ModelShape shape() {
    if (shape == null) {
      shape = ModelShape.of(atDraws().solvedAt(ROUGH), search.scheduler::checked);
    }
    return shape;
  }

  private TemperingCheck temperingCheck() {
    return new TemperingCheck(atDraws(), shape(), pilot(), search);
  }

  /** Only a model of few draws is cheap enough to temper for a mere check. */
  private String checkByTempering(Evidence estimate) {
    return hasLowCap() || !shape().suitsTempering() || shape().draws() > DrawLayout.MOST
        ? ""
        : temperingCheck().doubt(estimate, execution -> 0, 1);
  }

  /**
   * Takes note of a route that was given up. An estimate with light tails is seldom much too high.
   */
  void gaveUp(EvidenceTails tails) {
    if (tails.areLight()) {
      floor = Math.max(floor, tails.logEvidence() - 3 * tails.standardError());
    }
  }

  private void allowUsualEffort() {
    search.allow(
        Math.max(LOWEST_CAP, Math.min(HIGHEST_CAP, USUAL_STEPS / Math.max(1, shape().steps()))));
  }

  private TemperingPilot pilot() {
    allowUsualEffort();
    if (pilot == null) {
      pilot = pilot(shape().pilotParticles(), seed);

      if (shape().isSlow()
          && shape().suitsSmallPilot()
          && pilot.sawSeveralModes(search.scheduler)) {
        pilot = pilot(ModelShape.PARTICLES_FOR_MODES, RandomStream.derive(4, seed));
      }
    }
    return pilot;
  }

  private TemperingPilot pilot(int particles, long key) {
    TemperingPilot made =
        TemperedRoute.pilot(
            atDraws().solvedAt(ROUGH),
            particles,
            key,
            search.scheduler,
            listener,
            search.room() / 2);
    search.effort += made.runs();
    return made;
  }
}
