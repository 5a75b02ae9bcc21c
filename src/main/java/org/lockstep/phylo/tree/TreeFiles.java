package org.lockstep.phylo.tree;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import org.lockstep.language.data.Document;
import org.lockstep.language.value.Value;
import org.lockstep.phylo.nexus.Nexus;
import org.lockstep.phylo.nexus.Scanner;
import org.lockstep.support.Problem;
import org.lockstep.support.Source;
import org.lockstep.support.Xml;

/**
 * Reads a tree from a file in any of the formats.
 *
 * @param clockRates hears the rate by which a tree's lengths are divided, if they are
 */
public record TreeFiles(TreeOptions options, Consumer<String> warnings, DoubleConsumer clockRates) {
  /** One tree of a sample, with the options that would pick it alone. */
  public record Picked(Value value, TreeOptions options, double clockRate, List<String> warnings) {}

  /** Some of a file's complete trees, of which it has {@code inFile}. */
  public record Thinned(int inFile, List<Picked> trees) {}

  /** Reads several trees with one pass over the file. */
  public static Thinned thin(Source source, TreeOptions options, Thinning thinning) {
    List<String> ofFile = new ArrayList<>();
    TreeFileIndex sample = new TreeFiles(options, ofFile::add, rate -> {}).sample(source);
    List<Picked> trees = new ArrayList<>();
    for (int number : thinning.numbers(source, sample.size())) {
      TreeOptions own = options.picking(number);
      List<String> warnings = new ArrayList<>(ofFile);
      WrittenTree written = sample.pick(own.pick(), warnings::add);
      trees.add(
          new Picked(
              DatedTree.of(written, own, warnings::add), own, written.clockRate(), warnings));
    }
    return new Thinned(sample.size(), trees);
  }

  /** Whether a value is a tree that one of these readers gave, and so one that options apply to. */
  public static boolean gave(Value value) {
    return DatedTree.made(value);
  }

  /** Whether a file holds trees, by its content or else by its name. PhyJSON needs parsing. */
  public static boolean recognises(Source source, boolean namedAsTable) {
    return Nexus.open(source).isPresent()
        || (!namedAsTable && NewickReader.recognises(source))
        || TraceReader.recognises(source)
        || Xml.rootName(source).filter(TreeFiles::isTreeXml).isPresent()
        || source.extension().matches("nwk|newick|tre|tree|trees|nex|nexus|phyjson");
  }

  /** Whether an XML file with this outermost element holds trees. */
  public static boolean isTreeXml(String root) {
    return root.equals("nexml") || root.equals("phyloxml");
  }

  /** The tree of a JSON file, if that is PhyJSON. */
  public Optional<Value> read(Document document) {
    return PhyJsonReader.recognises(document)
        ? Optional.of(
            pick(new TreeFileIndex(document.position().source(), PhyJsonReader.trees(document))))
        : Optional.empty();
  }

  /** Reads a file that must hold a tree. */
  public Value read(Source source) {
    return pick(sample(source));
  }

  private TreeFileIndex sample(Source source) {
    Optional<String> xml = Xml.rootName(source).filter(TreeFiles::isTreeXml);
    if (xml.isPresent()) {
      Xml file = Xml.read(source);
      List<UnreadTree> trees =
          xml.get().equals("nexml") ? NexmlReader.trees(file) : PhyloXmlReader.trees(file);
      if (trees.isEmpty()) {
        throw Problem.input(file.position(), "this XML file has no tree");
      }
      return new TreeFileIndex(source, trees);
    } else if (new Scanner(source, 0).peek() == '{') {
      Document document = Document.json(source);
      if (!PhyJsonReader.recognises(document)) {
        throw document.problem("expected PhyJSON, with 'taxa' and 'trees'");
      }
      return new TreeFileIndex(source, PhyJsonReader.trees(document));
    }
    Optional<Nexus> nexus = Nexus.open(source);
    if (nexus.isPresent()) {
      return TreeFileIndex.found(source, trees -> NexusReader.find(nexus.get(), trees));
    } else if (TraceReader.recognises(source)) {
      return TreeFileIndex.found(source, trees -> TraceReader.find(source, trees, warnings));
    }
    return TreeFileIndex.found(source, trees -> NewickReader.find(source, trees));
  }

  private Value pick(TreeFileIndex sample) {
    WrittenTree written = sample.pick(options.pick(), warnings);
    if (written.clockRate() != 1) {
      clockRates.accept(written.clockRate());
    }
    return DatedTree.of(written, options, warnings);
  }
}
