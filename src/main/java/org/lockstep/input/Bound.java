package org.lockstep.input;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.lockstep.core.Program;
import org.lockstep.method.Subject;
import org.lockstep.phylo.Weighings;
import org.lockstep.phylo.tree.NewickWriter;
import org.lockstep.phylo.tree.TreeFiles;
import org.lockstep.smc.Job;
import org.lockstep.source.Problem;
import org.lockstep.source.Workspace;
import org.lockstep.value.Value;

/** A compiled program with the inputs that a user gave it. */
public final class Bound {
  private final Program program;
  private final Map<String, Given> given;

  public Bound(Program program) {
    this(program, Map.of());
  }

  private Bound(Program program, Map<String, Given> given) {
    this.program = program;
    this.given = given;
  }

  /** Refuses an input that the model does not have. */
  public Bound with(Given input) {
    Job.checkNames(program, Set.of(input.name()));
    Map<String, Given> more = new LinkedHashMap<>(given);
    more.put(input.name(), input);
    return new Bound(program, more);
  }

  public Program program() {
    return program;
  }

  public Map<String, Value> values() {
    Map<String, Value> values = new HashMap<>();
    given.forEach((name, input) -> values.put(name, input.value()));
    return values;
  }

  /** A new one, which compiles afresh. */
  public Subject subject() {
    return new Subject(program, values(), NewickWriter::digest);
  }

  public Provenance provenance() {
    return Provenance.of(program, given, values());
  }

  /** About the program's text and its data. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>(program.warnings());
    Collection<Given> inputs = given.values();
    inputs.forEach(input -> warnings.addAll(input.warnings()));
    if (usesBundledCode()) {
      Weighings.twice(program).ifPresent(warnings::add);
      inputs.forEach(input -> input.unitsWarning().ifPresent(warnings::add));
    }
    if (inputs.stream().anyMatch(input -> input.options().needsTree())
        && inputs.stream().noneMatch(input -> TreeFiles.gave(input.value()))) {
      warnings.add("the root age or tip tolerance does nothing, as no data file is a tree file");
    }
    return List.copyOf(warnings);
  }

  private boolean usesBundledCode() {
    return Stream.concat(Stream.of(program.source()), program.imports().stream())
        .anyMatch(source -> Workspace.bundled(source.name()).equals(Optional.of(source)));
  }

  /** The same error, with how the user gave each input that may have caused it. */
  public Problem explain(Problem problem) {
    List<String> suspects =
        problem.inputs().stream()
            .map(given::get)
            .filter(Objects::nonNull)
            .map(Bound::blame)
            .toList();
    return suspects.isEmpty() ? problem : problem.noting("check " + String.join(" and ", suspects));
  }

  private static String blame(Given input) {
    boolean looksLikeData =
        input.file() == null
            && input.value() instanceof Value.Str text
            && text.value().matches("(?s).*\\.\\p{Alpha}\\w*|\\(.*");
    return input.origin()
        + (looksLikeData
            ? ", which is only text: a file is given with --data " + input.name() + "=FILE"
            : "");
  }
}
