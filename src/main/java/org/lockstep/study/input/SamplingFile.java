package org.lockstep.study.input;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.lockstep.language.value.Value;
import org.lockstep.phylo.tables.CladeSampling;
import org.lockstep.phylo.tree.TreeOptions;
import org.lockstep.support.Hash;
import org.lockstep.support.Json;
import org.lockstep.support.Source;

/**
 * The file of {@code --rho}. It marks the tree's clades, and leaves the backbone's share as {@code
 * rho}.
 */
public final class SamplingFile {
  private final CladeSampling sampling;
  private final GivenInput rho;

  /** Results will call the file {@code shown}. */
  public SamplingFile(Source source, String shown) {
    List<String> warnings = new ArrayList<>();
    sampling =
        CladeSampling.isBamms(source)
            ? CladeSampling.ofBamms(source)
            : CladeSampling.ofTable(
                new DataFiles(TreeOptions.DEFAULT, warnings::add).read(source), source);
    rho =
        new GivenInput(
            "rho",
            new Value.Num(sampling.backbone()),
            "--rho " + shown,
            Json.object(Provenance.FILE, shown, Provenance.HASH, Hash.of(source.text())),
            TreeOptions.DEFAULT,
            warnings);
  }

  /** The inputs {@code tree} and {@code rho}. */
  public List<GivenInput> with(GivenInput tree) {
    OptionalDouble only = sampling.onlyShare(tree.value());
    if (only.isPresent()) {
      return List.of(tree, rho.as(new Value.Num(only.getAsDouble()), List.of()));
    }
    List<String> warnings = new ArrayList<>();
    Value marked = sampling.annotate(tree.value(), warnings::add);
    return List.of(tree.as(marked, warnings), rho);
  }
}
