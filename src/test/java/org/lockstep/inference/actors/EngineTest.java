package org.lockstep.inference.actors;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.EnumSet;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.lockstep.inference.smc.Job;
import org.lockstep.inference.smc.Method;
import org.lockstep.inference.smc.Resampler;
import org.lockstep.inference.smc.Resampling;
import org.lockstep.inference.smc.Smc;
import org.lockstep.testing.Programs;

class EngineTest {
  @ParameterizedTest
  @CsvSource({"ACTORS,1", "ACTORS,5", "BATCHED,1", "BATCHED,5"})
  void givesTheSequentialRunsBitsAndErrors(Engine engine, int threads) {
    try (Runner runner = new Runner(threads)) {
      for (Method method : EnumSet.complementOf(EnumSet.of(Method.TEMPERED))) {
        for (Job job :
            List.of(
                Programs.birthDeath(method, 1100),
                Programs.job(Programs.example("random-recursion.ppl"), method, 1),
                Programs.job(Programs.example("shared-helper.ppl"), method, 777))) {
          assertThat(runner.await(runner.start(job, 3, 2, engine, RunHooks.NONE)))
              .isEqualTo(new Smc(job, 3, 2).runSequentially());
        }
      }
      for (Resampler resampler : Resampler.values()) {
        Job job =
            Programs.job(
                Programs.example("shared-helper.ppl")
                    + "\nweight(if flip(0.9) then 0 else -inf); weight(0); flip()",
                Method.ALIGNED,
                600,
                new Resampling(resampler, 0.5));
        assertThat(runner.await(runner.start(job, 3, 2, engine, RunHooks.NONE)))
            .isEqualTo(new Smc(job, 3, 2).runSequentially());
      }
      Job failing =
          Programs.job(
              "weight(0)\nsample(exponential(sample(normal(2, 1))))", Method.ALIGNED, 3000);
      Throwable expected =
          org.assertj.core.api.Assertions.catchThrowable(
              () -> new Smc(failing, 1, 0).runSequentially());
      assertThatThrownBy(() -> runner.await(runner.start(failing, 1, 0, engine, RunHooks.NONE)))
          .hasMessage(expected.getMessage())
          .hasMessageStartingWith("m.ppl:2:8");
    }
  }

  @ParameterizedTest
  @EnumSource(Engine.class)
  void aSystemThatCannotFinishStoppingEndsTheWait(Engine engine) {
    CompletableFuture<Void> released = new CompletableFuture<>();
    RunHooks stuck =
        new RunHooks() {
          @Override
          public <T> Behavior<T> worker(Behavior<T> behavior) {
            return Behaviors.receive(
                (context, message) -> {
                  context.getSystem().terminate();
                  released.join();
                  return Behaviors.same();
                });
          }
        };
    try (Runner runner = new Runner(2)) {
      Job job = Programs.birthDeath(Method.ALIGNED, 1);
      released.completeOnTimeout(null, 1, TimeUnit.MINUTES);
      assertThatThrownBy(() -> runner.await(runner.start(job, 1, 0, engine, stuck)))
          .isInstanceOf(OutOfHeap.class);
      assertThat(released.complete(null)).as("the actor was still stuck").isTrue();
    }
  }
}
