package org.lockstep.study.stress;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lockstep.inference.actors.Engine;
import org.lockstep.inference.method.MethodChoices.Guiding;
import org.lockstep.inference.smc.Method;
import org.lockstep.inference.smc.Resampling;
import org.lockstep.language.data.Document;
import org.lockstep.support.Source;
import org.lockstep.support.TextFiles;

/**
 * One shape of load.
 *
 * @param concurrent how many runs share the actor system at once
 * @param guided whether the model's input is drawn from a learned guide
 */
public record Scenario(
    String pattern,
    int particles,
    int barriers,
    int threads,
    int concurrent,
    Method method,
    Resampling resampling,
    boolean guided,
    Engine engine) {
  private static final String STAGGERED = "staggered";
  private static final List<String> PATTERNS =
      List.of("equal", "one-takes-all", "half-dead", "heavy-tails", "stragglers", STAGGERED);

  /** Reads a config, or the built-in one if there is none. */
  public static List<Scenario> read(@Nullable Path file) {
    Source source =
        file == null
            ? TextFiles.resource("/stress/stress.yaml", "stress.yaml").orElseThrow()
            : TextFiles.read(file);
    Document list = Document.config(source).allowing(List.of("scenarios")).get("scenarios");
    List<Scenario> scenarios = new ArrayList<>();
    for (Document item : list.items()) {
      item.allowing(
          List.of(
              "pattern",
              "particles",
              "barriers",
              "threads",
              "concurrent",
              "engines",
              "method",
              "essThreshold",
              "guide"));
      List<Engine> engines =
          item.find("engines")
              .map(d -> d.items().stream().map(e -> e.choice(Engine.values())).toList())
              .orElse(List.of(Engine.values()));
      if (engines.isEmpty()) {
        throw item.get("engines").problem("there must be at least one engine");
      }
      engines.forEach(engine -> scenarios.add(read(item, engine)));
    }
    if (scenarios.isEmpty()) {
      throw list.problem("there must be at least one scenario");
    }
    return scenarios;
  }

  private static Scenario read(Document item, Engine engine) {
    String pattern = item.get("pattern").choice(PATTERNS.toArray(new String[0]));
    // Particles only finish at different barriers under unaligned SMC. Tempering takes any model.
    Method[] methods =
        pattern.equals(STAGGERED)
            ? new Method[] {Method.UNALIGNED, Method.TEMPERED}
            : new Method[] {Method.ALIGNED, Method.ALIVE, Method.TEMPERED};
    Method method = item.find("method").map(d -> d.choice(methods)).orElse(methods[0]);
    Resampling resampling =
        item.find("essThreshold")
            .map(d -> d.locating(() -> new Resampling(Resampling.DEFAULT.resampler(), d.share())))
            .orElse(Resampling.DEFAULT);
    boolean guided =
        item.find("guide").map(d -> d.choice(Guiding.values()) == Guiding.LEARNED).orElse(false);
    if (method == Method.ALIVE && resampling.essThreshold() < 1) {
      throw item.get("essThreshold")
          .problem("the alive filter resamples at every barrier, so it takes no ESS threshold");
    } else if (method == Method.TEMPERED && guided) {
      throw item.get("guide").problem("tempering moves the input itself, so it takes no guide");
    } else if (method == Method.UNALIGNED && guided) {
      throw item.get("guide")
          .problem(
              "a learned guide needs every particle to meet the same barriers, and staggered ones do not");
    }
    return new Scenario(
        pattern,
        item.get("particles").count(),
        item.find("barriers").map(Document::count).orElse(10),
        item.find("threads").map(d -> (int) d.whole(1, 256)).orElse(2),
        item.find("concurrent").map(d -> (int) d.whole(1, 256)).orElse(1),
        method,
        resampling,
        guided,
        engine);
  }

  /** What its runs must be seen to do. */
  List<RequiredEvent> requiredEvents() {
    double essThreshold = resampling.essThreshold();
    return Arrays.stream(RequiredEvent.values())
        .filter(
            requiredEvent ->
                switch (requiredEvent) {
                  case RETRIED -> method == Method.ALIVE;
                  case CARRIED -> essThreshold < 1;
                  case RESAMPLED -> essThreshold > 0 && essThreshold < 1;
                  case GUIDED -> guided;
                  case TEMPERED -> method == Method.TEMPERED;
                })
        .toList();
  }

  String describeMethod() {
    return method + (guided ? ", guide" : "") + resampling.suffix();
  }
}
