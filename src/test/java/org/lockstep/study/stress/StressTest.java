package org.lockstep.study.stress;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.lockstep.inference.actors.Engine;
import org.lockstep.inference.actors.RunHooks;
import org.lockstep.inference.actors.Runner;
import org.lockstep.inference.smc.Job;
import org.lockstep.inference.smc.Method;
import org.lockstep.inference.smc.RunOutcome;
import org.lockstep.inference.smc.Settings;
import org.lockstep.language.data.Document;
import org.lockstep.support.Futures;
import org.lockstep.support.Problem;
import org.lockstep.support.Source;
import org.lockstep.support.TextFiles;
import org.lockstep.support.Version;

class StressTest {
  private static final String CHURN =
      "pattern: half-dead, particles: 300, barriers: 12, threads: 3, concurrent: 2";

  @TempDir Path folder;

  static List<String> methods() {
    return List.of("method: alive", "essThreshold: 0.3", "guide: learned");
  }

  static List<String> plainAndMethods() {
    return Stream.concat(Stream.of("method: aligned"), methods().stream()).toList();
  }

  /** On actors, and then on batched. */
  private List<Scenario> scenarios(String keys) {
    Path file = folder.resolve("stress.yaml");
    TextFiles.write(file, "scenarios: [{" + keys + "}]");
    return Scenario.read(file);
  }

  private Job churn() {
    return ScenarioJobs.of(scenarios(CHURN).get(0));
  }

  private static StressReport report(List<Scenario> scenarios, Stress.Probes probes) {
    try (Stress stress = new Stress(scenarios, 1, probes)) {
      stress.runFor(0);
      return new StressReport(stress, "again");
    }
  }

  private static Document json(StressReport report) {
    return Document.json(new Source("json", report.json()));
  }

  private static List<Double> counts(Document object) {
    return object.entries().stream().map(Document::number).toList();
  }

  @Test
  void everyBuiltInScenarioSurvivesFaultsOnBothEngines() {
    List<Scenario> small =
        Scenario.read(null).stream().filter(scenario -> scenario.particles() < 10_000).toList();
    StressReport report = report(small, RunProbe::new);
    assertThat(report.failures()).isEmpty();
    Document json = json(report);
    List<Document> scenarios = json.get("scenarios").items();
    assertThat(scenarios).hasSameSizeAs(small);
    assertThat(counts(json.get("faults")).stream().mapToDouble(count -> count).sum())
        .isEqualTo(json.get("faultsInjected").number())
        .isGreaterThan(1000);
    for (Document kind : json.get("faults").entries()) {
      assertThat(scenarios.stream().mapToInt(s -> s.get("faults").get(kind.name()).count()).sum())
          .isEqualTo(kind.count());
    }
    for (Engine engine : Engine.values()) {
      assertThat(
              scenarios.stream()
                  .filter(s -> s.get("engine").text().equals(engine.toString()))
                  .flatMap(s -> s.get("methodAtWork").entries().stream())
                  .filter(requiredEvent -> requiredEvent.number() > 0)
                  .map(Document::name))
          .contains("retried", "carried", "resampled", "guided");
    }
  }

  @Test
  void everyKindOfFaultStrikesTheSmallestRunAndIsReported() {
    StressReport report =
        report(scenarios("pattern: equal, particles: 1, barriers: 1"), RunProbe::new);
    Document json = json(report);
    assertThat(report.failures()).isEmpty();
    assertThat(json.get("runs").count()).isEqualTo(2);
    for (Document scenario : json.get("scenarios").items()) {
      assertThat(counts(scenario.get("faults"))).hasSize(5).allMatch(count -> count >= 1);
    }
    assertThat(json.get("version").text()).isEqualTo(Version.current());
    assertThat(json.get("seconds").number()).isPositive();
    Path page = folder.resolve("report.html");
    report.page().save(page, "");
    assertThat(List.of(report.text(), TextFiles.read(page).text()))
        .allSatisfy(
            text ->
                assertThat(text)
                    .containsPattern("Lockstep " + Version.current() + ", [0-9.]+ s")
                    .contains(
                        "delayed", "duplicated", "stale", "killed at start", "killed in step"));
  }

  @Test
  void aRunThatMeetsNoFaultFails() {
    StressReport report =
        report(
            scenarios(CHURN + ", engines: [batched]"),
            (scenario, faults, latencies) ->
                new RunProbe(scenario, faults, latencies) {
                  @Override
                  CompletableFuture<RunOutcome> start(
                      Runner runner, Job job, long seed, int replicate) {
                    return runner.start(job, seed, replicate, scenario.engine(), RunHooks.NONE);
                  }
                });
    assertThat(report.failures())
        .hasSize(2)
        .allMatch(
            failure ->
                failure.contains(
                    "not injected: delayed, duplicated, stale, killed at start, killed in step"));
    assertThat(json(report).get("faultsInjected").number()).isZero();
  }

  @ParameterizedTest
  @CsvSource({"equal, no barrier resampled", "one-takes-all, no barrier carried"})
  void aThresholdThatDecidesNothingFails(String pattern, String complaint) {
    assertThat(
            report(
                    scenarios(
                        "particles: 9, barriers: 1, essThreshold: 0.5, engines: [batched], pattern: "
                            + pattern),
                    RunProbe::new)
                .failures())
        .singleElement()
        .asString()
        .contains("scenario 1 (" + pattern, complaint)
        .doesNotContain("Replay");
  }

  @Test
  void aPlainRunNeitherRetriesNorCarriesNorIsGuided() {
    assertThat(SequentialRun.of(churn(), 1, 0).requiredEvents())
        .containsOnlyKeys(RequiredEvent.RESAMPLED);
  }

  @ParameterizedTest
  @MethodSource("methods")
  void catchesAnEngineThatLeavesTheMethodOut(String method) {
    for (Scenario one : scenarios(CHURN + ", " + method)) {
      Stress.Probes plain =
          (scenario, faults, latencies) ->
              new RunProbe(scenario, faults, latencies) {
                @Override
                CompletableFuture<RunOutcome> start(
                    Runner runner, Job job, long seed, int replicate) {
                  Settings settings = Settings.of(Method.ALIGNED, scenario.particles());
                  return super.start(runner, job.with(settings, null), seed, replicate);
                }
              };
      assertThat(report(List.of(one), plain).failures())
          .hasSize(2)
          .allMatch(failure -> failure.contains("differ from a sequential run's"));
    }
  }

  @ParameterizedTest
  @MethodSource("plainAndMethods")
  void catchesACountedDuplicate(String method) {
    Stress.Probes gullible =
        (scenario, faults, latencies) ->
            new RunProbe(scenario, faults, latencies) {
              @Override
              public boolean counts(int slot, boolean awaited) {
                return super.counts(slot, true);
              }
            };
    assertThat(report(scenarios(CHURN + ", " + method), gullible).failures())
        .isNotEmpty()
        .allMatch(failure -> failure.endsWith("Replay: again --replay 0"));
  }

  @ParameterizedTest
  @MethodSource("plainAndMethods")
  void catchesASkippedStop(String method) {
    AtomicBoolean skipped = new AtomicBoolean();
    Stress.Probes forgetful =
        (scenario, faults, latencies) ->
            new RunProbe(scenario, faults, latencies) {
              @Override
              public void stop(Runnable stopping) {
                super.stop(skipped.getAndSet(true) ? stopping : () -> {});
              }
            };
    String keys = CHURN.replace("half-dead", "heavy-tails") + ", " + method;
    assertThat(report(scenarios(keys), forgetful).failures())
        .singleElement()
        .asString()
        .contains("was not stopped");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "pattern: equal, method: alive, essThreshold: 0.5 | takes no ESS threshold",
        "pattern: equal, essThreshold: 2 | from 0 to 1",
        "pattern: equal, engines: [] | at least one engine",
        "pattern: staggered, method: alive | is not one of unaligned",
        "pattern: staggered, guide: learned | the same barriers"
      })
  void refusesKeysThatWouldTestNothing(String keys, String message) {
    assertThatThrownBy(() -> scenarios("particles: 5, " + keys))
        .isInstanceOf(Problem.class)
        .hasMessageContainingAll("stress.yaml:1:", message);
  }

  @ParameterizedTest
  @EnumSource(Engine.class)
  void anActorThatKeepsFailingEndsTheRun(Engine engine) {
    RunHooks doomed =
        new RunHooks() {
          @Override
          public <T> Behavior<T> worker(Behavior<T> behavior) {
            return Behaviors.receive(
                (context, message) -> Behaviors.stopped(),
                (context, signal) -> Behavior.interpretSignal(behavior, context, signal));
          }
        };
    try (Runner runner = new Runner(2)) {
      assertThatThrownBy(() -> runner.await(runner.start(churn(), 1, 0, engine, doomed)))
          .isInstanceOf(Problem.class)
          .hasMessageContaining("was lost 9 times");
    }
  }

  @Test
  void theLeakCountSeesActorsThatAreThere() {
    RunHooks mute =
        new RunHooks() {
          @Override
          public void send(Runnable delivery) {}
        };
    try (Runner runner = new Runner(2)) {
      CompletableFuture<RunOutcome> stuck = runner.start(churn(), 1, 0, Engine.ACTORS, mute);
      for (int waits = 0; runner.liveActors() < 304 && waits < 1000; waits++) {
        Futures.isDoneWithin(stuck, 20);
      }
      assertThat(runner.liveActors())
          .as("300 particles, 3 groups and a coordinator")
          .isEqualTo(304);
    }
  }
}
