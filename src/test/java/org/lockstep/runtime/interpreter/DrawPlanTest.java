package org.lockstep.runtime.interpreter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lockstep.language.analysis.Analysis;
import org.lockstep.language.distribution.Distribution;
import org.lockstep.language.distribution.RandomStream;
import org.lockstep.language.term.PausePlan;
import org.lockstep.language.term.Program;
import org.lockstep.language.value.Value;
import org.lockstep.runtime.bytecode.Linker;
import org.lockstep.testing.Evaluator;
import org.lockstep.testing.Generator;
import org.lockstep.testing.Programs;

/** Programs that are compiled to pause at their draws, as MCMC runs them. */
class DrawPlanTest {
  private record Run(List<Integer> alignedSites, Value result, double logWeight) {}

  private static Run run(Executable executable, long key) {
    Machine machine = new Machine(Limits.DEFAULT, () -> false);
    RandomStream random = new RandomStream(key);
    List<Integer> sites = new ArrayList<>();
    DrawPoint stop = machine.resume(DrawPoint.before(executable.start(Map.of())), Value.Unit.UNIT);
    double logWeight = stop.logWeight();
    for (Distribution next = stop.distribution(); next != null; next = stop.distribution()) {
      if (stop.aligned()) {
        sites.add(stop.site());
      }
      stop = machine.resume(stop, next.sample(random));
      logWeight += stop.logWeight();
    }
    return new Run(sites, stop.continuation().result(), logWeight);
  }

  @Test
  void everyExecutionMakesTheSameAlignedDrawsAndMeansWhatThePlainEvaluatorSays() {
    int aligned = 0;
    for (int seed = 0; seed < 60; seed++) {
      String text = Generator.program(seed);
      Program program = Programs.compile(text);
      PausePlan plan =
          (seed % 2 == 0 ? Analysis.CONTEXT : Analysis.ZERO_CFA).run(program, Set.of()).drawPlan();
      Executable compiled = Linker.compile(program, plan);
      Executable interpreted = Executable.interpreted(program, plan);
      List<Integer> first = run(compiled, 0).alignedSites;
      aligned += first.size();
      for (int key = 0; key < 6; key++) {
        Run run = run(compiled, key);
        Evaluator evaluator = new Evaluator(key, false);
        assertThat(run).as(text).isEqualTo(run(interpreted, key));
        assertThat(run.alignedSites).as(text).isEqualTo(first);
        assertThat(run.result).as(text).isEqualTo(evaluator.evaluate(program.body(), Map.of()));
        double exact = evaluator.weights.stream().mapToDouble(log -> log).sum();
        assertThat(run.logWeight).as(text).isCloseTo(exact, within(1e-9 * (1 + Math.abs(exact))));
      }
    }
    assertThat(aligned).isGreaterThan(60);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          function f(i) { weight(sample(normal(0, 1))); flip() }; f(1); 0 | true
          x = sample(normal(0, 1)); flip(); x | false
          x = sample(normal(0, 1)) + 1; flip(); x | false
          x = sample(normal(0, 1)) > 0; flip(); x | false
          x = sample(normal(0, 1)); function f() { flip(); 1 }; f() + x | false
          x = sample(normal(0, 1)); function f() { flip(); x }; f() | false
          """)
  void continuationsAreTheSameOnlyIfTheyHaveForgottenTheDraw(String text, boolean forgotten) {
    Program program = Programs.compile(text);
    PausePlan plan = Analysis.CONTEXT.run(program, Set.of()).drawPlan();
    Machine machine = new Machine(Limits.DEFAULT, () -> false);
    Executable interpreted = Executable.interpreted(program, plan);
    for (Executable executable :
        forgotten
            ? List.of(Linker.compile(program, plan))
            : List.of(Linker.compile(program, plan), interpreted)) {
      DrawPoint draw =
          machine.resume(DrawPoint.before(executable.start(Map.of())), Value.Unit.UNIT);
      Continuation one = machine.resume(draw, Value.Num.of(1)).continuation();
      assertThat(one.isSameAs(machine.resume(draw, Value.Num.of(-1)).continuation()))
          .isEqualTo(forgotten);
    }
  }
}
