package org.lockstep.study.input;

import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.lockstep.phylo.tree.TreeFiles;
import org.lockstep.support.Problem;
import org.lockstep.support.Source;
import org.lockstep.support.Xml;

/** Names the text formats that are not read, which would otherwise pass for tables. */
final class OtherFormats {
  private static final String SEQUENCES = "; convert it to FASTA, NEXUS or PHYLIP";

  private record Format(String opening, String description) {}

  private static final List<Format> FORMATS =
      List.of(
          new Format("(CLUSTAL|MUSCLE \\().*alignment", "a Clustal alignment" + SEQUENCES),
          new Format("# STOCKHOLM", "a Stockholm alignment" + SEQUENCES),
          new Format("(?i)#mega\\s", "a MEGA file" + SEQUENCES),
          new Format("!![NA]A_MULTIPLE|PileUp\\s", "an MSF alignment" + SEQUENCES),
          new Format(">(P1|F1|DL|DC|RL|RC);", "a PIR alignment" + SEQUENCES),
          new Format("##maf", "a MAF alignment" + SEQUENCES),
          new Format("LOCUS {3}", "a GenBank record" + SEQUENCES),
          new Format("ID {3}\\S+.* (BP|AA)\\.\\n", "an EMBL or UniProt record" + SEQUENCES),
          new Format("@.*\\n[A-Za-z]+\\n\\+", "a FASTQ file" + SEQUENCES),
          new Format("@(HD|SQ)\\t", "a SAM file" + SEQUENCES),
          new Format("##fileformat=VCF", "a VCF file" + SEQUENCES),
          new Format("##gff-version", "a GFF file; export the columns that you need as CSV"),
          new Format("(?i)(xread|tread)\\s", "a TNT file; export it as NEXUS"),
          new Format(
              "version https://git-lfs", "a Git LFS pointer; fetch the file with 'git lfs pull'"));

  private OtherFormats() {}

  static void refuse(Source source) {
    for (Format format : FORMATS) {
      if (Pattern.compile("\\s*+(?:" + format.opening + ")").matcher(source.text()).lookingAt()) {
        throw notRead(source, format.description);
      }
    }
    String root = Xml.rootName(source).orElse("");
    if (!root.isEmpty() && !TreeFiles.isTreeXml(root)) {
      throw notRead(source, xml(root));
    } else if (root.isEmpty() && source.text().startsWith("<?xml")) {
      throw Problem.input(source.at(0), "this XML is broken or cut short before its first element");
    }
  }

  private static String xml(String root) {
    return switch (root.toLowerCase(Locale.ROOT)) {
      case "html" -> "an HTML page; if you downloaded it, fetch the raw file instead";
      case "beast" -> "a BEAST XML file; give the trees that BEAST wrote instead";
      default -> "XML that starts with <" + root + ">; of XML, only NeXML and phyloXML are read";
    };
  }

  private static Problem notRead(Source source, String description) {
    return Problem.input(source.at(0), "this format is not read. It is " + description);
  }
}
