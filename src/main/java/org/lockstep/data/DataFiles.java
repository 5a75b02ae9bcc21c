package org.lockstep.data;

import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.lockstep.source.DeepStack;
import org.lockstep.source.Source;
import org.lockstep.value.Value;

/** Reads a {@code --data} file, by its content where that is clear and otherwise by its name. */
public final class DataFiles {
  private static final Pattern NEXUS = Pattern.compile("(?i)\\s*#nexus");
  private static final Pattern NEWICK = Pattern.compile("\\s*(\\[[^\\]]*+\\]\\s*)*+\\(");

  private DataFiles() {}

  public static Value read(Source source) {
    String name = source.name().toLowerCase(Locale.ROOT);
    String text = source.text().stripLeading();
    if (name.matches("(?s).*\\.[ct]sv")) {
      return CsvReader.read(source);
    } else if (NEXUS.matcher(text).lookingAt()
        || NEWICK.matcher(text).lookingAt()
        || name.matches("(?s).*\\.(nwk|newick|tre|tree|nex)")) {
      return tree(source);
    } else if (name.endsWith(".json") || text.startsWith("{") || text.startsWith("[")) {
      Document document = Document.json(source);
      return DeepStack.call(
          () ->
              PhyJsonReader.recognises(document)
                  ? Tree.of(PhyJsonReader.read(document))
                  : document.value());
    }
    return CsvReader.read(source);
  }

  /** Reads a file that must hold a tree. */
  public static Value tree(Source source) {
    Scanner in = new Scanner(source);
    if (in.peek() == '{') {
      Document document = Document.json(source);
      if (!PhyJsonReader.recognises(document)) {
        throw document.problem("expected PhyJSON, with 'taxa' and 'trees'");
      }
      return Tree.of(DeepStack.call(() -> PhyJsonReader.read(document)));
    }
    return Tree.of(
        NEXUS.matcher(source.text()).lookingAt()
            ? NexusReader.read(in)
            : NewickReader.read(in, Map.of()));
  }
}
