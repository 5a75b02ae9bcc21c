package org.lockstep.inference.method;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lockstep.inference.actors.Scheduler;
import org.lockstep.inference.estimate.EvidenceTails;
import org.lockstep.inference.estimate.Sample;
import org.lockstep.inference.smc.Job;
import org.lockstep.inference.smc.Method;
import org.lockstep.inference.smc.RunOutcome;
import org.lockstep.language.value.Value;
import org.lockstep.support.Words;

/** Makes the runs of one search for a precision, and keeps the books of its effort. */
final class SearchRuns {
  static final int FEWEST_RUNS = 24;

  /** Where more runs than this would be needed, larger ones are made instead. */
  static final int MOST_RUNS = 128;

  /** How many of each run's draws are held for the listener. */
  static final int KEPT_DRAWS = 10_000;

  /** A size with fewer runs says less than the size before it. */
  private static final int FEWEST_SHOWN = 4;

  /** The runs of one size. */
  final class Stage {
    final RunBatch batch;
    final Route route;
    final Method method;
    final List<List<Value>> draws = new ArrayList<>();

    Stage(Job job, Route route) {
      this.route = route;
      method = job.mover() == null ? job.settings().method() : route.method();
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

    /** The effort of one run. */
    long cost() {
      return particles() * route.cost();
    }

    EvidenceTails tails() {
      return new EvidenceTails(batch.replicates);
    }
  }

  final Scheduler scheduler;
  private final PrecisionPlan plan;
  private final BoundModel subject;
  private final long seed;
  private final Inference.Listener listener;
  private long cap;
  private int made;

  /** How often the model has run, pilots included. */
  long effort;

  /** What to report if the search ended now. */
  @Nullable Stage shown;

  SearchRuns(
      PrecisionPlan plan,
      BoundModel subject,
      long seed,
      Scheduler scheduler,
      Inference.Listener listener) {
    this.plan = plan;
    this.subject = subject;
    this.seed = seed;
    this.scheduler = scheduler;
    this.listener = listener;
  }

  /** Allows so much more effort, unless the user has set the cap. */
  void allow(long usual) {
    cap = Objects.requireNonNullElse(plan.maxEffort(), effort + usual);
  }

  long room() {
    return Math.max(0, cap - effort);
  }

  String capped() {
    return "it would take more than the cap of "
        + Words.groupedCount(cap, "particle")
        + " in all (--max-effort)";
  }

  /** Adds runs to a stage. They are pilots if it says what they are {@code doing}. */
  List<RunOutcome> extend(Stage stage, int count, String doing) {
    report(stage, doing);
    return make(
        stage.batch.job,
        count,
        doing.isEmpty() ? scheduler : scheduler.batched(),
        finished -> {
          RunOutcome outcome = finished.orThrow();
          stage.batch.add(outcome, finished.seconds());
          stage.draws.add(
              listener.wantsDraws() ? Sample.thin(outcome.draws(), KEPT_DRAWS) : List.of());
          effort += stage.cost();
          if (shown == null || stage.runs() >= FEWEST_SHOWN) {
            shown = stage;
          }
          report(stage, doing);
        });
  }

  /** Makes runs that are never reported. Each particle runs the model {@code cost} times. */
  List<RunOutcome> aside(Job job, int count, long cost, String doing) {
    listener.status(doing);
    return make(
        job, count, scheduler.batched(), finished -> effort += cost * job.settings().particles());
  }

  private List<RunOutcome> make(
      Job job, int count, Scheduler on, Consumer<Scheduler.Finished> each) {
    List<RunOutcome> outcomes = new ArrayList<>();
    on.runTogether(
        Stream.generate(() -> new Scheduler.Task(job, seed, made++)).limit(count).toList(),
        (index, finished) -> {
          outcomes.add(finished.orThrow());
          each.accept(finished);
        });
    return outcomes;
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
}
