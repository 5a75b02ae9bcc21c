package org.lockstep.study.comparison;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.lockstep.inference.estimate.Ranking;
import org.lockstep.inference.method.PrecisionPlan;
import org.lockstep.inference.smc.Method;
import org.lockstep.phylo.fit.Fit;
import org.lockstep.study.input.ModelKind;
import org.lockstep.study.report.NamedResults;
import org.lockstep.study.report.Page;
import org.lockstep.study.store.Cell;
import org.lockstep.study.store.Summary;
import org.lockstep.support.Words;

/** A paragraph for a paper: what was done, with the works that it cites and no others. */
final class MethodsSection {
  private enum Work {
    COLLESS(
        "Colless 1982",
        "Colless DH (1982). Review of Phylogenetics: the theory and practice of phylogenetic systematics. Systematic Zoology 31: 100–104."),
    DEL_MORAL(
        "Del Moral et al. 2006",
        "Del Moral P, Doucet A, Jasra A (2006). Sequential Monte Carlo samplers. Journal of the Royal Statistical Society B 68: 411–436. doi:10.1111/j.1467-9868.2006.00553.x"),
    KASS(
        "Kass and Raftery 1995",
        "Kass RE, Raftery AE (1995). Bayes factors. Journal of the American Statistical Association 90: 773–795. doi:10.1080/01621459.1995.10476572"),
    LUNDEN(
        "Lundén et al. 2018",
        "Lundén D, Broman D, Ronquist F, Murray LM (2018). Automatic alignment of sequential Monte Carlo inference in higher-order probabilistic programs. arXiv:1812.07439"),
    PYBUS(
        "Pybus and Harvey 2000",
        "Pybus OG, Harvey PH (2000). Testing macro-evolutionary models using incomplete molecular phylogenies. Proceedings of the Royal Society B 267: 2267–2272. doi:10.1098/rspb.2000.1278");

    final String brief;
    final String full;

    Work(String brief, String full) {
      this.brief = brief;
      this.full = full;
    }
  }

  private final Summary summary;
  private final RankingTable standings;
  private final StringJoiner text = new StringJoiner(" ");
  private final Set<String> cited = new TreeSet<>();

  MethodsSection(Summary summary, RankingTable standings) {
    this.summary = summary;
    this.standings = standings;
  }

  /** {@code data} names what the models were given, and {@code bestModel} the best one. */
  void write(Page page, String data, String bestModel, @Nullable BestModelFindings bestFindings) {
    text.add(
        "We compared %s on %s, with Lockstep %s (seed %s)."
            .formatted(
                Words.count(standings.models.size(), "model"),
                data,
                summary.version(),
                summary.seed()));
    models();
    likelihoods();
    inference();
    if (bestFindings != null && bestFindings.painting() != null) {
      text.add(
          "Branch rates under %s are posterior means over histories of the rates, drawn given the tree and joint draws of the parameters."
              .formatted(bestModel));
    }
    Fit fit = bestFindings == null ? null : bestFindings.fit();
    if (fit != null) {
      text.add(
          "We checked the fit of %s against %s trees of the same age and sampling, simulated from its posterior, by the number of tips, lineages through time, the gamma statistic %s and Colless's index %s, less its mean under equal rates and divided by the number of tips.%s"
              .formatted(
                  bestModel,
                  fit.simulated(),
                  cite(Work.PYBUS),
                  cite(Work.COLLESS),
                  fit.alike() < 0
                      ? ""
                      : " The last two were compared among "
                          + fit.alike()
                          + " simulated trees of about the real size."));
      losses(fit);
    }
    page.heading("Methods");
    page.paragraph(text.toString());
    page.notes(List.copyOf(cited));
  }

  private void losses(Fit fit) {
    List<String> losses = new ArrayList<>();
    if (fit.tooLarge() > 0) {
      losses.add(fit.tooLarge() + " exceeded " + fit.mostTips() + " tips and counted only by size");
    }
    if (fit.unfinished() > 0) {
      losses.add(fit.unfinished() + " took too many events to finish");
    }
    if (fit.impossible() > 0) {
      losses.add(fit.impossible() + " had rates that the model rules out and did not count");
    }
    if (!losses.isEmpty()) {
      text.add("Of the simulations, " + Words.list(losses) + ".");
    }
  }

  private String cite(Work work) {
    cited.add(work.full);
    return "(" + work.brief + ")";
  }

  private List<String> names(Predicate<Cell> which) {
    return standings.models.stream()
        .filter(model -> which.test(model.cell()))
        .map(standings::name)
        .toList();
  }

  private void models() {
    List<String> bundled = names(Cell::isBundled);
    if (!bundled.isEmpty()) {
      text.add(
          "We used the bundled definition and priors of %s, which condition on both of the root's lineages leaving sampled descendants. Each living species is sampled with the chance rho."
              .formatted(Words.list(bundled)));
    }
    List<String> own = names(cell -> !cell.isBundled());
    if (!own.isEmpty()) {
      text.add("We defined " + Words.list(own) + " ourselves.");
    }
    Map<String, List<String>> followers = new LinkedHashMap<>();
    for (NamedResults model : standings.models) {
      model
          .cell()
          .notes()
          .sources()
          .forEach(
              (brief, full) -> {
                cited.add(full);
                followers
                    .computeIfAbsent(brief, key -> new ArrayList<>())
                    .add(standings.name(model));
              });
    }
    Map<List<String>, List<String>> sources = new LinkedHashMap<>();
    followers.forEach(
        (brief, models) -> sources.computeIfAbsent(models, key -> new ArrayList<>()).add(brief));
    sources.forEach(
        (models, works) ->
            text.add(
                "For %s we followed earlier work (%s)."
                    .formatted(Words.list(models), String.join("; ", works))));
  }

  private void likelihoods() {
    likelihood(ModelKind.CLOSED_FORM, "The likelihood of %s was computed in closed form.");
    likelihood(ModelKind.PRUNING, "The likelihood of %s was computed numerically, by pruning.");
    likelihood(ModelKind.SIMULATION, "For %s, hidden lineages were simulated.");
  }

  private void likelihood(String kind, String sentence) {
    List<String> names = names(cell -> cell.kind().hasProcess() && cell.likelihood().equals(kind));
    if (!names.isEmpty()) {
      text.add(sentence.replace("%s", Words.list(names)));
    }
  }

  private void inference() {
    Map<String, List<String>> ways = new LinkedHashMap<>();
    standings.models.forEach(
        model ->
            ways.computeIfAbsent(way(model), key -> new ArrayList<>()).add(standings.name(model)));
    text.add(
        ways.entrySet().stream()
            .map(
                way ->
                    (ways.size() == 1 ? "" : "for " + Words.list(way.getValue()) + " ")
                        + way.getKey())
            .collect(Collectors.joining("; ", "Marginal likelihoods were estimated ", ".")));
    List<String> noisy =
        summary.treeSample() != null
            ? List.of()
            : standings.rows().stream()
                .filter(Ranking.Row::isNoisy)
                .map(row -> standings.name(row.model()))
                .toList();
    if (!noisy.isEmpty()) {
      text.add("No reliable estimate was reached for " + Words.list(noisy) + ".");
    }
    text.add(
        "Models were ranked by their Bayes factors %s, with equal prior probabilities."
            .formatted(cite(Work.KASS)));
  }

  /** A search for a precision chooses its own method, and only its result says which. */
  private String way(NamedResults model) {
    Cell cell = model.cell();
    if (!(cell.plan() instanceof PrecisionPlan plan)) {
      return "by %s, in %s of %s (%s)"
          .formatted(
              method(cell.plan().method()),
              Words.count(summary.replicates(), "run"),
              cell.describeParticles(),
              cell.plan().describe());
    }
    return model.estimate().precisions().stream()
            .findFirst()
            .map(
                search ->
                    "by "
                        + method(search.method())
                        + (search.guided() ? ", with a proposal learned in pilot runs, " : ", "))
            .orElse("")
        + "aiming at a standard error of "
        + Words.decimal(plan.target())
        + " in their logarithms";
  }

  private String method(String name) {
    return switch (Method.valueOf(name.toUpperCase(Locale.ROOT))) {
      case TEMPERED -> "sequential Monte Carlo with tempering " + cite(Work.DEL_MORAL);
      case IMPORTANCE -> "importance sampling";
      case UNALIGNED -> "sequential Monte Carlo";
      case ALIGNED -> "sequential Monte Carlo with automatic alignment " + cite(Work.LUNDEN);
      case ALIVE -> "the alive particle filter with automatic alignment " + cite(Work.LUNDEN);
    };
  }
}
