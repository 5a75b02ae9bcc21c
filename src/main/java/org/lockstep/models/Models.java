package org.lockstep.models;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.lockstep.core.Program;
import org.lockstep.source.Problem;
import org.lockstep.source.Source;
import org.lockstep.source.Spelling;
import org.lockstep.source.Workspace;
import org.lockstep.syntax.Frontend;

/** Finds a model by path or by bundled name. */
public final class Models {
  static final String BIRTH_DEATH = "birth-death";
  private static final String ANALYTIC = "-analytic";

  /** The diversification models, whose evidences can be compared. */
  public static final List<String> LIBRARY =
      List.of("crb", "crbd", "tdb", "tdbd", "clads0", "clads1", "clads2", "lsbds", "bamm");

  /** The code that they share, which any model can import. */
  public static final List<String> IMPORTS =
      List.of("diversification", "regimes", "clads", "closed-form");

  private Models() {}

  /** All bundled models, each followed by its closed-form variant if it has one. */
  public static List<String> names() {
    return Stream.concat(Stream.of(BIRTH_DEATH), LIBRARY.stream())
        .flatMap(name -> Stream.of(name, analytic(name)).distinct())
        .toList();
  }

  /** A model's closed-form variant, or the model itself if it has none. */
  public static String analytic(String model) {
    return Workspace.bundled(model + ANALYTIC).isPresent() ? model + ANALYTIC : model;
  }

  public static boolean isAnalytic(String model) {
    return model.endsWith(ANALYTIC) && Workspace.bundled(model).isPresent();
  }

  public static Program load(String model, Path folder, Workspace files) {
    Source source = Workspace.bundled(model).orElse(null);
    Path file = folder.resolve(model);
    if (source == null && !files.has(file)) {
      throw Problem.input(
          "there is no file "
              + file
              + ", nor a bundled model of that name ('lockstep models' lists them)"
              + Spelling.hint(model, names()));
    }
    source = source != null ? source : files.read(file);
    if (source.text().isBlank()) {
      throw Problem.input(source.at(0), "the file is empty");
    }
    return Frontend.compile(source, files);
  }
}
