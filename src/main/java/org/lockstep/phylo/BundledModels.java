package org.lockstep.phylo;

import java.util.List;
import org.lockstep.language.term.Extension;
import org.lockstep.phylo.clads.CladsLikelihood;
import org.lockstep.phylo.dna.DnaLikelihood;
import org.lockstep.phylo.dna.TreePriors;
import org.lockstep.phylo.process.ProcessLikelihood;
import org.lockstep.phylo.shifts.ShiftsLikelihood;
import org.lockstep.phylo.tables.StandardCurve;
import org.lockstep.phylo.tables.TipStates;
import org.lockstep.support.TextFiles;
import org.lockstep.support.Workspace;

/**
 * The bundled models and libraries, which are the files under {@code models} and {@code libraries}.
 */
public final class BundledModels {
  public static final String BIRTH_DEATH = "birth-death";
  private static final String ANALYTIC = "-analytic";

  /** What {@code compare} ranks on a plain tree. */
  public static final List<String> USUAL =
      List.of("crb", "crbd", "tdb", "tdbd", "clads0", "clads1", "clads2", "lsbds", "bamm");

  /** What it ranks on a tree with a trait. */
  public static final List<String> OF_TRAITS = List.of("neutral", "bisse", "cid2", "cid4", "hisse");

  /** What it ranks on a tree with fossils. */
  public static final List<String> OF_FOSSILS = List.of("fbd", "episodic", "mass-extinction");

  /** The functions in Java that the bundled models call. Any program can call them. */
  public static final List<Extension> EXTENSIONS =
      List.of(
          new ProcessLikelihood(),
          new CladsLikelihood(),
          new ShiftsLikelihood(),
          new TipStates(),
          new StandardCurve(),
          TreePriors.COALESCENT,
          TreePriors.BIRTH_DEATH,
          new DnaLikelihood());

  private BundledModels() {}

  /** Each model comes before its variant with a computed likelihood. */
  public static List<String> names() {
    return in("models");
  }

  /** The code that any model can import. */
  public static List<String> libraries() {
    return in("libraries");
  }

  private static List<String> in(String folder) {
    return TextFiles.resources(folder).stream()
        .map(file -> file.replaceFirst("\\.ppl$", ""))
        .sorted()
        .toList();
  }

  public static boolean isLibrary(String name) {
    return Workspace.bundled(name).isPresent()
        && TextFiles.resource("/models/" + name + ".ppl", name).isEmpty();
  }

  /** A model's variant with a computed likelihood, or the model itself if it has none. */
  public static String analytic(String model) {
    return Workspace.bundled(model + ANALYTIC).isPresent() ? model + ANALYTIC : model;
  }

  public static boolean isAnalytic(String model) {
    return model.endsWith(ANALYTIC) && Workspace.bundled(model).isPresent();
  }

  /** A bundled model's name without the ending of that variant. */
  public static String plain(String model) {
    return isAnalytic(model) ? model.substring(0, model.length() - ANALYTIC.length()) : model;
  }
}
