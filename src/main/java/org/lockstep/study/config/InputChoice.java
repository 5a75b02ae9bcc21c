package org.lockstep.study.config;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lockstep.language.data.Document;
import org.lockstep.language.data.Scalars;
import org.lockstep.language.term.Program;
import org.lockstep.language.term.Term;
import org.lockstep.language.value.Strings;
import org.lockstep.language.value.Value;
import org.lockstep.phylo.tree.TreeOptions;
import org.lockstep.study.input.GivenInput;
import org.lockstep.study.input.LoadedModel;

/** One choice for each of a config's data files and parameters. */
final class InputChoice {
  /** One choice for one input. */
  private record Binding(Document at, GivenInput given) {
    /** YAML's {@code yes} and {@code no} are text, unless the input's default is a Boolean. */
    GivenInput givenTo(Program model) {
      boolean takesBoolean =
          model.inputs().stream()
              .anyMatch(
                  input ->
                      input.name().equals(given.name())
                          && input.fallback() instanceof Term.Constant usual
                          && usual.value() instanceof Value.Bool);
      return takesBoolean && given.file() == null && at.asBool().isPresent()
          ? GivenInput.value(given.name(), Value.Bool.of(at.bool()), given.origin())
          : given;
    }
  }

  private final List<Binding> bindings;

  private InputChoice(List<Binding> bindings) {
    this.bindings = bindings;
  }

  /** Every combination of the config's choices. */
  static List<InputChoice> combinations(Document root, Path folder, CellCompiler cells) {
    TreeOptions trees = treeOptions(root);
    Map<String, List<Binding>> options = new TreeMap<>();
    for (Document input : root.find("data").map(Document::entries).orElse(List.of())) {
      options.put(
          input.name(),
          input.choices(
              file ->
                  new Binding(
                      file,
                      file.locating(
                          () ->
                              GivenInput.file(
                                  input.name(),
                                  cells.read(folder, file.text()),
                                  file.text(),
                                  trees,
                                  origin(input.name(), file))))));
    }
    for (Document input : root.find("params").map(Document::entries).orElse(List.of())) {
      if (options.put(input.name(), input.choices(value -> parameter(input.name(), value)))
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
    return all.stream().map(InputChoice::new).toList();
  }

  private static TreeOptions treeOptions(Document root) {
    return new TreeOptions(
        root.find("pickTree")
            .map(
                pick ->
                    pick.scalar() instanceof Value.Num
                        ? Integer.toString(pick.count())
                        : pick.text())
            .orElse(""),
        root.find("resolvePolytomies").map(Document::bool).orElse(false),
        treeSetting(root, "rootAge", age -> TreeOptions.checkedRootAge(age.number())),
        treeSetting(root, "tipTolerance", share -> TreeOptions.checkedTolerance(share.share())),
        Objects.requireNonNullElse(treeSetting(root, "fossils", Document::bool), false),
        tipNames(root, "dropTips"),
        tipNames(root, "clade"));
  }

  private static List<String> tipNames(Document root, String key) {
    return Objects.requireNonNullElse(
        treeSetting(root, key, names -> names.choices(name -> Strings.line(name.value()))),
        List.of());
  }

  private static <T> @Nullable T treeSetting(
      Document root, String key, Function<Document, T> read) {
    if (root.find(key).isPresent() && root.find("data").isEmpty()) {
      throw root.get(key).problem("'" + key + "' only applies to a tree under 'data'");
    }
    return root.find(key).map(given -> given.locating(() -> read.apply(given))).orElse(null);
  }

  private static Binding parameter(String name, Document given) {
    Value value = given.value();
    if (value == Value.Unit.UNIT) {
      throw given.problem("'" + name + "' has no value");
    } else if (value instanceof Value.Str text) {
      given.locating(() -> Scalars.parameter(text.value())); // Refuses a decimal comma.
    }
    return new Binding(given, GivenInput.value(name, value, origin(name, given)));
  }

  private static String origin(String name, Document at) {
    return "'" + name + "' at " + at.position();
  }

  List<GivenInput> givenTo(Program model) {
    return bindings.stream().map(binding -> binding.givenTo(model)).toList();
  }

  /** Refuses an input that the model does not have. */
  LoadedModel bind(Program model) {
    LoadedModel bound = new LoadedModel(model);
    for (Binding binding : bindings) {
      LoadedModel before = bound;
      bound = binding.at.locating(() -> before.with(binding.givenTo(model)));
    }
    return bound;
  }
}
