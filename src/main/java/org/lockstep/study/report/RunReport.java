package org.lockstep.study.report;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lockstep.inference.estimate.Checks;
import org.lockstep.inference.estimate.Estimate;
import org.lockstep.inference.estimate.Evidence;
import org.lockstep.inference.estimate.Replicate;
import org.lockstep.inference.mcmc.ChainLength;
import org.lockstep.inference.method.Findings;
import org.lockstep.inference.method.McmcPlan;
import org.lockstep.inference.method.Plan;
import org.lockstep.inference.method.PmmhPlan;
import org.lockstep.inference.method.SmcPlan;
import org.lockstep.inference.smc.RunOutcome;
import org.lockstep.inference.smc.Settings;
import org.lockstep.language.analysis.AnalysisResult;
import org.lockstep.language.value.Value;
import org.lockstep.study.input.LoadedModel;
import org.lockstep.study.input.Provenance;
import org.lockstep.support.Json;
import org.lockstep.support.Version;
import org.lockstep.support.Words;

/**
 * Presents what one {@code run} found, by any method, as text, JSON or a page.
 *
 * @param trees null unless the model returns a tree
 * @param warnings the estimate's own and all others
 */
public record RunReport(
    LoadedModel model,
    Plan plan,
    AnalysisResult alignment,
    long seed,
    Findings findings,
    @Nullable TreeSection trees,
    List<String> warnings) {
  private Estimate estimate() {
    return findings.estimate();
  }

  private List<String> headlines() {
    Estimate estimate = estimate();
    Settings settings = findings.settings();
    int count = estimate.replicates().size();
    String seconds = Table.fixed(findings.seconds(), 2) + " s";
    String particles = Words.count(settings.particles(), "particle");
    if (plan instanceof PmmhPlan chain) {
      return List.of(
          "seed "
              + seed
              + ", method pmmh, filter "
              + settings.method()
              + settings.resampling().suffix()
              + ", "
              + particles
              + ", "
              + seconds,
          chainLine(chain.length()),
          estimate.chains().orElseThrow().advice());
    } else if (plan instanceof McmcPlan mcmc) {
      return List.of("seed " + seed + ", method mcmc, " + seconds, chainLine(mcmc.length()));
    }
    Evidence evidence = estimate.evidence();
    Optional<Checks.Precision> search = estimate.precisions().stream().findFirst();
    boolean guided =
        search.map(Checks.Precision::guided).orElse(plan.details().containsKey("guide"));
    return List.of(
        "log evidence "
            + Table.fixed(evidence.log(), 6)
            + (count == 1
                ? ""
                : " (standard error "
                    + Table.figure(evidence.standardError())
                    + ", "
                    + count
                    + " replicates)")
            + search
                .map(
                    found ->
                        "; precision "
                            + Value.Num.format(found.target())
                            + (found.reached() ? " reached" : " NOT reached"))
                .orElse(""),
        "seed "
            + seed
            + ", method "
            + new SmcPlan(settings, guided).describe()
            + ", "
            + particles
            + ", "
            + Words.count(findings.steps().size() - 1, "barrier")
            + ", "
            + seconds);
  }

  private String chainLine(ChainLength length) {
    return Words.count(estimate().replicates().size(), "chain")
        + " of "
        + Words.count(length.iterations(), "iteration")
        + " after "
        + length.warmup()
        + " of warm-up, acceptance rate "
        + Table.fixed(estimate().chains().orElseThrow().acceptanceRate(), 3);
  }

  public String text() {
    List<Table> tables = Marginals.tables(estimate());
    return String.join("\n", headlines())
        + "\n"
        + inputs(model.provenance()).map(line -> line + "\n").collect(Collectors.joining())
        + "\n"
        + (tables.isEmpty()
            ? "The result has no number, Boolean or string to summarise.\n"
            : tables.stream().map(Table::text).collect(Collectors.joining("\n")))
        + (trees == null ? "" : trees.text());
  }

  /** A line for the values, and one for the priors, if there are any. */
  public static Stream<String> inputs(Provenance provenance) {
    return Stream.of(
            Map.entry("inputs: ", provenance.valueLines()),
            Map.entry("priors: ", provenance.priorLines()))
        .filter(part -> !part.getValue().isEmpty())
        .map(part -> part.getKey() + String.join("; ", part.getValue()));
  }

  public String json() {
    Settings settings = findings.settings();
    List<Replicate> runs = estimate().replicates();
    Map<String, Object> json = EstimateJson.opening(Version.current());
    json.putAll(
        Json.object(
            "model", model.program().source(),
            "method", plan.givesEvidence() ? settings.method() : plan.method(),
            "resampler", settings.resampling().resampler(),
            "essThreshold", settings.resampling().essThreshold(),
            "particles", settings.particles(),
            "seed", seed));
    if (plan instanceof McmcPlan) {
      List.of("resampler", "essThreshold", "particles").forEach(json::remove);
    }
    json.putAll(plan.details());
    json.putAll(model.provenance().json());
    if (plan.givesEvidence()) {
      json.putAll(
          Json.object(
              "logEvidences", runs.stream().map(Replicate::logEvidence).toList(),
              "seconds", runs.stream().map(Replicate::seconds).toList(),
              "barriers", findings.steps().size() - 1));
    } else {
      json.putAll(Json.object("chains", runs.size(), "seconds", List.of(findings.seconds())));
    }
    json.put("totalSeconds", findings.seconds());
    json.putAll(EstimateJson.of(estimate(), plan.givesEvidence()));
    if (trees != null) {
      json.put("treePosterior", trees.json());
    }
    json.put("warnings", warnings);
    return Json.pretty(json);
  }

  public Page page() {
    Page page = new Page("Run of " + model.program().source());
    Stream.concat(headlines().stream(), inputs(model.provenance())).forEach(page::paragraph);
    page.paragraph("Made by Lockstep " + Version.current() + ".");
    warnings.forEach(warning -> page.paragraph("Warning: " + warning));
    if (trees != null) {
      trees.write(page);
    }
    page.heading("Posterior");
    Marginals.tables(estimate()).forEach(page::table);
    Marginals.draw(page, estimate());
    List<RunOutcome.Step> steps = findings.steps();
    if (!steps.isEmpty()) {
      page.heading("Resampling");
      page.figure(
          "barriers",
          Charts.lines(
              "Resampling in the first replicate",
              "resampling point (the last is the end)",
              "particles",
              List.of(
                  Map.entry(
                      "effective sample size",
                      steps.stream().mapToDouble(RunOutcome.Step::effectiveSampleSize).toArray()),
                  Map.entry(
                      "first ancestors left",
                      steps.stream().mapToDouble(RunOutcome.Step::ancestors).toArray()))));
      page.paragraph(
          "At the end, the draws descend from "
              + steps.get(steps.size() - 1).ancestors()
              + " of the first "
              + Words.count(findings.settings().particles(), "particle")
              + ".");
    }
    page.heading("Alignment");
    page.listing(SourceListing.of(model.program(), alignment, false));
    return page;
  }
}
