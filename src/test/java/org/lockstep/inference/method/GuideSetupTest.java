package org.lockstep.inference.method;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.Test;
import org.lockstep.inference.actors.Engine;
import org.lockstep.inference.actors.Runner;
import org.lockstep.inference.actors.Scheduler;
import org.lockstep.inference.guide.ModelCost;
import org.lockstep.inference.guide.PilotRuns;
import org.lockstep.inference.smc.Job;
import org.lockstep.inference.smc.Method;
import org.lockstep.inference.smc.Settings;
import org.lockstep.inference.smc.Smc;
import org.lockstep.language.syntax.Frontend;
import org.lockstep.language.term.Program;
import org.lockstep.support.OutOfMemory;
import org.lockstep.support.Source;
import org.lockstep.support.Workspace;

class GuideSetupTest {
  @Test
  void aFullHeapDoesNotPassForACheapModel() {
    Source text = new Source("model", "fold(function(a, b) { a + b }, 0, range(1000000))");
    Job job =
        new BoundModel(
                Frontend.compile(text, Workspace.onDisk(), List.of()), Map.of(), value -> value)
            .job(Settings.of(Method.IMPORTANCE, 1));
    BooleanSupplier full =
        () -> {
          throw new OutOfMemoryError();
        };
    assertThatThrownBy(() -> ModelCost.of(job, null, false, full)).isInstanceOf(OutOfMemory.class);
  }

  @Test
  void theRunThatCountsAGuidesBarriersCanBeStopped() {
    Source text = new Source("model", "input x ~ normal(0, 1)\nweight(-x * x)\nweight(-1)\nx");
    Program model = Frontend.compile(text, Workspace.onDisk(), List.of());
    BoundModel subject = new BoundModel(model, Map.of(), value -> value);
    Settings settings = Settings.of(Method.IMPORTANCE, 100);
    PilotRuns pilots = new GuideSetup(subject, settings, true).pilots(new ModelCost(false, 1));
    Job pilot = subject.job(settings).with(settings, pilots.pilot());
    pilots.refit(List.of(new Smc(pilot, 1, 0).runSequentially()));
    Job job = subject.job(Settings.of(Method.ALIGNED, 100));
    Runnable cancel =
        () -> {
          throw new CancellationException();
        };
    try (Runner runner = new Runner(1)) {
      assertThatThrownBy(
              () -> GuideSetup.spread(pilots, job, new Scheduler(runner, Engine.ACTORS, cancel)))
          .isInstanceOf(CancellationException.class);
      GuideSetup.spread(pilots, job, new Scheduler(runner, Engine.ACTORS, () -> {}));
    }
    assertThat(pilots.frozen().barriers()).isEqualTo(2);
  }
}
