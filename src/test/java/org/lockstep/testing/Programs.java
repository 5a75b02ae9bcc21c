package org.lockstep.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.lockstep.inference.estimate.Columns;
import org.lockstep.inference.estimate.Marginal;
import org.lockstep.inference.estimate.Sample;
import org.lockstep.inference.smc.Job;
import org.lockstep.inference.smc.Method;
import org.lockstep.inference.smc.Resampling;
import org.lockstep.inference.smc.RunLimits;
import org.lockstep.inference.smc.RunOutcome;
import org.lockstep.inference.smc.Settings;
import org.lockstep.inference.smc.Smc;
import org.lockstep.inference.tempering.TemperingPilot;
import org.lockstep.language.analysis.Analysis;
import org.lockstep.language.term.Extension;
import org.lockstep.language.term.Program;
import org.lockstep.language.value.Value;
import org.lockstep.phylo.BundledModels;
import org.lockstep.phylo.tree.TreeOptions;
import org.lockstep.runtime.interpreter.Limits;
import org.lockstep.runtime.interpreter.Machine;
import org.lockstep.study.input.DataFiles;
import org.lockstep.study.input.ModelFiles;
import org.lockstep.support.Source;
import org.lockstep.support.TextFiles;
import org.lockstep.support.Workspace;

/** Shorthands for tests. */
public final class Programs {
  private static final double WIDEST = 0.25;

  private static final Map<String, Job> TWINS = new ConcurrentHashMap<>();

  private Programs() {}

  public static Program compile(String text) {
    return ModelFiles.compile(new Source("m.ppl", text), Workspace.onDisk());
  }

  public static Job job(String text, Method method, int particles) {
    return Job.prepare(compile(text), Map.of(), Settings.of(method, particles));
  }

  public static String example(String name) {
    return TextFiles.read(Path.of("experiments", name)).text();
  }

  public static Map<String, Value> pitheciids() {
    return Map.of("tree", data(TextFiles.read(Path.of("experiments/pitheciidae.nwk"))));
  }

  public static Value data(Source file) {
    return new DataFiles(TreeOptions.DEFAULT, warning -> {}).read(file);
  }

  public static Program bundled(String name) {
    return ModelFiles.load(name, Path.of(""), Workspace.onDisk());
  }

  public static Job job(String text, Method method, int particles, Resampling resampling) {
    return Job.prepare(
        compile(text),
        Map.of(),
        new Settings(method, Analysis.CONTEXT, particles, resampling, RunLimits.DEFAULT));
  }

  public static Job birthDeath(Method method, int particles) {
    return Job.prepare(bundled("birth-death"), pitheciids(), Settings.of(method, particles));
  }

  public static TemperingPilot pilot(Job job) {
    return TemperingPilot.runAlone(job, 1, 100, () -> false, pilot -> true);
  }

  public static List<RunOutcome> replicates(Job job, int count) {
    Job ready =
        job.settings().method() == Method.TEMPERED && job.mover() == null
            ? job.movedBy(pilot(job).schedule())
            : job;
    return IntStream.range(0, count).mapToObj(i -> new Smc(ready, 1, i).runSequentially()).toList();
  }

  /**
   * Allows 4.5 standard errors: a false alarm about once in 100,000 checks. A wild estimate would
   * widen that, so it may be at most a quarter of the exact value, or of 1 if that is more.
   */
  public static void assertMean(DoubleStream estimates, double exact) {
    Sample sample = new Sample(estimates.toArray());
    double tolerance = 4.5 * sample.sd() / Math.sqrt(sample.size()) + 1e-6;
    assertThat(tolerance)
        .as("the check's tolerance")
        .isLessThanOrEqualTo(WIDEST * Math.max(1, Math.abs(exact)));
    assertThat(sample.mean()).isCloseTo(exact, within(tolerance));
  }

  /** On the linear scale, where the estimate is unbiased at any number of particles. */
  public static void assertEvidence(List<RunOutcome> runs, double exact) {
    assertEvidence(runs.stream().mapToDouble(RunOutcome::logEvidence), exact);
  }

  public static void assertEvidence(DoubleStream logEvidences, double exact) {
    assertMean(logEvidences.map(log -> Math.exp(log - exact)), 1);
  }

  /** A run's quantities, by name. */
  public static Map<String, Marginal> posterior(RunOutcome run) {
    Columns columns = new Columns(run.draws().size(), value -> value);
    IntStream.range(0, run.draws().size())
        .forEach(row -> columns.add(row, run.draws().get(row), name -> name));
    return columns.posterior().numbers();
  }

  public static Marginal value(RunOutcome run) {
    return posterior(run).get("value");
  }

  public static Value tree(String newick) {
    return data(new Source("tree", newick));
  }

  /**
   * The call to a likelihood function that a bundled model makes, for a value of each parameter.
   */
  public static Extension.Call call(
      String model, Value tree, double rho, Map<String, Double> parameters) {
    return calls(model, tree, rho, List.of(parameters)).get(0);
  }

  public static List<Extension.Call> calls(
      String model, Value tree, double rho, List<Map<String, Double>> draws) {
    Function<Map<String, Double>, Map<String, Value>> inputs =
        draw -> {
          Map<String, Value> values =
              new HashMap<>(Map.of("tree", tree, "rho", new Value.Num(rho)));
          draw.forEach((name, value) -> values.put(name, new Value.Num(value)));
          return values;
        };
    Job job =
        TWINS.computeIfAbsent(
            model,
            name ->
                Job.prepare(
                    bundled(BundledModels.analytic(name)),
                    inputs.apply(draws.get(0)),
                    Settings.of(Method.IMPORTANCE, 1)));
    Machine machine = new Machine(Limits.DEFAULT, () -> false);
    machine.skipSolvers();
    return draws.stream()
        .map(
            draw -> {
              machine.advance(job.given(inputs.apply(draw)).start(), 0);
              return machine.approximations().get(0);
            })
        .toList();
  }

  /** A tree of two tips. */
  public static Value cherry(double age) {
    return tree("(a:" + age + ",b:" + age + ");");
  }
}
