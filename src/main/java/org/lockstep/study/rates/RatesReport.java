package org.lockstep.study.rates;

import static org.lockstep.study.report.RatesTable.INTERVAL;
import static org.lockstep.study.report.RatesTable.range;
import static org.lockstep.study.report.Table.brief;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.lockstep.inference.estimate.Evidence;
import org.lockstep.phylo.BundledModels;
import org.lockstep.phylo.ModelNotes;
import org.lockstep.phylo.ProcessPrior;
import org.lockstep.phylo.clads.CladsLikelihood;
import org.lockstep.phylo.rates.RateKind;
import org.lockstep.phylo.rates.RateMap;
import org.lockstep.phylo.rates.RateStudy;
import org.lockstep.phylo.rates.ShiftPrior;
import org.lockstep.phylo.tree.BranchList;
import org.lockstep.phylo.tree.NewickWriter;
import org.lockstep.study.input.LoadedModel;
import org.lockstep.study.report.EstimateJson;
import org.lockstep.study.report.Marginals;
import org.lockstep.study.report.Page;
import org.lockstep.study.report.PaintedTree;
import org.lockstep.study.report.RateCurve;
import org.lockstep.study.report.RatesTable;
import org.lockstep.study.report.ReportWriter;
import org.lockstep.study.report.RunReport;
import org.lockstep.study.report.StatesSection;
import org.lockstep.study.report.Table;
import org.lockstep.support.Json;
import org.lockstep.support.TextFiles;
import org.lockstep.support.Version;
import org.lockstep.support.Words;

/** Presents what {@code rates} found, as files in a folder and as text or JSON. */
public final class RatesReport {
  private static final String PAGE = "report.html";
  private static final String TIPS = "tips.csv";
  private static final String BRANCHES = "branches.csv";
  private static final String THROUGH_TIME = "through-time.csv";
  private static final String NEXUS = "annotated.nex";

  /** How many tips are listed from each end of the ranking, and the most branches with shifts. */
  private static final int EXTREMES = 5;

  private static final int MOST_SHIFTS = 15;

  private final String name;
  private final LoadedModel model;
  private final long seed;
  private final RateStudy.Result result;
  private final RateMap rates;
  private final BranchList tree;
  private final RateTables tables;
  private final Path folder;
  private final ReportWriter writer;

  /** {@code name} is the model's, as the user gave it. */
  public RatesReport(
      String name, LoadedModel model, long seed, RateStudy.Result result, Path folder) {
    this.name = name;
    this.model = model;
    this.seed = seed;
    this.result = result;
    this.folder = folder;
    rates = result.rates();
    tree = rates.tree();
    tables = new RateTables(rates, result.shiftPrior());
    writer = new ReportWriter("Rates of diversification under " + shownName());
    warnings().forEach(warning -> writer.page().paragraph("Warning: " + warning));
    summarise();
    listClades();
    StatesSection.write(writer, tree, rates.states(), shownName());
    paint();
    describeShifts();
    listTips();
    describeParameters();
  }

  /** All that it writes. */
  public static Stream<Path> files(Path folder) {
    return Stream.concat(
            Stream.of(PAGE, TIPS, BRANCHES, THROUGH_TIME, NEXUS),
            Stream.concat(figures(), Stream.of(StatesSection.FIGURE))
                .map(figure -> figure + ".svg"))
        .map(folder::resolve);
  }

  public static boolean isIn(Path folder) {
    return Stream.of(PAGE, THROUGH_TIME, NEXUS).map(folder::resolve).allMatch(Files::exists);
  }

  private static Stream<String> figures() {
    return Stream.of(RateKind.values()).flatMap(rate -> Stream.of(treeName(rate), curveName(rate)));
  }

  private static String treeName(RateKind rate) {
    return rate.words().replace(' ', '-') + "-tree";
  }

  private static String curveName(RateKind rate) {
    return rate.words().replace(' ', '-') + "-through-time";
  }

  public List<String> warnings() {
    return Stream.concat(model.warnings().stream(), result.warnings().stream()).toList();
  }

  private void summarise() {
    writer.say(
        "The tree has %s and is %s million years old. Rates count events per lineage per million years."
            .formatted(Words.count(tree.names().size(), "tip"), brief(tree.age())));
    Table table =
        new Table("mean over lineages", "at the root", INTERVAL, "at the present", INTERVAL);
    for (RateKind rate : RateKind.values()) {
      RateMap.Interval first = rates.throughTime().get(rates.ages().size() - 1).get(rate);
      RateMap.Interval last = rates.throughTime().get(0).get(rate);
      table.add(rate.words(), brief(first.mean()), range(first), brief(last.mean()), range(last));
    }
    writer.show(table);
    ModelNotes.of(model.program().source()).tag("Caution").ifPresent(writer::say);
    if (model.program().calls(CladsLikelihood.class)) {
      writer.say(
          "Under ClaDS, lambda is the rate of the ancestor that splits at the root. The rate 'at the root' is that of its two daughters, which have each had one change already.");
    }
  }

  private void listClades() {
    RatesTable table = new RatesTable("mean within", "tips");
    rates
        .clades()
        .forEach(clade -> table.add(clade.rates(), clade.name(), String.valueOf(clade.tips())));
    writer.show(table.table());
  }

  private void paint() {
    Page page = writer.page();
    for (RateKind rate : RateKind.values()) {
      String words = Character.toUpperCase(rate.words().charAt(0)) + rate.words().substring(1);
      page.heading(words);
      if (Arrays.stream(rates.means(rate)).allMatch(mean -> mean == 0)) {
        page.paragraph("This rate is 0 everywhere under " + shownName() + ".");
        continue;
      }
      page.paragraph(
          switch (rate) {
            case SPECIATION ->
                "A branch's colour is the posterior mean of its rate, averaged over its length. Point at a branch to see the number.";
            case EXTINCTION ->
                "A tree of living species says little about extinction, so these rates lean heavily on the model and its priors.";
            case NET_DIVERSIFICATION -> "This is speciation less extinction.";
          });
      page.figure(
          treeName(rate), PaintedTree.of(rates, rate, words + " rate under " + shownName()));
      page.figure(
          curveName(rate), RateCurve.of(rates, rate, words + " through time under " + shownName()));
    }
  }

  private void describeShifts() {
    RateMap.Shifts shifts = rates.shifts();
    ShiftPrior prior = result.shiftPrior();
    if (shifts == null || prior == null) {
      return;
    }
    writer.heading("Shifts");
    writer.say(
        "The expected number of shifts on the tree is %s (%s %.0f to %.0f), against %s under the prior."
            .formatted(
                brief(shifts.count().mean()),
                INTERVAL,
                shifts.count().low(),
                shifts.count().high(),
                brief(prior.expected(tree.length()))));
    writer.say(
        "The chance of no shift is %s, against %s under the prior."
            .formatted(
                Table.fixed(shifts.none(), 3), Table.fixed(1 - prior.chance(tree.length()), 3)));
    List<Integer> likely =
        IntStream.range(0, tree.branches().size())
            .boxed()
            .filter(i -> shifts.chances().get(i) >= PaintedTree.MARKED)
            .sorted(Comparator.comparingDouble(i -> -shifts.chances().get(i)))
            .toList();
    Table table =
        new Table("branch above", "tips", "ages", "chance of a shift", "prior", "Bayes factor");
    for (int i : likely.subList(0, Math.min(likely.size(), MOST_SHIFTS))) {
      BranchList.Branch branch = tree.branches().get(i);
      double chance = shifts.chances().get(i);
      table.add(
          tip(branch.firstTip()) + (branch.isTip() ? "" : " to " + tip(branch.lastTip())),
          String.valueOf(branch.tips()),
          brief(branch.older()) + " to " + brief(branch.younger()),
          Table.fixed(chance, 2),
          brief(prior.chance(branch.length())),
          (chance / (1 - chance) > rates.histories() ? "over " : "")
              + brief(prior.bayesFactor(branch.length(), chance, rates.histories())));
    }
    writer.say(
        likely.isEmpty()
            ? "No branch has a chance of " + PaintedTree.MARKED + " or more."
            : "A long branch is likely to have a shift by its length alone. The Bayes factor says how many times the tree raises the odds."
                + (likely.size() > MOST_SHIFTS
                    ? " Only the " + MOST_SHIFTS + " likeliest branches are listed."
                    : ""));
    writer.show(table);
  }

  private void listTips() {
    List<Integer> ranked =
        IntStream.range(0, tree.names().size())
            .boxed()
            .sorted(Comparator.comparingDouble(i -> -speciation(i)))
            .toList();
    int count = ranked.size();
    if (speciation(ranked.get(0)) == speciation(ranked.get(count - 1))) {
      return;
    }
    writer.heading("The fastest and the slowest tips");
    Table table = new Table("tip", "speciation", INTERVAL, "extinction", INTERVAL);
    for (int rank = 0; rank < count; rank++) {
      if (rank < EXTREMES || rank >= count - EXTREMES) {
        RateMap.Interval birth = rates.tips().get(ranked.get(rank)).get(RateKind.SPECIATION);
        RateMap.Interval death = rates.tips().get(ranked.get(rank)).get(RateKind.EXTINCTION);
        table.add(
            tip(ranked.get(rank)),
            brief(birth.mean()),
            range(birth),
            brief(death.mean()),
            range(death));
      }
    }
    writer.show(table);
  }

  private double speciation(int tip) {
    return rates.tips().get(tip).get(RateKind.SPECIATION).mean();
  }

  /** Without the characters that a terminal would obey. */
  private String tip(int index) {
    return tree.names().get(index).replaceAll("\\p{Cc}", " ");
  }

  private void describeParameters() {
    writer.heading("The model");
    RunReport.inputs(model.provenance()).forEach(writer::say);
    Evidence evidence = result.estimate().evidence();
    writer.say(
        "log evidence %s (standard error %s)"
            .formatted(Table.fixed(evidence.log(), 2), Table.fixed(evidence.standardError(), 3)));
    // A search that was cut short may have left copies of a few draws, which agree all too well.
    String error =
        result.estimate().precisionReached()
            ? "is at most " + Table.fixed(100 * rates.largestError(), 1) + "%"
            : "may be far above its speciation_error, as the precision was not reached";
    writer.say(
        String.format(
            Locale.ROOT,
            "Lockstep %s, seed %d: %,d histories of the rates, from %s of the parameters. The"
                + " Monte Carlo error of a tip's mean speciation rate %s.",
            Version.current(),
            seed,
            rates.histories(),
            Words.groupedCount(result.draws(), "draw"),
            error));
    Table table = Marginals.table("posterior");
    result
        .estimate()
        .posterior()
        .numbers()
        .forEach((parameter, marginal) -> Marginals.addRow(table, parameter, marginal));
    writer.show(table);
    writer
        .page()
        .paragraph(
            "Every number is in %s, %s and %s, beside this page. %s is the tree with its rates."
                .formatted(TIPS, BRANCHES, THROUGH_TIME, NEXUS));
  }

  private String shownName() {
    return BundledModels.plain(name);
  }

  public void save() {
    TextFiles.write(folder.resolve(TIPS), RateTables.csv(tables.tips));
    TextFiles.write(folder.resolve(BRANCHES), RateTables.csv(tables.branches));
    TextFiles.write(folder.resolve(THROUGH_TIME), RateTables.csv(tables.throughTime));
    TextFiles.write(folder.resolve(NEXUS), AnnotatedTree.nexus(tree, tables));
    writer.page().save(folder.resolve(PAGE), "");
  }

  public String text() {
    return writer.text() + "\nThe report is " + folder.resolve(PAGE) + "\n";
  }

  public String json() {
    Map<String, Object> json = EstimateJson.opening(Version.current());
    json.putAll(Json.object("model", name, "seed", seed));
    json.putAll(model.provenance().json());
    json.put("warnings", warnings());
    json.putAll(EstimateJson.of(result.estimate(), true));
    json.putAll(Json.object("draws", result.draws(), "histories", rates.histories()));
    RateMap.Shifts shifts = rates.shifts();
    ShiftPrior prior = result.shiftPrior();
    if (shifts != null && prior != null) {
      json.put(
          "shifts",
          Json.object(
              "expected", RateTables.figure(shifts.count().mean()),
              "low", shifts.count().low(),
              "high", shifts.count().high(),
              "priorExpected", RateTables.figure(prior.expected(tree.length())),
              "none", RateTables.figure(shifts.none()),
              "priorNone", RateTables.figure(1 - prior.chance(tree.length()))));
    }
    if (!tables.clades.isEmpty()) {
      json.put("clades", tables.clades);
    }
    if (!tables.states.isEmpty()) {
      json.put("states", tables.states);
    }
    Map<String, Object> figures = new LinkedHashMap<>();
    writer
        .page()
        .figures()
        .forEach(figure -> figures.put(figure, folder.resolve(figure + ".svg").toString()));
    json.putAll(
        Json.object(
            "newick",
            NewickWriter.write(
                Objects.requireNonNull(model.values().get(ProcessPrior.TREE)), NewickWriter::label),
            "tips",
            tables.tips,
            "branches",
            tables.branches,
            "throughTime",
            tables.throughTime,
            "figures",
            figures,
            "report",
            folder.resolve(PAGE).toString()));
    return Json.pretty(json);
  }
}
