package org.lockstep.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.lockstep.phylo.tree.BranchList;
import org.lockstep.study.input.GivenInput;
import org.lockstep.study.report.Table;
import org.lockstep.support.Json;
import org.lockstep.support.TextFiles;
import org.lockstep.support.Words;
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
    BranchList branches = BranchList.of(tree.value());
    Map<String, Object> figures =
        Json.object(
            "formatVersion",
            1,
            "inputs",
            Map.of(tree.name(), Objects.requireNonNull(tree.file())),
            "tips",
            branches.names().size(),
            "rootAge",
            branches.age(),
            "totalLength",
            branches.length());
    String fossils = "";
    if (trees.options().fossils()) {
      long all = branches.branches().stream().filter(BranchList.Branch::isFossil).count();
      long ancestors =
          branches.branches().stream().filter(BranchList.Branch::isSampledAncestor).count();
      figures.putAll(Json.object("fossils", all, "sampledAncestors", ancestors));
      fossils =
          " (%s, with %s)"
              .formatted(Words.count(all, "fossil"), Words.count(ancestors, "sampled ancestor"));
    }
    figures.put("warnings", warnings);
    out()
        .print(
            json
                ? Json.pretty(figures)
                : "%s tips%s, root age %s, total length %s\n"
                    .formatted(
                        branches.names().size(),
                        fossils,
                        Table.figure(branches.age()),
                        Table.figure(branches.length())));
    return 0;
  }
}
