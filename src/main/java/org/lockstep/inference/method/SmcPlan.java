package org.lockstep.inference.method;

import java.util.Map;
import org.lockstep.inference.actors.Engine;
import org.lockstep.inference.smc.Method;
import org.lockstep.inference.smc.Settings;

/**
 * Replicates of one kind of SMC, with the inputs drawn from their priors or from a learned guide.
 */
public record SmcPlan(Settings settings, boolean guided) implements Plan {
  @Override
  public String describe() {
    return method() + (guided ? ", learned guide" : "") + settings.resampling().suffix();
  }

  @Override
  public Map<String, Object> details() {
    return guided ? Map.of("guide", MethodChoices.Guiding.LEARNED) : Map.of();
  }

  @Override
  public Engine usualEngine() {
    return Engine.ACTORS;
  }

  @Override
  public boolean fillsThreads() {
    return guided || settings.method() == Method.TEMPERED;
  }

  @Override
  public Inference prepare(BoundModel subject) {
    return new Replicates(
        subject, subject.job(settings), guided ? new GuideSetup(subject, settings, true) : null);
  }
}
