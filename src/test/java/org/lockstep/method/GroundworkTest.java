package org.lockstep.method;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.Test;
import org.lockstep.core.Program;
import org.lockstep.engine.Engine;
import org.lockstep.engine.Runner;
import org.lockstep.engine.Scheduler;
import org.lockstep.guide.Cost;
import org.lockstep.guide.Pilots;
import org.lockstep.smc.Job;
import org.lockstep.smc.Method;
import org.lockstep.smc.Settings;
import org.lockstep.smc.Smc;
import org.lockstep.source.OutOfMemory;
import org.lockstep.source.Source;
import org.lockstep.source.Workspace;
import org.lockstep.syntax.Frontend;

class GroundworkTest {
  @Test
  void aFullHeapDoesNotPassForACheapModel() {
    Source text = new Source("model", "fold(function(a, b) { a + b }, 0, range(1000000))");
    Job job =
        new Subject(Frontend.compile(text, Workspace.onDisk(), List.of()), Map.of(), value -> value)
            .job(Settings.of(Method.IMPORTANCE, 1));
    BooleanSupplier full =
        () -> {
          throw new OutOfMemoryError();
        };
    assertThatThrownBy(() -> Cost.of(job, null, full)).isInstanceOf(OutOfMemory.class);
  }

  @Test
  void theRunThatCountsAGuidesBarriersCanBeStopped() {
    Source text = new Source("model", "input x ~ normal(0, 1)\nweight(-x * x)\nweight(-1)\nx");
    Program model = Frontend.compile(text, Workspace.onDisk(), List.of());
    Subject subject = new Subject(model, Map.of(), value -> value);
    Settings settings = Settings.of(Method.IMPORTANCE, 100);
    Pilots pilots = new Groundwork(subject, settings, true).pilots(new Cost(false, 1));
    Job pilot = subject.job(settings).with(settings, pilots.pilot());
    pilots.refit(List.of(new Smc(pilot, 1, 0).runSequentially()));
    Job job = subject.job(Settings.of(Method.ALIGNED, 100));
    Runnable cancel =
        () -> {
          throw new CancellationException();
        };
    try (Runner runner = new Runner(1)) {
      assertThatThrownBy(
              () -> Groundwork.spread(pilots, job, new Scheduler(runner, Engine.ACTORS, cancel)))
          .isInstanceOf(CancellationException.class);
      Groundwork.spread(pilots, job, new Scheduler(runner, Engine.ACTORS, () -> {}));
    }
    assertThat(pilots.frozen().barriers()).isEqualTo(2);
  }
}
