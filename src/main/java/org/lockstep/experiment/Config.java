package org.lockstep.experiment;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.lockstep.core.Program;
import org.lockstep.data.Document;
import org.lockstep.engine.Engine;
import org.lockstep.engine.Runner;
import org.lockstep.engine.Scheduler;
import org.lockstep.inference.Caps;
import org.lockstep.source.Problem;
import org.lockstep.source.TextFiles;
import org.lockstep.source.Version;
import org.lockstep.source.Workspace;

/** An experiment's config, checked in full, with every cell compiled before any run starts. */
public final class Config {
  /** The largest whole number that a config can state exactly. */
  static final long MAX_WHOLE = (1L << 53) - 1;

  private static final List<String> KEYS =
      Stream.concat(
              Grid.KEYS.stream(),
              Stream.of(
                  "title",
                  "models",
                  "data",
                  "params",
                  "pickTree",
                  "resolvePolytomies",
                  "iterations",
                  "warmup",
                  "filter",
                  "replicates",
                  "seed",
                  "engine",
                  "compare",
                  "reference",
                  "posterior",
                  "quadrature",
                  "maxSteps",
                  "maxDepth",
                  "maxBarriers",
                  "maxAttempts"))
          .toList();

  final Summary summary;
  final List<Grid.Prepared> cells;
  private final Recipe recipe;
  private final Workspace files;
  private final Inputs inputs;

  public Config(Recipe recipe, Workspace files) {
    this.recipe = recipe;
    this.files = files;
    Document root = Document.config(recipe.source()).allowing(KEYS);
    Caps caps = Summary.caps(root);
    long seed =
        Objects.requireNonNullElse(recipe.seed(), root.find("seed").map(Summary::seed).orElse(1L));
    if (seed > MAX_WHOLE || seed < -MAX_WHOLE) {
      throw Problem.input("an experiment's seed must be from " + -MAX_WHOLE + " to " + MAX_WHOLE);
    }
    int replicates =
        Objects.requireNonNullElse(
            recipe.replicates(), root.find("replicates").map(Document::count).orElse(10));
    Engine engine =
        Objects.requireNonNullElse(
            recipe.engine(),
            root.find("engine").map(d -> d.choice(Engine.values())).orElse(Engine.ACTORS));
    List<Grid> grids = root.get("models").choices(entry -> new Grid(root, entry, caps));
    root.find("reference")
        .filter(Document::isMapping)
        .ifPresent(
            reference ->
                reference.allowing(grids.stream().map(grid -> grid.model().text()).toList()));
    inputs = new Inputs(root, recipe, files);
    // The alive filter ignores resamplers, so two choices can be one cell.
    Map<Cell, Grid.Prepared> distinct = new LinkedHashMap<>();
    for (Grid grid : grids) {
      Program program = inputs.model(grid.model());
      inputs.combinations.forEach(
          combination ->
              grid.cells(program, combination)
                  .forEach(cell -> distinct.putIfAbsent(cell.cell(), cell)));
    }
    cells = List.copyOf(distinct.values());
    boolean compares = root.find("compare").map(Document::bool).orElse(false);
    checkChains(root, compares);
    Map<String, Exact> exact =
        new LinkedHashMap<>(root.find("posterior").map(Exact::read).orElse(Map.of()));
    root.find("quadrature")
        .ifPresent(quadrature -> exact.putAll(Exact.byQuadrature(quadrature, inputs)));
    summary =
        new Summary(
            Version.current(),
            root.find("title")
                .map(Document::text)
                .orElse(TextFiles.stem(Path.of(recipe.source().name()))),
            seed,
            replicates,
            engine,
            compares,
            caps,
            List.copyOf(distinct.keySet()),
            inputs.hashes,
            exact);
  }

  private void checkChains(Document root, boolean compares) {
    boolean hasChains = cells.stream().anyMatch(cell -> cell.target() != null);
    if (hasChains && compares) {
      throw root.get("compare").problem("pmmh gives no evidence to compare");
    }
    for (String key : hasChains ? List.<String>of() : List.of("iterations", "warmup", "filter")) {
      if (root.find(key).isPresent()) {
        throw root.get(key).problem("'" + key + "' only applies to the method pmmh");
      }
    }
  }

  public Recipe recipe() {
    return recipe;
  }

  /** Holds every file that was read. */
  public Workspace files() {
    return files;
  }

  /** Refuses a particle count that this JVM's heap cannot hold. */
  public void checkFits() {
    cells.forEach(cell -> Runner.checkFits(cell.cell().particles(), summary.engine()));
  }

  /** Whether its runs are best made side by side, one for each thread. */
  public boolean runsOverlap() {
    return cells.stream()
        .allMatch(
            cell ->
                cell.target() == null
                    && Scheduler.overlaps(summary.engine(), cell.cell().particles()));
  }

  public List<String> warnings() {
    return Stream.concat(
            inputs.warnings.stream(),
            cells.stream()
                .flatMap(
                    cell ->
                        cell.job().warnings().stream()
                            .map(
                                warning ->
                                    cell.cell().model()
                                        + ", analysis "
                                        + cell.cell().analysis()
                                        + ": "
                                        + warning)))
        .distinct()
        .toList();
  }
}
