package org.lockstep.study.input;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.lockstep.language.value.Value;
import org.lockstep.phylo.tree.NewickWriter;
import org.lockstep.phylo.tree.Thinning;
import org.lockstep.phylo.tree.TreeFiles;
import org.lockstep.phylo.tree.TreeOptions;
import org.lockstep.support.Problem;
import org.lockstep.support.Source;

/**
 * Evenly spaced trees of a file, each just as {@code --pick-tree} would give it.
 *
 * @param inFile how many complete trees the file holds
 */
public record SampledTrees(int inFile, List<Integer> numbers, List<GivenInput> trees) {
  /**
   * The arguments are those of {@link GivenInput#tree}. One pass over the file serves all the
   * trees.
   */
  public static SampledTrees read(
      String name,
      Source source,
      String shown,
      TreeOptions options,
      String origin,
      Thinning thinning) {
    if (!options.pick().isEmpty()) {
      throw Problem.input("--sample-trees picks the trees itself; leave out --pick-tree");
    } else if (!TreeFiles.recognises(source, false)) {
      // It may be PhyJSON. If not, this says what the file is.
      new DataFiles(options, warning -> {}).tree(source);
    }
    TreeFiles.Thinned thinned = TreeFiles.thin(source, options, thinning);
    GivenInput first =
        GivenInput.tree(name, source, shown, thinned.trees().get(0).options(), origin);
    List<GivenInput> trees = new ArrayList<>(List.of(first));
    for (TreeFiles.Picked tree : thinned.trees().subList(1, thinned.trees().size())) {
      Map<String, Object> file = new LinkedHashMap<>(Objects.requireNonNull(first.file()));
      file.put("pickTree", tree.options().pick());
      file.compute("clockRate", (key, old) -> tree.clockRate() == 1 ? null : tree.clockRate());
      List<String> warnings = new ArrayList<>(tree.warnings());
      if (!species(tree.value()).equals(species(first.value()))) {
        warnings.add(
            "%s: trees %s and %s have different tips, so the file is not a sample of one clade's tree"
                .formatted(shown, first.options().pick(), tree.options().pick()));
      }
      trees.add(new GivenInput(name, tree.value(), origin, file, tree.options(), warnings));
    }
    return new SampledTrees(
        thinned.inFile(),
        trees.stream().map(tree -> Integer.valueOf(tree.options().pick())).toList(),
        trees);
  }

  private static List<String> species(Value tree) {
    return NewickWriter.tips(tree).orElseThrow().stream().sorted().toList();
  }
}
