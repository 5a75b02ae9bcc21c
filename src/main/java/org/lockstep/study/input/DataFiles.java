package org.lockstep.study.input;

import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import org.lockstep.language.data.CsvReader;
import org.lockstep.language.data.Document;
import org.lockstep.language.value.Value;
import org.lockstep.phylo.sequence.Alignments;
import org.lockstep.phylo.tree.TreeFiles;
import org.lockstep.phylo.tree.TreeOptions;
import org.lockstep.support.DeepStack;
import org.lockstep.support.Line;
import org.lockstep.support.Problem;
import org.lockstep.support.Source;

/**
 * Reads a {@code --data} file, by its content where that is clear and otherwise by its name.
 *
 * @param clockRates as for {@link TreeFiles}
 */
public record DataFiles(TreeOptions options, Consumer<String> warnings, DoubleConsumer clockRates) {
  public DataFiles(TreeOptions options, Consumer<String> warnings) {
    this(options, warnings, rate -> {});
  }

  public Value read(Source source) {
    String opening = opening(source);
    TreeFiles trees = new TreeFiles(options, warnings, clockRates);
    // The other formats would take a list's start for a comment, which a ']' in a string can end.
    boolean isList =
        source.extension().equals("json")
            && opening.equals("[")
            && source.text().stripTrailing().endsWith("]");
    if (!isList && Alignments.recognises(source, isNamedAsTable(source))) {
      return Alignments.read(source, warnings);
    } else if (!isList && TreeFiles.recognises(source, isNamedAsTable(source))) {
      return trees.read(source);
    } else if (!isNamedAsTable(source)
        && (source.extension().equals("json") || opening.matches("[{\\[]"))) {
      Document document = Document.json(source);
      return trees.read(document).orElseGet(() -> DeepStack.call(document::value));
    } else if (source.extension().matches("fa|fas|fasta|fna|faa|phy|phylip|xml|ya?ml")) {
      throw Problem.input(
          source.at(0),
          switch (source.extension()) {
            case "yaml", "yml" -> "YAML is read only as a config; save data as JSON or CSV";
            case "xml" -> "expected XML, which starts with '<'";
            case "phy", "phylip" -> "expected PHYLIP, which starts with two counts";
            default -> "expected FASTA, which starts with '>' and a name";
          });
    }
    return CsvReader.read(source, warnings);
  }

  /** Reads a file that must hold a tree. */
  public Value tree(Source source) {
    String opening = opening(source);
    if (Alignments.recognises(source, isNamedAsTable(source))) {
      throw Problem.input(
          source.at(0), "this is a " + Alignments.format(source) + " alignment, with no tree");
    } else if (isNamedAsTable(source)
        && !opening.equals("{")
        && !TreeFiles.recognises(source, false)) {
      throw Problem.input(source.at(0), "this is a CSV table, not a tree");
    }
    return new TreeFiles(options, warnings, clockRates).read(source);
  }

  private static boolean isNamedAsTable(Source source) {
    return source.extension().matches("[ct]sv");
  }

  /** The first character that is not blank. Refuses a file that no reader could use. */
  private static String opening(Source source) {
    Line first =
        Line.filled(source, 0)
            .findFirst()
            .orElseThrow(() -> Problem.input(source.at(0), "the file is empty"));
    OtherFormats.refuse(source);
    return first.text().stripLeading().substring(0, 1);
  }
}
