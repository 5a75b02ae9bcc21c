package org.lockstep.experiment;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lockstep.analysis.Analysis;
import org.lockstep.core.Program;
import org.lockstep.data.DataFiles;
import org.lockstep.data.Document;
import org.lockstep.data.Scalars;
import org.lockstep.engine.Engine;
import org.lockstep.engine.Runner;
import org.lockstep.inference.Job;
import org.lockstep.inference.Method;
import org.lockstep.inference.Settings;
import org.lockstep.interpreter.Limits;
import org.lockstep.models.ClosedForm;
import org.lockstep.models.Models;
import org.lockstep.source.Problem;
import org.lockstep.source.Source;
import org.lockstep.source.TextFiles;
import org.lockstep.source.Version;
import org.lockstep.syntax.Frontend;
import org.lockstep.value.Value;

/** An experiment's config, checked in full, with every cell compiled before any run starts. */
public final class Config {
  /** The largest whole number that a config can state exactly. */
  static final long MAX_WHOLE = (1L << 53) - 1;

  private static final List<String> KEYS =
      List.of(
          "title",
          "models",
          "data",
          "params",
          "methods",
          "analyses",
          "particles",
          "replicates",
          "seed",
          "engine",
          "reference",
          "posterior",
          "maxSteps",
          "maxDepth",
          "maxBarriers");

  /** What the command line sets in place of the config. */
  public record Overrides(
      @Nullable Integer replicates, @Nullable Engine engine, @Nullable Long seed) {}

  /** One choice for one input. */
  private record Binding(Document at, String name, String shown, Value value) {}

  final Summary summary;
  final Map<Cell, Job> jobs = new LinkedHashMap<>();

  private final Document root;
  private final Path folder;
  private final Map<String, String> hashes = new TreeMap<>();
  private final Limits limits;
  private final int maxBarriers;

  public Config(Path file, Overrides overrides) {
    root = Document.config(TextFiles.read(file)).allowing(KEYS);
    folder = Objects.requireNonNullElse(file.getParent(), Path.of(""));
    limits =
        new Limits(
            root.find("maxSteps").map(d -> d.whole(1, MAX_WHOLE)).orElse(Limits.DEFAULT.maxSteps()),
            root.find("maxDepth").map(Document::count).orElse(Limits.DEFAULT.maxDepth()));
    maxBarriers =
        root.find("maxBarriers").map(Document::count).orElse(Settings.DEFAULT_MAX_BARRIERS);
    long seed =
        Objects.requireNonNullElse(overrides.seed, root.find("seed").map(Summary::seed).orElse(1L));
    if (seed > MAX_WHOLE || seed < -MAX_WHOLE) {
      throw Problem.input("an experiment's seed must be from " + -MAX_WHOLE + " to " + MAX_WHOLE);
    }
    int replicates =
        Objects.requireNonNullElse(
            overrides.replicates, root.find("replicates").map(Document::count).orElse(10));
    Engine engine =
        Objects.requireNonNullElse(
            overrides.engine,
            root.find("engine").map(d -> d.choice(Engine.values())).orElse(Engine.ACTORS));
    addCells();
    jobs.keySet().forEach(cell -> Runner.checkFits(cell.particles(), engine));
    summary =
        new Summary(
            Version.current(),
            root.find("title").map(Document::text).orElse(stem(file)),
            seed,
            replicates,
            engine,
            limits,
            maxBarriers,
            List.copyOf(jobs.keySet()),
            hashes,
            root.find("posterior").map(Summary::exact).orElse(Map.of()));
  }

  /** A file's name without its extension. */
  public static String stem(Path file) {
    return String.valueOf(file.getFileName()).replaceFirst("(?<=.)\\.[^.]*$", "");
  }

  private void addCells() {
    List<String> models = choices(root.get("models"), Document::text);
    root.find("reference")
        .filter(Document::isMapping)
        .ifPresent(reference -> reference.allowing(models));
    List<List<Binding>> combinations = combinations();
    for (Document model : root.get("models").items()) {
      Source source = at(model, () -> Models.load(model.text(), folder));
      Program program = Frontend.compile(source);
      hashes.put(
          model.text(),
          Cell.hash(
              Stream.concat(Stream.of(source), program.imports().stream())
                  .map(Source::text)
                  .collect(Collectors.joining("\0"))));
      combinations.forEach(bindings -> addCells(model.text(), program, bindings));
    }
  }

  private void addCells(String model, Program program, List<Binding> bindings) {
    Map<String, Value> inputs = new HashMap<>();
    for (Binding binding : bindings) {
      at(
          binding.at,
          () -> {
            Job.checkNames(program, Set.of(binding.name));
            return binding;
          });
      inputs.put(binding.name, binding.value);
    }
    String shown =
        bindings.stream()
            .map(binding -> binding.name + "=" + binding.shown)
            .collect(Collectors.joining(", "));
    double reference = reference(model, program, inputs);
    for (Method method :
        root.find("methods")
            .map(list -> choices(list, d -> d.choice(Method.values())))
            .orElse(List.of(Method.ALIGNED))) {
      for (Analysis analysis :
          root.find("analyses")
              .map(list -> choices(list, d -> d.choice(Analysis.values())))
              .orElse(List.of(Analysis.CONTEXT))) {
        Job job =
            Job.prepare(program, inputs, new Settings(method, analysis, 1, limits, maxBarriers));
        for (int particles : choices(root.get("particles"), Document::count)) {
          Settings settings = new Settings(method, analysis, particles, limits, maxBarriers);
          jobs.put(
              new Cell(model, shown, method, analysis, particles, reference),
              new Job(job.executable(), job.start(), job.alignment(), settings));
        }
      }
    }
  }

  private double reference(String model, Program program, Map<String, Value> inputs) {
    Document stated =
        root.find("reference")
            .flatMap(all -> all.isMapping() ? all.find(model) : Optional.of(all))
            .orElse(null);
    if (stated == null) {
      return Double.NaN;
    } else if (stated.scalar() instanceof Value.Str) {
      stated.choice(new String[] {"closed-form"});
      return at(stated, () -> ClosedForm.logEvidence(program, inputs));
    }
    return stated.number();
  }

  private List<List<Binding>> combinations() {
    Map<String, List<Binding>> options = new TreeMap<>();
    for (Document input : root.find("data").map(Document::entries).orElse(List.of())) {
      options.put(input.name(), choices(input, file -> data(input.name(), file)));
    }
    for (Document input : root.find("params").map(Document::entries).orElse(List.of())) {

      if (options.put(input.name(), choices(input, value -> parameter(input.name(), value)))
          != null) {
        throw input.problem("'" + input.name() + "' is given under both data and params");
      }
    }
    List<List<Binding>> all = List.of(List.of());
    for (List<Binding> option : options.values()) {
      all =
          all.stream()
              .flatMap(
                  start ->
                      option.stream()
                          .map(
                              binding ->
                                  Stream.concat(start.stream(), Stream.of(binding)).toList()))
              .toList();
    }
    return all;
  }

  private Binding data(String name, Document file) {
    Source source = at(file, () -> TextFiles.read(folder.resolve(file.text())));
    hashes.put(file.text(), Cell.hash(source.text()));
    return new Binding(file, name, file.text(), DataFiles.read(source));
  }

  private static Binding parameter(String name, Document given) {
    Value value = given.value();
    if (value == Value.Unit.UNIT) {
      throw given.problem("'" + name + "' has no value");
    } else if (value instanceof Value.Str text) {
      at(given, () -> Scalars.parameter(text.value())); // Refuses a decimal comma.
    }
    return new Binding(given, name, value.toString(), value);
  }

  private static <T> List<T> choices(Document list, Function<Document, T> read) {
    List<T> choices = new ArrayList<>();
    Set<Value> seen = new HashSet<>();
    for (Document item : list.items()) {
      choices.add(read.apply(item));
      if (!seen.add(item.value())) {
        throw item.problem("this choice appears twice");
      }
    }
    if (choices.isEmpty()) {
      throw list.problem("'" + list.name() + "' needs at least one choice");
    }
    return choices;
  }

  /** Puts a problem that has no position of its own at the config's line. */
  private static <T> T at(Document line, Supplier<T> action) {
    try {
      return action.get();
    } catch (Problem problem) {
      throw problem.position() == null ? line.problem(problem.detail()) : problem;
    }
  }
}
