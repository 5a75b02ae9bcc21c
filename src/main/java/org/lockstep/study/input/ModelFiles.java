package org.lockstep.study.input;

import java.nio.file.Path;
import org.lockstep.language.syntax.Frontend;
import org.lockstep.language.term.Program;
import org.lockstep.phylo.BundledModels;
import org.lockstep.support.Problem;
import org.lockstep.support.Source;
import org.lockstep.support.Spelling;
import org.lockstep.support.Workspace;

/** Finds a model by path or by bundled name, and compiles it. */
public final class ModelFiles {
  private ModelFiles() {}

  public static Program load(String model, Path folder, Workspace files) {
    if (BundledModels.isLibrary(model)) {
      throw Problem.input(
          "'"
              + model
              + "' is a library for models to import, and not a model ('lockstep models' lists both)");
    }
    Source source = Workspace.bundled(model).orElse(null);
    Path file = folder.resolve(model);
    if (source == null && !files.has(file)) {
      throw Problem.input(
          "there is no file "
              + file
              + ", nor a bundled model of that name ('lockstep models' lists them)"
              + Spelling.hint(model, BundledModels.names()));
    }
    source = source != null ? source : files.read(file);
    if (source.text().isBlank()) {
      throw Problem.input(source.at(0), "the file is empty");
    }
    return compile(source, files);
  }

  public static Program compile(Source source, Workspace files) {
    return Frontend.compile(source, files, BundledModels.EXTENSIONS);
  }
}
