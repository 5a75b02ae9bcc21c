package org.lockstep.study.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lockstep.phylo.tree.Thinning;
import org.lockstep.phylo.tree.TreeOptions;
import org.lockstep.study.comparison.Comparison;
import org.lockstep.study.config.Config;
import org.lockstep.study.config.ExperimentRequest;
import org.lockstep.study.store.Cell;
import org.lockstep.support.Workspace;

class ExperimentBundleTest {
  @Test
  void aWorkerTakesTheSameTreesFromASample(@TempDir Path folder) throws IOException {
    Path trees = Files.writeString(folder.resolve("t.trees"), "((a:1,b:1):1,c:2);\n".repeat(9));
    Config config =
        new Comparison(
                trees.toString(),
                TreeOptions.DEFAULT,
                new Thinning(2, 0.5),
                1,
                null,
                List.of("crb"),
                Map.of(),
                Map.of(),
                false,
                null,
                null,
                null,
                new ExperimentRequest.Overrides(null, null, null))
            .build(Workspace.onDisk());
    byte[] packed = ExperimentBundle.pack(ExperimentBundle.of(config));
    Files.delete(trees);
    assertThat(ExperimentBundle.unpack(packed, ExperimentBundle.class).open().summary().cells())
        .extracting(Cell::inputs)
        .containsExactly("rho=1, tree=t.trees#6", "rho=1, tree=t.trees#9");
  }
}
