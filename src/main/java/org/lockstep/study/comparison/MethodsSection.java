package org.lockstep.study.comparison;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.lockstep.inference.estimate.Ranking;
import org.lockstep.inference.method.PrecisionPlan;
import org.lockstep.inference.smc.Method;
import org.lockstep.phylo.fit.Fit;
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
    HOEHNA(
        "Höhna et al. 2019",
        "Höhna S, Freyman WA, Nolen Z, Huelsenbeck JP, May MR, Moore BR (2019). A Bayesian approach for estimating branch-specific speciation and extinction rates. bioRxiv. doi:10.1101/555805"),
    KASS(
        "Kass and Raftery 1995",
        "Kass RE, Raftery AE (1995). Bayes factors. Journal of the American Statistical Association 90: 773–795. doi:10.1080/01621459.1995.10476572"),
    LUNDEN(
        "Lundén et al. 2018",
        "Lundén D, Broman D, Ronquist F, Murray LM (2018). Automatic alignment of sequential Monte Carlo inference in higher-order probabilistic programs. arXiv:1812.07439"),
    MALIET(
        "Maliet et al. 2019",
        "Maliet O, Hartig F, Morlon H (2019). A model with many small shifts for estimating species-specific diversification rates. Nature Ecology & Evolution 3: 1086–1092. doi:10.1038/s41559-019-0908-0"),
    NEE(
        "Nee et al. 1994",
        "Nee S, May RM, Harvey PH (1994). The reconstructed evolutionary process. Philosophical Transactions of the Royal Society B 344: 305–311. doi:10.1098/rstb.1994.0068"),
    PYBUS(
        "Pybus and Harvey 2000",
        "Pybus OG, Harvey PH (2000). Testing macro-evolutionary models using incomplete molecular phylogenies. Proceedings of the Royal Society B 267: 2267–2272. doi:10.1098/rspb.2000.1278"),
    RABOSKY(
        "Rabosky 2014",
        "Rabosky DL (2014). Automatic detection of key innovations, rate shifts, and diversity-dependence on phylogenetic trees. PLoS ONE 9: e89543. doi:10.1371/journal.pone.0089543"),
    RONQUIST(
        "Ronquist et al. 2021",
        "Ronquist F, Kudlicka J, Senderov V, et al. (2021). Universal probabilistic programming offers a powerful approach to statistical phylogenetics. Communications Biology 4: 244. doi:10.1038/s42003-021-01753-7");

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
  private final Set<Work> cited = EnumSet.noneOf(Work.class);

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
          "We checked the fit of %s against %s trees of the same age and sampling, simulated from its posterior, by the number of tips, lineages through time, the gamma statistic %s and Colless's index %s, less its mean under equal rates and divided by the number of tips."
              .formatted(bestModel, fit.simulated(), cite(Work.PYBUS), cite(Work.COLLESS)));
      losses(fit);
    }
    page.heading("Methods");
    page.paragraph(text.toString());
    page.notes(cited.stream().map(work -> work.full).toList());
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
    cited.add(work);
    return "(" + work.brief + ")";
  }

  private List<String> names(Predicate<Cell> which) {
    return standings.models.stream()
        .filter(model -> which.test(model.cell()))
        .map(standings::name)
        .toList();
  }

  private void models() {
    List<String> bundled = names(cell -> cell.bundled().isPresent());
    text.add(
        "We took the definition and priors of %s from the published set %s, which conditions on both of the root's lineages leaving sampled descendants. Each living species is sampled with the chance rho."
            .formatted(Words.list(bundled), cite(Work.RONQUIST)));
    List<String> own = names(cell -> cell.bundled().isEmpty());
    if (!own.isEmpty()) {
      text.add("We defined " + Words.list(own) + " ourselves.");
    }
    List<String> origins = new ArrayList<>();
    origin("clads.", "ClaDS", Work.MALIET, origins);
    origin("lsbds", "the birth-death-shift process", Work.HOEHNA, origins);
    origin("bamm", "BAMM", Work.RABOSKY, origins);
    if (!origins.isEmpty()) {
      text.add(
          "The models whose rates differ between lineages follow " + Words.list(origins) + ".");
    }
  }

  private void origin(String pattern, String words, Work work, List<String> origins) {
    if (!names(cell -> cell.bundled().orElse("").matches(pattern)).isEmpty()) {
      origins.add(words + " " + cite(work));
    }
  }

  private void likelihoods() {
    likelihood("closed-form", () -> "computed in closed form " + cite(Work.NEE));
    likelihood("pruning", () -> "computed numerically, by pruning on a grid of rates");
    List<String> simulated =
        names(cell -> cell.bundled().isPresent() && cell.likelihood().equals("simulation"));
    if (!simulated.isEmpty()) {
      text.add("For " + Words.list(simulated) + ", hidden lineages were simulated.");
    }
  }

  private void likelihood(String kind, Supplier<String> how) {
    List<String> names =
        names(cell -> cell.bundled().isPresent() && cell.likelihood().equals(kind));
    if (!names.isEmpty()) {
      text.add("The likelihood of %s was %s.".formatted(Words.list(names), how.get()));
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
      case IMPORTANCE -> "importance sampling";
      case UNALIGNED -> "sequential Monte Carlo";
      case ALIGNED -> "sequential Monte Carlo with automatic alignment " + cite(Work.LUNDEN);
      case ALIVE -> "the alive particle filter with automatic alignment " + cite(Work.LUNDEN);
    };
  }
}
