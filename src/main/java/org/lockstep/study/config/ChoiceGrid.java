package org.lockstep.study.config;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.lockstep.inference.method.McmcPlan;
import org.lockstep.inference.method.MethodChoices;
import org.lockstep.inference.method.Plan;
import org.lockstep.inference.smc.Resampler;
import org.lockstep.inference.smc.Resampling;
import org.lockstep.language.analysis.Analysis;
import org.lockstep.language.data.Document;
import org.lockstep.language.value.Value;
import org.lockstep.phylo.likelihood.ClosedForm;
import org.lockstep.study.input.LoadedModel;
import org.lockstep.study.store.Cell;
import org.lockstep.study.store.Summary;

/** Crosses the choices that apply to one entry of a config's {@code models}. */
final class ChoiceGrid {
  /** The keys that an entry can set for its model alone. */
  static final List<String> KEYS =
      List.of(
          "methods", "guides", "analyses", "particles", "precision", "resamplers", "essThresholds");

  private final Document root;
  private final Document entry;

  ChoiceGrid(Document root, Document entry) {
    this.root = root;
    this.entry =
        entry.isMapping()
            ? entry.allowing(Stream.concat(Stream.of("model"), KEYS.stream()).toList())
            : entry;
  }

  Document model() {
    return entry.isMapping() ? entry.get("model") : entry;
  }

  private Optional<Document> own(String key) {
    return entry.isMapping() ? entry.find(key) : Optional.empty();
  }

  List<Plan> plans() {
    // An entry's own particles or precision replace either of the config's.
    Document sized = own("particles").or(() -> own("precision")).isPresent() ? entry : root;
    boolean precise = sized.find("precision").isPresent();
    if (precise && sized.find("particles").isPresent()) {
      throw sized
          .get("particles")
          .problem("a precision chooses the particles itself; give one or the other");
    }
    List<Consumer<MethodChoices>> all = List.of(choices -> common(choices, precise));
    all =
        cross(
            all,
            "methods",
            d -> d.choice(MethodChoices.methods()),
            (choices, method) -> choices.method = method);
    all =
        cross(
            all,
            "guides",
            d -> d.choice(MethodChoices.Guiding.values()),
            (choices, guide) -> choices.guide = guide);
    all =
        cross(
            all,
            "analyses",
            d -> d.choice(Analysis.values()),
            (choices, analysis) -> choices.analysis = analysis);
    all =
        cross(
            all,
            "resamplers",
            d -> d.choice(Resampler.values()),
            (choices, resampler) -> choices.resampler = resampler);
    all =
        cross(
            all,
            "essThresholds",
            d -> d.locating(() -> new Resampling(Resampler.SYSTEMATIC, d.number())),
            (choices, when) -> choices.essThreshold = when.essThreshold());
    if (precise) {
      all =
          cross(
              all,
              sized.get("precision").choices(Document::number),
              (choices, precision) -> choices.precision = precision);
    } else if (sized.find("particles").isPresent() || !isMcmcAlone()) {
      all =
          cross(
              all,
              sized.get("particles").choices(Document::count),
              (choices, particles) -> choices.particles = particles);
    }
    List<Plan> plans = new ArrayList<>();
    for (Consumer<MethodChoices> set : all) {
      MethodChoices choices = new MethodChoices();
      set.accept(choices);
      plans.add((precise ? sized.get("precision") : model()).locating(choices::plan));
    }
    return plans;
  }

  private boolean isMcmcAlone() {
    return own("methods")
        .or(() -> root.find("methods"))
        .filter(
            methods ->
                methods.choices(d -> d.choice(MethodChoices.methods())).stream()
                    .allMatch(McmcPlan.MCMC::equals))
        .isPresent();
  }

  private void common(MethodChoices choices, boolean precise) {
    choices.caps = Summary.caps(root);
    choices.maxEffort =
        root.find("maxEffort").filter(cap -> precise).map(Summary::amount).orElse(null);
    Cell.readChain(root, choices);
  }

  private <T> List<Consumer<MethodChoices>> cross(
      List<Consumer<MethodChoices>> before,
      String key,
      Function<Document, T> read,
      BiConsumer<MethodChoices, T> set) {
    return own(key)
        .or(() -> root.find(key))
        .map(list -> cross(before, list.choices(read), set))
        .orElse(before);
  }

  private static <T> List<Consumer<MethodChoices>> cross(
      List<Consumer<MethodChoices>> before, List<T> options, BiConsumer<MethodChoices, T> set) {
    return before.stream()
        .flatMap(
            earlier ->
                options.stream()
                    .map(option -> earlier.andThen(choices -> set.accept(choices, option))))
        .toList();
  }

  /** The exact log evidence, or NaN. */
  double reference(LoadedModel bound) {
    Document stated =
        root.find("reference")
            .flatMap(all -> all.isMapping() ? all.find(model().text()) : Optional.of(all))
            .orElse(null);
    if (stated == null) {
      return Double.NaN;
    } else if (stated.scalar() instanceof Value.Str) {
      stated.choice(new String[] {"closed-form"});
      return stated.locating(() -> ClosedForm.logEvidence(bound.program(), bound.values()));
    }
    return stated.number();
  }
}
