package org.lockstep.phylo;

import java.util.List;
import java.util.stream.Stream;
import org.lockstep.language.term.Extension;
import org.lockstep.phylo.clads.CladsLikelihood;
import org.lockstep.phylo.shifts.ShiftsLikelihood;
import org.lockstep.support.Workspace;

/** The names of the bundled models and their libraries. */
public final class BundledModels {
  public static final String BIRTH_DEATH = "birth-death";
  private static final String ANALYTIC = "-analytic";

  /** The diversification models, whose evidences can be compared. */
  public static final List<String> LIBRARY =
      List.of("crb", "crbd", "tdb", "tdbd", "clads0", "clads1", "clads2", "lsbds", "bamm");

  /** The code that they share, which any model can import. */
  public static final List<String> IMPORTS =
      List.of("diversification", "regimes", "clads", "closed-form");

  /** The functions in Java that the bundled models call. Any program can call them. */
  public static final List<Extension> EXTENSIONS =
      List.of(new CladsLikelihood(), new ShiftsLikelihood());

  private BundledModels() {}

  /** All bundled models, each followed by its variant with a computed likelihood. */
  public static List<String> names() {
    return Stream.concat(Stream.of(BIRTH_DEATH), LIBRARY.stream())
        .flatMap(name -> Stream.of(name, analytic(name)).distinct())
        .toList();
  }

  /** A model's variant with a computed likelihood, or the model itself if it has none. */
  public static String analytic(String model) {
    return Workspace.bundled(model + ANALYTIC).isPresent() ? model + ANALYTIC : model;
  }

  public static boolean isAnalytic(String model) {
    return model.endsWith(ANALYTIC) && Workspace.bundled(model).isPresent();
  }
}
