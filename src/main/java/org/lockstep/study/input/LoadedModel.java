package org.lockstep.study.input;

import java.nio.file.Path;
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
import org.lockstep.inference.method.BoundModel;
import org.lockstep.inference.smc.Job;
import org.lockstep.language.term.Program;
import org.lockstep.language.value.Value;
import org.lockstep.phylo.BundledModels;
import org.lockstep.phylo.ProcessPrior;
import org.lockstep.phylo.TreeWeightCheck;
import org.lockstep.phylo.tree.BranchList;
import org.lockstep.phylo.tree.NewickWriter;
import org.lockstep.phylo.tree.TreeFiles;
import org.lockstep.support.Problem;
import org.lockstep.support.Workspace;

/** A compiled program with the inputs that a user gave it. */
public final class LoadedModel {
  /** The input that each bundled model has if it can take fossils. */
  private static final String FOSSIL_RATE = "psi";

  private final Program program;
  private final Map<String, GivenInput> given;

  public LoadedModel(Program program) {
    this(program, Map.of());
  }

  private LoadedModel(Program program, Map<String, GivenInput> given) {
    this.program = program;
    this.given = given;
  }

  /** A model of a tree, in the form that passes its process to a likelihood function. */
  public static LoadedModel withProcess(String name) {
    LoadedModel model =
        new LoadedModel(
            ModelFiles.load(BundledModels.analytic(name), Path.of(""), Workspace.onDisk()));
    if (!model.takes(ProcessPrior.TREE)) {
      throw ProcessPrior.refusal(model.program());
    }
    return model;
  }

  /** Refuses an input that the model does not have. */
  public LoadedModel with(GivenInput input) {
    Job.checkNames(program, Set.of(input.name()));
    if (input.options().fossils()
        && TreeFiles.gave(input.value())
        && Workspace.bundled(program.source().name()).isPresent()
        && program.inputs().stream().noneMatch(own -> own.name().equals(FOSSIL_RATE))
        && BranchList.of(input.value()).branches().stream().anyMatch(BranchList.Branch::isFossil)) {
      throw Problem.input(
          program.source() + " cannot take fossils; use fbd, or leave them out with --drop-tips");
    }
    Map<String, GivenInput> more = new LinkedHashMap<>(given);
    program.inputs().stream()
        .filter(own -> own.name().equals(input.name()))
        .forEach(own -> more.put(input.name(), input.readFor(own)));
    return new LoadedModel(program, more);
  }

  public boolean takes(String input) {
    return program.inputs().stream().anyMatch(own -> own.name().equals(input));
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
  public BoundModel subject() {
    return new BoundModel(program, values(), NewickWriter::digest);
  }

  public Provenance provenance() {
    return Provenance.of(program, given, values());
  }

  /** About the program's text and its data. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>(program.warnings());
    Collection<GivenInput> inputs = given.values();
    inputs.forEach(input -> warnings.addAll(input.warnings()));
    warnings.addAll(InputAdvice.ofTables(program, values()));
    if (usesBundledCode()) {
      TreeWeightCheck.twice(program).ifPresent(warnings::add);
      inputs.forEach(input -> input.unitsWarning().ifPresent(warnings::add));
    }
    if (inputs.stream().anyMatch(input -> input.options().needsTree())
        && inputs.stream().noneMatch(input -> TreeFiles.gave(input.value()))) {
      warnings.add("the options for trees do nothing, as no data file is a tree file");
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
            .map(input -> InputAdvice.blame(input, problem))
            .toList();
    return suspects.isEmpty() ? problem : problem.noting("check " + String.join(" and ", suspects));
  }
}
