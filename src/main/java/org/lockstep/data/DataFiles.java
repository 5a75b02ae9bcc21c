package org.lockstep.data;

import java.util.Locale;
import java.util.regex.Pattern;
import org.lockstep.source.DeepStack;
import org.lockstep.source.Source;
import org.lockstep.value.Value;

/** Reads a {@code --data} file, by its name where that is clear and otherwise by its content. */
public final class DataFiles {
  private static final Pattern TREE =
      Pattern.compile("(?is)\\s*(#nexus|(\\[[^\\]]*+\\]\\s*)*+\\()");

  private DataFiles() {}

  public static Value read(Source source) {
    String name = source.name().toLowerCase(Locale.ROOT);
    String text = source.text().stripLeading();
    if (name.matches("(?s).*\\.[ct]sv")) {
      return CsvReader.read(source);
    } else if (name.matches("(?s).*\\.(nwk|newick|tre|tree)") || TREE.matcher(text).lookingAt()) {
      return Tree.of(NewickReader.read(source));
    } else if (name.endsWith(".json") || text.startsWith("{") || text.startsWith("[")) {
      Document document = Document.json(source);
      return DeepStack.call(document::value);
    }
    return CsvReader.read(source);
  }
}
