package org.lockstep.study.stress;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.lockstep.inference.guide.ModelCost;
import org.lockstep.inference.guide.PilotRuns;
import org.lockstep.inference.prior.Priors;
import org.lockstep.inference.smc.Guide;
import org.lockstep.inference.smc.Job;
import org.lockstep.inference.smc.Method;
import org.lockstep.inference.smc.Resampling;
import org.lockstep.inference.smc.RunLimits;
import org.lockstep.inference.smc.Settings;
import org.lockstep.inference.smc.Smc;
import org.lockstep.inference.tempering.TemperingPilot;
import org.lockstep.language.analysis.Analysis;
import org.lockstep.language.syntax.Frontend;
import org.lockstep.language.term.Program;
import org.lockstep.language.term.Term;
import org.lockstep.language.value.Value;
import org.lockstep.support.TextFiles;
import org.lockstep.support.Workspace;

/** Sets up the stress test's model for a scenario. */
final class ScenarioJobs {
  /** The guide has to be a fitted one, but need not be good, so one small pilot run will do. */
  private static final int PILOT_PARTICLES = 200;

  private ScenarioJobs() {}

  static Job of(Scenario scenario) {
    Program model =
        Frontend.compile(
            TextFiles.resource("/stress/model.ppl", "stress model").orElseThrow(),
            Workspace.onDisk(),
            List.of());
    Map<String, Value> inputs =
        inputs(scenario.pattern(), scenario.barriers(), scenario.method() == Method.ALIVE);
    boolean tempered = scenario.method() == Method.TEMPERED;
    if (!scenario.guided() && !tempered) {
      inputs.put("offset", new Value.Num(1));
    }
    Settings settings =
        new Settings(
            scenario.method(),
            Analysis.CONTEXT,
            scenario.particles(),
            scenario.resampling(),
            RunLimits.DEFAULT);
    Job job = Job.prepare(model, inputs, settings);
    if (tempered) {
      return job.movedBy(
          TemperingPilot.runAlone(job, 0, PILOT_PARTICLES, () -> false, pilot -> true).schedule());
    }
    return scenario.guided()
        ? job.with(settings, new FrozenGuide(learn(model, job)::draw, scenario.barriers()))
        : job;
  }

  private static Map<String, Value> inputs(String pattern, int barriers, boolean mortal) {
    return new HashMap<>(
        Map.of(
            "pattern", new Value.Str(pattern),
            "barriers", new Value.Num(barriers),
            "mortality", new Value.Num(mortal ? 0.5 : 0)));
  }

  /** The offset has the same posterior in every scenario, so the cheapest one teaches the guide. */
  private static Guide learn(Program model, Job job) {
    Map<String, Value> cheapest = inputs("equal", 1, false);
    PilotRuns pilots =
        new PilotRuns(
            new Priors(model, cheapest, job.settings().limits()),
            model.inputs().stream().map(Term.Input::name).toList(),
            new ModelCost(true, 0));
    Settings small = job.settings().with(Method.ALIGNED, PILOT_PARTICLES, Resampling.ADAPTIVE);
    Job pilot = job.given(cheapest).with(small, pilots.pilot());
    pilots.refit(List.of(new Smc(pilot, 0, 0).runSequentially()));
    return pilots.frozen();
  }
}
