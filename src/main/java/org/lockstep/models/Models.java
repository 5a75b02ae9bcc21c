package org.lockstep.models;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.lockstep.source.Problem;
import org.lockstep.source.Source;
import org.lockstep.source.Spelling;
import org.lockstep.source.TextFiles;

/** Finds a model by path or by bundled name. */
public final class Models {
  static final String BIRTH_DEATH = "birth-death";
  private static final List<String> NAMES = List.of(BIRTH_DEATH);

  private Models() {}

  public static boolean isBundled(String model) {
    return NAMES.contains(model);
  }

  /** A bundled name wins over a file of that name, which {@code ./name} reaches. */
  public static Source load(String model, Path folder) {
    if (isBundled(model)) {
      return TextFiles.resource("/models/" + model + ".ppl", model).orElseThrow();
    }
    Path file = folder.resolve(model);
    if (!Files.exists(file)) {
      throw Problem.input(
          "there is no file "
              + file
              + ", nor a bundled model of that name ("
              + String.join(", ", NAMES)
              + ")"
              + Spelling.hint(model, NAMES));
    }
    return TextFiles.read(file);
  }
}
