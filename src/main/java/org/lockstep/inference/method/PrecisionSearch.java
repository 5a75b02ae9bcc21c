package org.lockstep.inference.method;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lockstep.inference.actors.Scheduler;
import org.lockstep.inference.estimate.Checks;
import org.lockstep.inference.estimate.EvidenceTails;
import org.lockstep.inference.estimate.Sample;
import org.lockstep.inference.guide.ModelCost;
import org.lockstep.inference.guide.PilotRuns;
import org.lockstep.inference.smc.Job;
import org.lockstep.inference.smc.Method;
import org.lockstep.inference.smc.Resampling;
import org.lockstep.inference.smc.RunOutcome;
import org.lockstep.inference.smc.Settings;
import org.lockstep.language.value.Value;
import org.lockstep.support.OutOfMemory;
import org.lockstep.support.TimedOut;
import org.lockstep.support.Words;

/**
 * One search for a precision. It learns a guide, raises the particles until the runs' evidences
 * have light tails, and only then adds runs. Each size starts afresh, so the estimate comes from
 * runs of one size and one guide. Every decision is made from the numbers, so a seed has one
 * answer.
 */
final class PrecisionSearch {
  private static final int FEWEST_RUNS = 24;

  /** Where more runs than this would be needed, larger ones are made instead. */
  private static final int MOST_RUNS = 128;

  private static final int MOST_PARTICLES = 1_000_000;
  private static final double MOST_GROWTH = 8;

  /**
   * Where the likelihood is exact, noise mostly comes from a poor guide, which each size refits.
   */
  private static final double MOST_EXACT_GROWTH = 2;

  /** A size with fewer runs says less than the size before it. */
  private static final int FEWEST_SHOWN = 4;

  /** How many of each run's draws are held for the listener. */
  private static final int KEPT_DRAWS = 10_000;

  /** The runs of one size. */
  private final class Stage {
    final RunBatch batch;
    final List<List<Value>> draws = new ArrayList<>();

    Stage(Job job) {
      batch =
          new RunBatch(
              subject,
              job,
              MOST_RUNS,
              Math.max(SolverErrors.DRAWS, 2 * plan.fewestDraws() / FEWEST_RUNS));
    }

    int runs() {
      return batch.replicates.size();
    }

    int particles() {
      return batch.job.settings().particles();
    }

    EvidenceTails tails() {
      return new EvidenceTails(batch.replicates);
    }
  }

  private final PrecisionPlan plan;
  private final BoundModel subject;
  private final GuideSetup guideSetup;
  private final long seed;
  private final Scheduler scheduler;
  private final Inference.Listener listener;

  private final long began = System.nanoTime();

  private long cap;
  private long effort;
  private int made;
  private @Nullable Stage shown;
  private @Nullable Checks audit;

  PrecisionSearch(
      PrecisionPlan plan,
      BoundModel subject,
      GuideSetup guideSetup,
      long seed,
      Scheduler scheduler,
      Inference.Listener listener) {
    this.plan = plan;
    this.subject = subject;
    this.guideSetup = guideSetup;
    this.seed = seed;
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
      if (shown == null) {
        throw stop.noting("no run had finished, so the precision was not reached");
      }
      obstacle = stop instanceof TimedOut ? "it " + stop.detail() : OutOfMemory.cutShort();
    }
    return findings(Objects.requireNonNull(shown), obstacle);
  }

  /** Returns what kept it from the precision, or "" if nothing did. */
  private String search() {
    ModelCost cost = guideSetup.cost(scheduler);
    cap = Objects.requireNonNullElse(plan.maxEffort(), cost.usualEffort());
    Job job = subject.job(plan.settings());
    job = plan.filter() == null ? guideSetup.pilotJob(job, cost) : job;
    PilotRuns pilots = guideSetup.pilots(cost);
    if (pilots != null) {
      pilots.learn(
          guideSetup.pilotJob(job, cost),
          cap / 2,
          (pilot, runs) -> extend(new Stage(pilot), runs, "learning the guide"));
      GuideSetup.spread(pilots, job, scheduler);
    }
    long particles = cost.particles();
    EvidenceTails smaller = null;
    while (true) {
      particles = Math.min(Math.min(particles, MOST_PARTICLES), (cap - effort) / PilotRuns.RUNS);
      if (smaller != null && particles <= Objects.requireNonNull(shown).particles()) {
        return particles == MOST_PARTICLES
            ? String.format(Locale.ROOT, "runs of %,d particles are still too noisy", particles)
            : capped();
      }
      Settings settings =
          job.settings()
              .with(
                  job.settings().method(),
                  (int) Math.max(1, particles),
                  plan.settings().resampling());
      Stage stage = new Stage(job.with(settings, pilots == null ? null : pilots.pilot()));
      List<RunOutcome> first = extend(stage, PilotRuns.RUNS, "");
      OptionalDouble growth = fill(stage, smaller, cost.simulates());
      if (growth.isEmpty()) {
        addDraws(stage);
        return obstacle(stage);
      }
      if (pilots != null) {
        pilots.refit(first);
      }
      if (plan.filter() == null
          && cost.simulates()
          && smaller != null
          && first.stream().anyMatch(RunOutcome::allDied)) {
        job = subject.job(settings.with(Method.ALIVE, 1, Resampling.DEFAULT));
      }
      smaller = stage.tails();
      particles =
          (long)
              Math.ceil(
                  stage.particles()
                      * Math.max(
                          2,
                          Math.min(
                              cost.simulates() ? MOST_GROWTH : MOST_EXACT_GROWTH,
                              growth.getAsDouble())));
    }
  }

  /** Adds runs until there is no more to do, or else says how many times larger they should be. */
  private OptionalDouble fill(Stage stage, @Nullable EvidenceTails smaller, boolean simulates) {
    audit = null;
    while (true) {
      EvidenceTails tails = stage.tails();
      if (!tails.areLight()) {
        return OptionalDouble.of(tails.growthNeeded());
      } else if (smaller == null ? simulates : !tails.agreeWith(smaller)) {
        // A simulation's estimate must be seen to hold still as the particles grow.
        return OptionalDouble.of(3);
      }
      double needed = stage.runs() * Math.pow(tails.standardError() / allowance(), 2);
      if (needed <= stage.runs() && stage.runs() >= FEWEST_RUNS) {
        if (audit != null) {
          return OptionalDouble.empty();
        }
        if (stage.batch.job.approximates()) {
          listener.status("checking the numerical error");
        }
        audit = stage.batch.audit(scheduler);
      } else if (needed > MOST_RUNS
          && stage.runs() < MOST_RUNS / 2
          && stage.particles() < MOST_PARTICLES
          && cap - effort > needed * stage.particles()) {
        return OptionalDouble.of(needed / (2 * FEWEST_RUNS));
      } else {
        long wanted =
            Math.max(
                FEWEST_RUNS - stage.runs(),
                (long) Math.min(stage.runs(), Math.max(4, (needed - stage.runs()) / 2)));
        int more =
            (int)
                Math.min(
                    Math.min(wanted, stage.runs() < FEWEST_RUNS ? PilotRuns.RUNS : wanted),
                    (cap - effort) / stage.particles());
        if (more <= 0) {
          return OptionalDouble.empty();
        }
        extend(stage, more, "");
      }
    }
  }

  private void addDraws(Stage stage) {
    while (stage.batch.worth(KEPT_DRAWS) < plan.fewestDraws()
        && cap - effort >= (long) PilotRuns.RUNS * stage.particles()) {
      extend(stage, PilotRuns.RUNS, "adding draws");
    }
  }

  private double numericalError() {
    return audit == null ? 0 : audit.numericalError();
  }

  /**
   * The share of the target that is left for chance. More runs cannot mend a grid that uses it all.
   */
  private double allowance() {
    return isGridTooCoarse()
        ? plan.target()
        : Math.sqrt(Math.pow(plan.target(), 2) - Math.pow(numericalError(), 2));
  }

  private boolean isGridTooCoarse() {
    return !(numericalError() < 0.95 * plan.target());
  }

  private String obstacle(Stage stage) {
    if (audit == null || stage.tails().standardError() > allowance()) {
      return capped();
    } else if (isGridTooCoarse()) {
      return String.format(
          Locale.ROOT, "the likelihood's grid alone has an error of about %.2g", numericalError());
    }
    return audit.warnings().isEmpty() ? "" : "the likelihood's grid may not suit this posterior";
  }

  private String capped() {
    return "it would take more than the cap of "
        + Words.groupedCount(cap, "particle")
        + " in all (--max-effort)";
  }

  private List<RunOutcome> extend(Stage stage, int count, String doing) {
    List<RunOutcome> outcomes = new ArrayList<>();
    report(stage, doing);
    (doing.isEmpty() ? scheduler : scheduler.batched())
        .runTogether(
            Stream.generate(() -> new Scheduler.Task(stage.batch.job, seed, made++))
                .limit(count)
                .toList(),
            (index, finished) -> {
              RunOutcome outcome = finished.orThrow();
              outcomes.add(outcome);
              stage.batch.add(outcome, finished.seconds());
              stage.draws.add(listener.wantsDraws() ? thinned(outcome.draws()) : List.of());
              effort += stage.particles();
              if (shown == null || stage.runs() >= FEWEST_SHOWN) {
                shown = stage;
              }
              report(stage, doing);
            });
    return outcomes;
  }

  private static List<Value> thinned(List<Value> draws) {
    int count = Math.min(draws.size(), KEPT_DRAWS);
    return Sample.evenIndices(count, draws.size()).mapToObj(draws::get).toList();
  }

  /** The work done grows as one over the square of the standard error. */
  private void report(Stage stage, String doing) {
    double error = stage.runs() < FEWEST_SHOWN ? Double.NaN : stage.tails().standardError();
    listener.status(
        !doing.isEmpty()
            ? doing
            : Words.count(stage.runs(), "run")
                + " of "
                + Words.groupedCount(stage.particles(), "particle")
                + (Double.isNaN(error) ? "" : String.format(Locale.ROOT, ", error %.2g", error)));
    if (doing.isEmpty() && !Double.isNaN(error)) {
      listener.progressed(
          (int)
              (99
                  * Math.min(
                      Math.min(1, (double) stage.runs() / FEWEST_RUNS),
                      Math.pow(plan.target() / error, 2))),
          100);
    }
  }

  private Findings findings(Stage stage, String obstacle) {
    boolean reached = obstacle.isEmpty();
    Checks checked = audit == null ? stage.batch.unaudited() : audit;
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
            stage.batch.job.settings().method().toString(),
            stage.particles(),
            guideSetup.isGuided(),
            effort);
    return stage.batch.findings(
        new Checks(checked.numericalError(), precision, checked.warnings()), began, null);
  }
}
