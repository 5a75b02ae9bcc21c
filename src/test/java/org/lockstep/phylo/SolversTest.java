package org.lockstep.phylo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.lockstep.inference.smc.Job;
import org.lockstep.inference.smc.Method;
import org.lockstep.inference.smc.Settings;
import org.lockstep.inference.tempering.ModelShape;
import org.lockstep.language.distribution.Continuous;
import org.lockstep.language.term.Extension;
import org.lockstep.language.value.RecordValue;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.Values;
import org.lockstep.phylo.clads.CladsLikelihood;
import org.lockstep.phylo.shifts.ShiftsLikelihood;
import org.lockstep.study.input.ModelFiles;
import org.lockstep.support.Source;
import org.lockstep.support.Workspace;
import org.lockstep.testing.Programs;

/** What inference relies on in the pruning functions: safety, purity and an honest audit. */
class SolversTest {
  private static final Extension.Meter FREE = steps -> {};
  private static final Value TREE = tree(Programs.example("pitheciidae.nwk"));
  private static final Value EXPONENTIAL = new Continuous.Exponential(1);
  private static final Value UNIFORM = new Continuous.Uniform(0, 1);
  private static final Value LSBDS = regime(EXPONENTIAL, UNIFORM, number(0));

  private final Extension.Approximate clads = new CladsLikelihood();
  private final Extension.Approximate shifts = new ShiftsLikelihood();

  private static Value tree(String newick) {
    return Programs.data(new Source("tree", newick));
  }

  private static Value number(double x) {
    return new Value.Num(x);
  }

  private static Value regime(Value lambda, Value epsilon, Value z) {
    return RecordValue.copyOf(Map.of("lambda", lambda, "epsilon", epsilon, "z", z));
  }

  private static Value regime(double lambda, double epsilon, double z) {
    return regime(number(lambda), number(epsilon), number(z));
  }

  /** The numbers are lambda, mu, epsilon, logAlpha and sigma2. */
  private static List<Value> drifting(double... numbers) {
    return Stream.concat(
            Stream.of(TREE, number(0.6)), DoubleStream.of(numbers).mapToObj(SolversTest::number))
        .toList();
  }

  private static List<Value> shifting(double eta, Value first, Value redrawn) {
    return List.of(TREE, number(0.6), number(eta), first, redrawn);
  }

  private static double value(Extension function, List<Value> arguments) {
    return Values.number(function.apply(arguments, FREE));
  }

  private static Extension.Audit audit(Extension.Approximate function, List<Value> arguments) {
    return function.audit(
        List.of(new Extension.Call(function, arguments, function.apply(arguments, FREE))), FREE);
  }

  @Test
  void absurdDrawsDoNotFailOrBeatAGoodFit() {
    double good = value(clads, drifting(0.3, 0, 0.5, 0, 0));
    for (double lambda : new double[] {0, 1e-300, 8, 1e12, 1e300}) {
      for (double epsilon : new double[] {0, 0.999}) {
        for (double sigma : new double[] {0.2, 2, 100, 1e150}) {
          for (double steps : new double[] {-3, 0, 3}) {
            List<Value> steady =
                drifting(lambda, epsilon * lambda, 0, steps * sigma, sigma * sigma);
            assertThat(value(clads, steady)).as("%s", steady.subList(2, 7)).isLessThan(good + 2);
            List<Value> turning = drifting(lambda, 0, epsilon, steps * sigma, sigma * sigma);
            assertThat(value(clads, turning)).as("%s", turning.subList(2, 7)).isLessThan(good + 2);
          }
        }
        for (double z : new double[] {-1e9, -3, 0, 3, 1e9}) {
          for (double eta : new double[] {0, 1e-200, 0.05, 1e9}) {
            List<Value> arguments = shifting(eta, regime(lambda, epsilon, z), LSBDS);
            assertThat(value(shifts, arguments))
                .as("%s", arguments.subList(2, 4))
                .isLessThan(good + 2);
          }
        }
      }
    }
  }

  @Test
  void bitsAndStepsDoNotDependOnThreadsOrOnEarlierCalls() {
    record Answer(Value value, long steps) {}
    double[] etas = {0.05, 0.001, 0.3, 0.02, 0.051, 0.004, 0.1, 0.01};
    Function<Supplier<Extension>, DoubleFunction<Answer>> asking =
        function ->
            eta -> {
              AtomicLong steps = new AtomicLong();
              List<Value> arguments = shifting(eta, regime(0.3, 0.5, 0), LSBDS);
              return new Answer(function.get().apply(arguments, steps::addAndGet), steps.get());
            };
    assertThat(DoubleStream.of(etas).parallel().mapToObj(asking.apply(() -> shifts)).toList())
        .isEqualTo(DoubleStream.of(etas).mapToObj(asking.apply(ShiftsLikelihood::new)).toList());
  }

  @Test
  void aCancelledSolveStopsAndLeavesNothingBehind() {
    Map<Extension, List<Value>> calls =
        Map.of(
            clads, drifting(0.3, 0, 0.5, -0.1, 0.1),
            shifts, shifting(0.05, regime(0.3, 0.5, 0), LSBDS));
    calls.forEach(
        (function, arguments) -> {
          AtomicLong checks = new AtomicLong();
          Extension.Meter impatient =
              steps -> {
                if (checks.incrementAndGet() == 100) {
                  throw new CancellationException();
                }
              };
          assertThatThrownBy(() -> function.apply(arguments, impatient))
              .isInstanceOf(CancellationException.class);
        });
    assertThat(value(shifts, shifting(0.05, regime(0.3, 0.5, 0), LSBDS)))
        .isEqualTo(value(new ShiftsLikelihood(), shifting(0.05, regime(0.3, 0.5, 0), LSBDS)));
  }

  /** A shared solve asks the meter whether to go on, and spends nothing. */
  @Test
  void theSolvesOfManyTreesAreAllKept() {
    List<List<Value>> calls =
        IntStream.range(0, 12)
            .mapToObj(
                i ->
                    List.of(
                        tree("((a:1,b:1):%d,c:%d);".formatted(i + 1, i + 2)),
                        number(1),
                        number(0.05),
                        regime(0.3, 0.5, 0),
                        LSBDS))
            .toList();
    AtomicLong solving = new AtomicLong();
    Extension.Meter watching = steps -> solving.addAndGet(steps == 0 ? 1 : 0);

    calls.forEach(arguments -> shifts.apply(arguments, watching));
    assertThat(solving.getAndSet(0)).isPositive();
    calls.forEach(arguments -> shifts.apply(arguments, watching));
    assertThat(solving).hasValue(0);
  }

  private static Extension.Meter at(double fineness) {
    return new Extension.Meter() {
      @Override
      public void spend(long steps) {}

      @Override
      public double fineness() {
        return fineness;
      }
    };
  }

  /** Shifts to the regime that a lineage is already in leave the constant-rate likelihood. */
  @Test
  void aFinerGridIsNearerToAKnownValue() {
    Value only = regime(2, 0.3, 0);
    double exact = Values.number(shifts.apply(shifting(0, only, only), at(4)));
    DoubleUnaryOperator error =
        fineness ->
            Math.abs(Values.number(shifts.apply(shifting(2, only, only), at(fineness))) - exact);

    assertThat(error.applyAsDouble(2)).isLessThan(error.applyAsDouble(1) / 2);
  }

  /** There, two solves with long steps can agree on a value that is far too high. */
  @Test
  void aRoughAnswerIsNotFarOffAtATurnoverNearOne() {
    Value large = tree(balanced(1, 50) + ";");
    for (double lambda = 0.05; lambda < 1; lambda *= 1.5) {
      List<Value> arguments =
          Stream.concat(
                  Stream.of(large),
                  DoubleStream.of(0.8, lambda, 0, 0.97, -0.07, 0.23).mapToObj(SolversTest::number))
              .toList();

      assertThat(Values.number(clads.apply(arguments, at(0.5))))
          .as("lambda %s", lambda)
          .isCloseTo(value(clads, arguments), within(4.0));
    }
  }

  /** The left clade of each split is a little younger than its parent, and the right much. */
  private static String balanced(int node, double age) {
    boolean last = node >= 128;
    return "(%s:%s,%s:%s)"
        .formatted(
            last ? "a" + node : balanced(2 * node, 0.97 * age), last ? age : 0.03 * age,
            last ? "b" + node : balanced(2 * node + 1, 0.5 * age), last ? age : 0.5 * age);
  }

  @Test
  void anOrdinaryPosteriorHasASmallErrorAndNoWarning() {
    Value bamm = regime(EXPONENTIAL, UNIFORM, new Continuous.Normal(0, 0.05));
    for (Extension.Audit audit :
        List.of(
            audit(clads, drifting(0.5, 0, 0.7, -0.1, 0.15)),
            audit(shifts, shifting(0.04, regime(0.3, 0.5, 0.02), bamm)))) {
      assertThat(audit.error()).isPositive().isLessThan(0.02);
      assertThat(audit.warnings()).isEmpty();
    }
  }

  /** Shifts to the regime that a lineage is already in leave the constant-rate likelihood. */
  @Test
  void theAuditCoversAKnownError() {
    Value only = regime(2, 0.3, 0);
    List<Value> arguments = shifting(2, only, only);
    double error = Math.abs(value(shifts, arguments) - value(shifts, shifting(0, only, only)));
    assertThat(error).as("the test's power").isGreaterThan(1e-3);
    assertThat(audit(shifts, arguments).error()).isGreaterThan(error);
  }

  @Test
  void theAuditsCorrectionLeadsNearerToAKnownValue() {
    Value only = regime(0.8, 0.3, 0);
    List<Value> arguments = shifting(0.5, only, only);
    double error = value(shifts, arguments) - value(shifts, shifting(0, only, only));
    Extension.Audit audit = audit(shifts, arguments);

    assertThat(Math.abs(error + audit.correction()))
        .isLessThan(Math.abs(error))
        .isLessThan(audit.error() - Math.abs(audit.correction()));
  }

  @Test
  void aRoughAnswerForAHopelessPosteriorIsReported() {
    Extension.Audit audit = audit(clads, drifting(40, 0, 0.5, 0, 0.001));
    assertThat(audit.error()).isGreaterThan(0.1);
    assertThat(audit.warnings()).singleElement().asString().contains("cladsLogLikelihood");
  }

  @Test
  void aPosteriorAtTheGridsEdgeIsReported() {
    // Only the far tail of this prior for z slows the redrawn regime down enough.
    Value farOff = regime(number(3), number(0), new Continuous.Normal(0, 0.02));
    for (List<Value> arguments :
        List.of(shifting(0.1, regime(30, 0, 0), farOff), shifting(50, regime(1, 0, 0), LSBDS))) {
      assertThat(audit(shifts, arguments).warnings())
          .singleElement()
          .asString()
          .contains("touches the edge");
    }
  }

  /**
   * On 10,000 tips, a smaller pilot can lose the main mode, and with it 6.6 of the log evidence.
   */
  @Test
  void aModelOfShiftsGetsALargePilotHoweverSlowItIs() {
    Job job =
        Job.prepare(
            ModelFiles.load("lsbds-analytic", Path.of(""), Workspace.onDisk()),
            Map.of("tree", tree(balanced(1, 50) + ";")),
            Settings.of(Method.TEMPERED, 1));
    ModelShape shape = ModelShape.of(job, () -> false);

    assertThat(shape.isSlow()).isTrue();
    assertThat(shape.pilotParticles()).isEqualTo(ModelShape.PARTICLES_FOR_MODES);
  }
}
