package org.lockstep.api;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.lockstep.inference.smc.Job;
import org.lockstep.language.term.Term;
import org.lockstep.study.input.GivenInput;
import org.lockstep.study.input.LoadedModel;
import org.lockstep.study.input.ModelFiles;
import org.lockstep.support.DeepStack;
import org.lockstep.support.Source;
import org.lockstep.support.TextFiles;
import org.lockstep.support.Workspace;

/**
 * A compiled program with values for some of its inputs. It is immutable: the {@code with} methods
 * return a copy. Every method that reads something throws {@link LockstepException} on a fault.
 */
public final class Model {
  final LoadedModel bound;

  private Model(LoadedModel bound) {
    this.bound = bound;
  }

  /**
   * Compiles source text. Messages call it {@code name}, and imports are found beside that path.
   */
  public static Model compile(String name, String text) {
    return LockstepException.translating(
        () ->
            new Model(
                new LoadedModel(ModelFiles.compile(new Source(name, text), Workspace.onDisk()))));
  }

  /** Compiles the bundled model of this name, or else the file at this path. */
  public static Model load(String nameOrPath) {
    return LockstepException.translating(
        () ->
            new Model(
                new LoadedModel(ModelFiles.load(nameOrPath, Path.of(""), Workspace.onDisk()))));
  }

  /** The names of the model's inputs, in the order in which it declares them. */
  public List<String> inputs() {
    return bound.program().inputs().stream().map(Term.Input::name).toList();
  }

  /**
   * Gives an input a {@link Number}, {@link Boolean} or {@link String}, or a {@code double[]},
   * {@link List} or {@link Map} of such values. A map becomes a record.
   */
  public Model with(String input, Object value) {
    return bind(
        input,
        () ->
            GivenInput.value(
                input,
                DeepStack.call(() -> JavaValues.toValue(value)),
                "the value of '" + input + "'"));
  }

  /** Gives an input a number, Boolean or string as {@code --param} would read it. */
  public Model withParsed(String input, String text) {
    return bind(input, () -> GivenInput.parameter(input, text));
  }

  /** Gives an input the content of a tree, alignment, JSON or CSV file. */
  public Model withFile(String input, Path file) {
    return withFile(input, file, "", false);
  }

  /**
   * As {@link #withFile(String, Path)}, with options for trees.
   *
   * @param pickTree the name of one of the file's trees, or its number from 1; empty for the first
   * @param resolvePolytomies whether to split polytomies with branches of length zero
   */
  public Model withFile(String input, Path file, String pickTree, boolean resolvePolytomies) {
    return withFile(
        input, file, new TreeSettings().pickTree(pickTree).resolvePolytomies(resolvePolytomies));
  }

  /** As {@link #withFile(String, Path)}, with any of the settings for trees. */
  public Model withFile(String input, Path file, TreeSettings trees) {
    return bind(
        input,
        () ->
            GivenInput.file(
                input,
                TextFiles.read(file),
                file.toString(),
                trees.options(),
                "--data " + input + "=" + file));
  }

  private Model bind(String input, Supplier<GivenInput> read) {
    return LockstepException.translating(
        () -> {
          Job.checkNames(bound.program(), Set.of(input));
          return new Model(bound.with(read.get()));
        });
  }

  /** Finds the aligned weights. An input with a prior counts as random unless it has a value. */
  public Alignment alignment(Options.Analysis analysis) {
    return LockstepException.translating(
        () ->
            new Alignment(
                bound, Options.internal(analysis, org.lockstep.language.analysis.Analysis.class)));
  }
}
