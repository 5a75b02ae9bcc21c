package org.lockstep.study.store;

import java.util.List;
import java.util.Map;
import org.lockstep.language.data.Document;
import org.lockstep.support.Json;

/**
 * Says that a comparison's sets of inputs are trees from one posterior sample.
 *
 * @param inFile how many complete trees the file holds
 * @param dropped how many of them are the burn-in
 * @param numbers of the trees that are used, from 1, in the order of the cells
 */
public record TreeSample(int inFile, int dropped, List<Integer> numbers) {
  public Map<String, Object> json() {
    return Json.object("treesInFile", inFile, "burnInTrees", dropped, "trees", numbers);
  }

  static TreeSample read(Document stored) {
    return new TreeSample(
        stored.get("treesInFile").count(),
        (int) stored.get("burnInTrees").whole(0, Integer.MAX_VALUE),
        stored.get("trees").items().stream().map(Document::count).toList());
  }
}
