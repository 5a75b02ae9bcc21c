package org.lockstep.study.store;

import java.util.Map;
import org.lockstep.inference.mcmc.ChainLength;
import org.lockstep.inference.method.McmcPlan;
import org.lockstep.inference.method.MethodChoices;
import org.lockstep.inference.method.Plan;
import org.lockstep.inference.method.PrecisionPlan;
import org.lockstep.inference.smc.Method;
import org.lockstep.inference.smc.Resampler;
import org.lockstep.inference.smc.RunLimits;
import org.lockstep.inference.smc.Settings;
import org.lockstep.language.analysis.Analysis;
import org.lockstep.language.data.Document;
import org.lockstep.language.distribution.RandomStream;
import org.lockstep.phylo.BundledModels;
import org.lockstep.phylo.ModelNotes;
import org.lockstep.study.input.ModelKind;
import org.lockstep.study.input.Provenance;
import org.lockstep.support.Hash;
import org.lockstep.support.Json;
import org.lockstep.support.Words;
import org.lockstep.support.Workspace;

/**
 * One combination of a config's choices.
 *
 * @param name what reports call the model
 * @param inputs the data files and parameters, as {@code name=value} in the order of their names
 * @param reference the exact log evidence, or NaN
 */
public record Cell(
    String model,
    String name,
    String inputs,
    Plan plan,
    double reference,
    ModelKind kind,
    Provenance provenance) {
  /** Names the cell in stored results. Nothing but the cell's own choices goes into it. */
  public String id() {
    return "c"
        + Hash.of(
                String.join(
                    "\n",
                    model,
                    inputs,
                    plan.describe(),
                    settings().analysis().toString(),
                    Integer.toString(particles())))
            .substring(0, 15);
  }

  /** At most 15 digits, so that it survives a spreadsheet. */
  public long seed(long experimentSeed, int replicate) {
    return RandomStream.derive(
            RandomStream.derive(Long.parseLong(id().substring(1), 16), experimentSeed), replicate)
        >>> 15;
  }

  public Settings settings() {
    return plan.settings();
  }

  /** Zero if the plan has none, or chooses them as it goes. */
  public int particles() {
    return plan instanceof PrecisionPlan ? 0 : settings().particles();
  }

  public String describeParticles() {
    return Words.groupedCount(particles(), "particle");
  }

  /** What is being estimated. Cells that share it share a figure. */
  public String subject() {
    return inputs.isEmpty() ? name : name + " (" + inputs + ")";
  }

  public boolean isBundled() {
    return Workspace.bundled(model).isPresent();
  }

  public String likelihood() {
    return kind.likelihood();
  }

  public ModelNotes notes() {
    return kind.notes();
  }

  /** Whether a release that knows only format 1 would read it rightly. */
  boolean fitsFormat1() {
    return !(plan instanceof McmcPlan)
        && settings().method() != Method.TEMPERED
        && !plan.details().containsKey("guide")
        && !plan.details().containsKey("precision");
  }

  public Map<String, Object> json() {
    Map<String, Object> json =
        Json.object(
            "cell",
            id(),
            "model",
            model,
            "name",
            name,
            "inputs",
            inputs,
            "method",
            plan.method(),
            "analysis",
            settings().analysis(),
            "particles",
            particles(),
            "resampler",
            settings().resampling().resampler(),
            "essThreshold",
            settings().resampling().essThreshold(),
            "reference",
            reference,
            "likelihood",
            likelihood());
    json.putAll(plan.details());
    json.put("provenance", provenance.json());
    return json;
  }

  /** With what a comparison's report needs of the model's file. */
  Map<String, Object> described() {
    Map<String, Object> json = json();
    json.putAll(Json.object("hasProcess", kind.hasProcess(), "notes", notes().json()));
    return json;
  }

  static Cell read(Document stored, RunLimits caps) {
    MethodChoices choices = new MethodChoices();
    choices.caps = caps;
    choices.analysis = stored.get("analysis").choice(Analysis.values());
    choices.resampler = stored.get("resampler").choice(Resampler.values());
    choices.essThreshold = stored.get("essThreshold").number();
    choices.guide =
        stored
            .find("guide")
            .map(guide -> guide.choice(MethodChoices.Guiding.values()))
            .orElse(null);
    choices.precision = stored.find("precision").map(Document::number).orElse(null);
    choices.maxEffort = stored.find("maxEffort").map(Summary::amount).orElse(null);
    if (choices.precision == null) {
      choices.method = stored.get("method").choice(MethodChoices.methods());
      choices.particles =
          McmcPlan.MCMC.equals(choices.method) ? null : stored.get("particles").count();
      readChain(stored, choices);
    } else {
      choices.method =
          stored.find("filter").map(filter -> filter.choice(MethodChoices.methods())).orElse(null);
    }
    String model = stored.get("model").text();
    return new Cell(
        model,
        stored.find("name").map(Document::text).orElse(model),
        stored.get("inputs").text(),
        stored.locating(choices::plan),
        Summary.number(stored.get("reference")),
        kind(stored, model),
        stored.find("provenance").map(Provenance::read).orElse(Provenance.UNKNOWN));
  }

  /** Earlier releases stored less, and knew the rest of the bundled models. */
  private static ModelKind kind(Document stored, String model) {
    return new ModelKind(
        stored
            .find("likelihood")
            .map(Document::text)
            .orElse(BundledModels.isAnalytic(model) ? ModelKind.CLOSED_FORM : ModelKind.SIMULATION),
        stored
            .find("hasProcess")
            .map(Document::bool)
            .orElse(BundledModels.isAnalytic(BundledModels.analytic(model))),
        stored
            .find("notes")
            .map(ModelNotes::read)
            .or(() -> ModelNotes.ofBundled(model))
            .orElse(ModelNotes.NONE));
  }

  /** Reads the keys of a chain, which a config and a stored cell share. */
  public static void readChain(Document settings, MethodChoices into) {
    into.filter =
        settings.find("filter").map(filter -> filter.choice(Method.values())).orElse(into.filter);
    into.length =
        new ChainLength(
            settings
                .find("iterations")
                .map(Document::count)
                .orElse(ChainLength.DEFAULT.iterations()),
            settings
                .find("warmup")
                .map(warmup -> (int) warmup.whole(0, 1_000_000_000))
                .orElse(ChainLength.DEFAULT.warmup()));
  }
}
