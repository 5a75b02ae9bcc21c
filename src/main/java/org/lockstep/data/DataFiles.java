package org.lockstep.data;

import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.lockstep.source.DeepStack;
import org.lockstep.source.Source;
import org.lockstep.value.Value;

/** Reads a {@code --data} file, by its content where that is clear and otherwise by its name. */
public final class DataFiles {
  private static final Pattern NEXUS = Pattern.compile("(?i)\\s*#nexus");

  private final TreeOptions options;
  private final Consumer<String> warnings;

  public DataFiles(TreeOptions options, Consumer<String> warnings) {
    this.options = options;
    this.warnings = warnings;
  }

  public Value read(Source source) {
    String name = source.name().toLowerCase(Locale.ROOT);
    String text = source.text().stripLeading();
    boolean table = name.matches("(?s).*\\.[ct]sv");
    if (NEXUS.matcher(text).lookingAt()
        || (!table && NewickReader.recognises(source))
        || name.matches("(?s).*\\.(nwk|newick|tre|tree|trees|nex|nexus|phyjson)")) {
      return tree(source);
    } else if (!table && (name.endsWith(".json") || text.startsWith("{") || text.startsWith("["))) {
      Document document = Document.json(source);
      return PhyJsonReader.recognises(document)
          ? pick(PhyJsonReader.trees(document), source)
          : DeepStack.call(document::value);
    }
    return CsvReader.read(source, warnings);
  }

  /** Reads a file that must hold a tree. */
  public Value tree(Source source) {
    Scanner in = new Scanner(source);
    if (in.peek() == '{') {
      Document document = Document.json(source);
      if (!PhyJsonReader.recognises(document)) {
        throw document.problem("expected PhyJSON, with 'taxa' and 'trees'");
      }
      return pick(PhyJsonReader.trees(document), source);
    }
    return pick(
        NEXUS.matcher(source.text()).lookingAt() ? NexusReader.trees(in) : NewickReader.trees(in),
        source);
  }

  private Value pick(List<Candidate> trees, Source source) {
    return Tree.of(
        Candidate.pick(trees, source, options.pick(), warnings), options.resolvePolytomies());
  }
}
