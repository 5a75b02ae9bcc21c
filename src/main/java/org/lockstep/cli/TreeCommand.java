package org.lockstep.cli;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.lockstep.phylo.tree.Splits;
import org.lockstep.study.input.GivenInput;
import org.lockstep.study.report.Table;
import org.lockstep.support.Json;
import org.lockstep.support.TextFiles;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@CommandLine.Command(
    name = "tree",
    description = "Check a tree file, and summarise its tree.",
    footer = "%nExample:%n  lockstep tree experiments/pitheciidae.nwk")
final class TreeCommand extends Subcommand {
  @Parameters(
      paramLabel = "FILE",
      description = "Newick, NEXUS, PhyJSON, NeXML, phyloXML or a RevBayes trace.")
  private Path file = Path.of("");

  @Mixin private TreeFlags trees = new TreeFlags();

  @Option(names = "--json", description = "Print JSON.")
  private boolean json;

  @Override
  public Integer call() {
    GivenInput tree =
        GivenInput.tree(
            "tree", TextFiles.read(file), file.toString(), trees.options(), "the tree " + file);
    List<String> warnings =
        Stream.concat(tree.warnings().stream(), tree.unitsWarning().stream()).toList();
    warn(warnings);
    double[] ages = Splits.ages(tree.value());
    // Each split adds one lineage that lasts to the present, and the root starts two.
    double length = Arrays.stream(ages).sum() + ages[0];
    int tips = ages.length + 1;
    out()
        .print(
            json
                ? Json.pretty(
                    Json.object(
                        "formatVersion",
                        1,
                        "inputs",
                        Map.of(tree.name(), Objects.requireNonNull(tree.file())),
                        "tips",
                        tips,
                        "rootAge",
                        ages[0],
                        "totalLength",
                        length,
                        "warnings",
                        warnings))
                : tips
                    + " tips, root age "
                    + Table.figure(ages[0])
                    + ", total length "
                    + Table.figure(length)
                    + "\n");
    return 0;
  }
}
