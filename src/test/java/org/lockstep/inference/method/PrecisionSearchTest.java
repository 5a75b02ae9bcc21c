package org.lockstep.inference.method;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.lockstep.inference.actors.Engine;
import org.lockstep.inference.actors.Runner;
import org.lockstep.inference.actors.Scheduler;
import org.lockstep.inference.estimate.Estimate;
import org.lockstep.language.syntax.Frontend;
import org.lockstep.language.term.Extension;
import org.lockstep.language.term.Program;
import org.lockstep.language.value.Value;
import org.lockstep.support.Source;
import org.lockstep.support.Workspace;

class PrecisionSearchTest {
  /** A solver that is exact, and says that it has this error. */
  private record Rough(double error) implements Extension.Approximate {
    @Override
    public String name() {
      return "rough";
    }

    @Override
    public int arity() {
      return 1;
    }

    @Override
    public Value apply(List<Value> arguments, Meter meter) {
      return arguments.get(0);
    }

    @Override
    public Audit audit(List<Call> calls, Meter meter) {
      return new Audit(error, List.of());
    }
  }

  private static Estimate search(String text, double solversError) {
    MethodChoices choices = new MethodChoices();
    choices.precision = 0.05;
    Program program =
        Frontend.compile(
            new Source("m.ppl", text), Workspace.onDisk(), List.of(new Rough(solversError)));
    try (Runner runner = new Runner(2)) {
      return choices
          .plan()
          .prepare(new BoundModel(program, Map.of(), value -> value))
          .run(1, 1, new Scheduler(runner, Engine.BATCHED, () -> {}), new Inference.Listener() {})
          .estimate();
    }
  }

  @Test
  void aSolversErrorIsPartOfTheStandardError() {
    Estimate estimate = search("input x ~ normal(0, 1); weight(rough(-x * x))", 0.04);
    assertThat(estimate.precisionReached()).isTrue();
    assertThat(estimate.evidence().standardError()).isBetween(0.04, 0.05);
  }

  @Test
  void aSolversErrorAboveTheTargetIsNamed() {
    Estimate estimate = search("input x ~ normal(0, 1); weight(rough(-x * x))", 0.07);
    assertThat(estimate.precisionReached()).isFalse();
    assertThat(estimate.warnings())
        .singleElement()
        .asString()
        .contains("grid alone has an error of about 0.07");
  }

  /** Its first 1,000 particles would do, but nothing shows that until larger runs agree. */
  @Test
  void aSimulationMustHoldStillAsItsParticlesGrow() {
    Estimate estimate =
        search(
            "repeat(3, function() { if flip() then weight(-sample(exponential(9))); weight(0) })",
            0);
    assertThat(estimate.precisionReached()).isTrue();
    assertThat(estimate.precisions().get(0).particles()).isGreaterThan(1000);
  }
}
