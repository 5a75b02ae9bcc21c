package org.lockstep.study.comparison;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.lockstep.inference.estimate.Sample;
import org.lockstep.phylo.BundledModels;
import org.lockstep.study.input.Provenance;
import org.lockstep.study.report.NamedResults;
import org.lockstep.study.report.ReportWriter;
import org.lockstep.study.report.Table;
import org.lockstep.study.store.ResultsFolder;
import org.lockstep.study.store.Summary;
import org.lockstep.study.store.TreeSample;
import org.lockstep.support.Json;

/** Lays out a comparison of models for a reader who was not there, with the verdict first. */
public final class ComparisonReport {
  public static final String TABLE = "comparison.csv";
  public static final String SAMPLE_TABLE = "over-trees.csv";

  private final Summary summary;
  private final ReportWriter writer;
  private final List<RankingTable> groups;
  private final @Nullable TreeSample trees;
  private final @Nullable SampleSection sample;
  private final @Nullable BestModelFindings bestFindings;
  private final @Nullable BestModelSection bestModel;

  /** {@code byInputs} has the models' cells for each set of inputs. */
  public ComparisonReport(
      ResultsFolder store,
      Summary summary,
      Map<String, List<NamedResults>> byInputs,
      ReportWriter writer) {
    this.summary = summary;
    this.writer = writer;
    groups =
        byInputs.entrySet().stream()
            .map(group -> new RankingTable(group.getKey(), group.getValue()))
            .toList();
    trees = summary.treeSample();
    sample = trees == null ? null : new SampleSection(trees, groups);
    BestModel found =
        BestModel.of(
                summary,
                groups.stream()
                    .flatMap(group -> group.models.stream())
                    .map(NamedResults::results)
                    .toList())
            .filter(any -> isAboutTrees())
            .orElse(null);
    bestFindings =
        found == null ? null : BestModelFindings.load(store.folder(), found).orElse(null);
    bestModel =
        found == null
            ? null
            : new BestModelSection(
                BundledModels.plain(found.cell().name()) + onTree(0), found, bestFindings, writer);
  }

  /** Says which tree a group is of, if the groups are a sample. */
  private String onTree(int group) {
    return trees == null ? "" : " on tree " + trees.numbers().get(group);
  }

  /** The first release's folders do not say, and are shown as they were. */
  private boolean isAboutTrees() {
    return summary.cells().stream()
        .anyMatch(cell -> cell.provenance().inputs().keySet().containsAll(List.of("tree", "rho")));
  }

  /**
   * Writes the whole report.
   *
   * @param introduce says which runs are shown, and what is amiss with the inputs
   * @param warn says what is amiss with a cell, under a name
   */
  public void write(Runnable introduce, BiConsumer<String, NamedResults> warn) {
    if (sample == null && groups.size() > 1) {
      introduce.run();
      for (RankingTable group : groups) {
        writer.heading(Provenance.readable(group.inputs));
        ComparisonSection section = new ComparisonSection(group, writer);
        TraitVerdict.of(group).ifPresent(verdict -> verdict.conclude(writer, ""));
        section.conclude();
        section.rank();
        group.models.forEach(model -> warn.accept(group.name(model), model));
        details(group);
      }
      return;
    }
    RankingTable first = groups.get(0);
    ComparisonSection section = new ComparisonSection(first, writer);
    TraitVerdict.of(first).ifPresent(this::concludeTrait);
    if (sample == null) {
      section.conclude();
    } else {
      sample.conclude(writer);
    }
    if (bestModel != null) {
      bestModel.conclude();
    }
    if (sample == null) {
      section.rank();
    } else {
      sample.rank(writer);
    }
    introduce.run();
    for (int i = 0; i < groups.size(); i++) {
      RankingTable group = groups.get(i);
      String where = onTree(i);
      group.models.forEach(model -> warn.accept(group.name(model) + where, model));
    }
    failures().forEach(failure -> writer.say("Warning: " + failure));
    if (bestModel != null) {
      bestModel.write();
    }
    if (sample != null) {
      sample.listTrees(writer);
    }
    details(first);
    methods(first);
  }

  private void concludeTrait(TraitVerdict first) {
    first.conclude(writer, onTree(0));
    if (sample != null) {
      Sample factors =
          new Sample(
              groups.stream()
                  .flatMap(group -> TraitVerdict.of(group).stream())
                  .mapToDouble(TraitVerdict::logBayesFactor)
                  .toArray());
      writer.lead(
          "Over all the trees, it runs from %s to %s."
              .formatted(Table.fixed(factors.quantile(0), 2), Table.fixed(factors.quantile(1), 2)));
    }
  }

  private void details(RankingTable group) {
    ModelsSection models =
        new ModelsSection(group, bestFindings == null ? Map.of() : bestFindings.priors(), writer);
    models.describe();
    writer.page().heading("The evidence" + onTree(0));
    new ComparisonSection(group, writer).draw();
    models.parameters("The parameters" + onTree(0));
    writer.heading("Inputs");
    inputs(group).forEach(writer::say);
  }

  /** Over a sample, the tree is the file and not one pick from it. */
  private List<String> inputs(RankingTable group) {
    return group.models.stream()
        .flatMap(model -> model.cell().provenance().valueLines().stream())
        .map(line -> sample == null ? line : line.replaceAll(", (pickTree|clockRate) [^,)]+", ""))
        .distinct()
        .toList();
  }

  private void methods(RankingTable group) {
    if (isAboutTrees()
        && group.models.stream().anyMatch(model -> model.cell().kind().hasProcess())) {
      List<String> inputs =
          inputs(group).stream().map(line -> line.replaceFirst("^tree = ", "")).toList();
      new MethodsSection(summary, group)
          .write(
              writer.page(),
              (sample == null ? "the tree in " : "each of " + sample.origin() + ", in ")
                  + inputs.get(0)
                  + inputs.stream().skip(1).map(line -> ", " + line).collect(Collectors.joining()),
              bestModel == null ? "" : bestModel.name(),
              bestFindings);
    }
  }

  /** The parts of the report that could not be computed. */
  public List<String> failures() {
    return bestFindings == null ? List.of() : bestFindings.failures();
  }

  /** The fields that {@code experiment --json} gains. */
  public Map<String, Object> json() {
    List<Map<String, Object>> all = new ArrayList<>();
    for (RankingTable group : groups) {
      Map<String, Object> own = Json.object("inputs", group.inputs, "models", group.json());
      if (trees != null) {
        own.put("tree", trees.numbers().get(all.size()));
      }
      TraitVerdict.of(group).ifPresent(verdict -> own.put("trait", verdict.json()));
      all.add(own);
    }
    Map<String, Object> json = Json.object("comparisons", all);
    json.putAll(extras());
    return json;
  }

  /**
   * Those of {@code compare --json}. Over a sample, {@code models} is still one tree's: the first.
   */
  public Map<String, Object> compareJson() {
    Map<String, Object> inputs = new LinkedHashMap<>();
    for (NamedResults cell : groups.get(0).models) {
      Provenance own = cell.cell().provenance();
      own.inputs()
          .forEach(
              (name, value) ->
                  inputs.compute(
                      name, (key, known) -> own.defaulted().contains(name) ? known : value));
    }
    Map<String, Object> json = Json.object("inputs", inputs, "models", groups.get(0).json());
    TraitVerdict.of(groups.get(0)).ifPresent(verdict -> json.put("trait", verdict.json()));
    json.putAll(sample == null ? extras() : json());
    return json;
  }

  private Map<String, Object> extras() {
    Map<String, Object> json = new LinkedHashMap<>(bestModel == null ? Map.of() : bestModel.json());
    if (sample != null) {
      json.put("overTrees", sample.json());
    }
    return json;
  }

  /** By their files' names. */
  public Map<String, String> tables() {
    List<Map<String, Object>> rows = new ArrayList<>();
    for (int i = 0; i < groups.size(); i++) {
      for (Map<String, Object> row : groups.get(i).tableRows()) {
        if (trees != null) {
          row.put("tree", trees.numbers().get(i));
        }
        rows.add(row);
      }
    }
    return sample == null
        ? Map.of(TABLE, RankingTable.csv(rows))
        : Map.of(TABLE, RankingTable.csv(rows), SAMPLE_TABLE, RankingTable.csv(sample.rows()));
  }
}
