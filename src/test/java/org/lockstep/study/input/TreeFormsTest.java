package org.lockstep.study.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.FieldSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lockstep.phylo.tree.Splits;
import org.lockstep.phylo.tree.TimeUnits;
import org.lockstep.phylo.tree.TreeOptions;
import org.lockstep.support.Source;

/** Trees as other programs write them. */
class TreeFormsTest {
  private static final String PLAIN = "((Ara:2,Bubo:2):8,Corvus:10);";
  private static final String NUMBERED = "; tree t = ((1:2,2:2):8,3:10); end;";

  static final List<String> FORMS =
      List.of(
          PLAIN,
          "3  1¶¶((Ara:2,Bubo:2):8 #1,Corvus:10);",
          "((Ara:{0,1.5:1,0.5},Bubo:{0,2}):{0,8},Corvus:{a,1:b,9});",
          "#NEXUS¶begin smptrees; tree * t = [&R] ((Ara:{0,2},Bubo:[&map={0}]2):8,Corvus:10); end;",
          "begin trees; utree t = " + PLAIN,
          "[written by a script]¶#NEXUS¶begin trees; tree t = " + PLAIN,
          "Li's birds¶#NEXUS¶begin trees; tree t = " + PLAIN,
          "begin trees; translate a Ara, B Bubo, c Corvus; tree t = ((A:2,b:2):8,C:10);",
          "begin trees; translate a Ara, A Bubo, c Corvus,; tree t = ((a:2,A:2):8,c:10);",
          "begin trees; translate a Ara b Bubo c Corvus; tree t = ((a:2,b:2):8,c:10);",
          "begin trees; translate¶1 Ara¶2 'Bubo'¶3 Corvus¶" + NUMBERED,
          "begin trees; translate 3 Corvus 1 Ara 2 Bubo" + NUMBERED,
          "begin trees; translate 1\u00a0Ara, 2 Bubo,\u00a03 Corvus" + NUMBERED,
          "begin trees; translate 1 Ara 2 Bubo, 3 Corvus" + NUMBERED,
          "begin trees; tree gen.9 = [&R] [&clockrate=1.0e+00] " + PLAIN,
          "Iteration→Prior→psi→rate¶10→-1→((Ara[&index=1]:2,Bubo:2)[&index=4]:8,Corvus:10):0→2¶",
          """
          {"taxa": [{"id": 0, "name": "Ara"}, {"id": 1, "name": "Bubo"}, {"id": 2, "name": "Corvus"}],
           "trees": [{"root": {"children": [{"branch_length": 8, "children": [
             {"taxon": 0, "branch_length": 2}, {"taxon": 1, "branch_length": 2}]},
             {"taxon": 2, "branch_length": 10}]}}]}
          """,
          """

          <?xml version="1.0" encoding="ISO-8859-1"?>
          <nex:nexml xmlns:nex="http://www.nexml.org/2009"><otus><otu id="a" label="Ara"/><otu id="Bubo"/></otus>
          <trees><tree id="t"><node id="1" otu="a"/><node id="2" otu="Bubo"/><node id="3" label="Corvus"/>
          <node id="4"/><node id="5" root="true"/><rootedge target="5" length="7"/>
          <edge source="4" target="1" length="2"/><edge source="4" target="2" length="2"/>
          <edge source="5" target="4" length="8"/><edge source="5" target="3" length="1e1"/>
          </tree></trees></nex:nexml>
          """,
          """
          <phyloxml xmlns="http://www.phyloxml.org"><phylogeny rooted="true"><name>a &amp; b</name><clade>
          <clade branch_length="8"><clade><name>Ara</name><branch_length> 2 </branch_length></clade>
          <clade branch_length="2"><taxonomy><scientific_name>Bubo</scientific_name></taxonomy></clade></clade>
          <clade branch_length="10"><name><![CDATA[Corvus]]></name></clade></clade></phylogeny></phyloxml>
          """);

  @ParameterizedTest
  @FieldSource("FORMS")
  void everyFormGivesTheSameTree(String text) {
    assertThat(Read.of("t", text)).isEqualTo(new Read(Read.of("t", PLAIN).value(), List.of()));
  }

  @ParameterizedTest
  @ValueSource(strings = {"1 Ara 2 b, 2 c d", "1 Ara 2 b¶2 c d", "1 'Ara 2 b' 2 c d"})
  void translatedNamesMayHoldSpacesAndNumbers(String table) {
    assertThat(Read.of("t", "begin trees; translate " + table + "; tree t = (1:1,2:1);").shown())
        .contains("\"Ara 2 b\"", "\"c d\"");
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      textBlock =
          """
          begin trees; tree gen.5[&B Igr] = [&R] [&clockrate=1e-02] ((a:0.3,b:0.3):1.2,c:1.5); => 150 => 30 => clockrate of 0.01
          [&clockrate = 2]((a:2,b:2):8,c:10); => 5 => 1 => clockrate of 2
          begin trees; tree STATE_0 = ((a:2,b:2):8,c:10); tree STATE_9 = (a:1,b:1); => 10 => 2 => It is the chain's starting tree
          begin trees; tree gen.0 = ((a:2,b:2):8,c:10); => 10 => 2 => 'gen.0' is the chain's starting tree
          Iteration→psi¶0→((a:2,b:2):8,c:10);¶5→(a:1,b:1); => 10 => 2 => It is the chain's starting tree
          ((a:2,b:2):8,c:10);¶(a:1,b:1); => 10 => 2 => In an MCMC sample, that is the chain's starting tree
          ((a:2,b:2):8,a:10); => 10 => 2 => 'a' occurs twice
          [&U] ((a:2,b:2):8,c:10); => 10 => 2 => unrooted
          ((a:1.33,b:1.34):8.66,c:10); => 10 => 1.34 => the worst, 'a', misses it by 0.01 (0.1% of
          ((a:1.24,b:1.24):98.7,c:100); => 100 => 1.3 => taken for rounded
          """)
  void readsWithAWarning(String text, double rootAge, double splitAge, String warning) {
    Read read = Read.of("t", text);
    assertThat(Splits.ages(read.value()))
        .containsExactly(new double[] {rootAge, splitAge}, within(1e-9));
    assertThat(read.warnings()).singleElement().asString().contains(warning);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '`',
      textBlock =
          """
          [&U] (a:1,b:1,c:1); => 1:6: the file marks this tree as unrooted
          (a:1,b:2,c:3); => It seems to be unrooted
          [&clockrate=0] (a:1,b:1); => clockrate must be above 0
          ((a:2,b:2):-0.001,c:2); => negative
          (((a:2,b:2.01):3,c:5):5,(Fossil:1,d:4):3); => tip 'Fossil' ends 6.01 (60.04% of the root's age) before tip 'b', and 2 of 5 tips are off
          ((a:1.330000,b:1.340001):8.66,c:10); => tip 'a' ends 0.01
          ((a:1.32,b:1.34):8.67,c:10); => tip 'a' ends 0.02
          ((a:0.3,b:0.4):0.6,c:1); => --tip-tolerance
          (a:{0,1:1},b:1); => 1:10: expected ',' and the time
          (a:1,b:1);¶(a[:1,b:1);¶(a:1,b:1); => 2:3: this comment is never closed
          <phyloxml>¶<phylogeny>¶ <clade><clade/><clade/></clade></phylogeny></phyloxml> => 3:9: tip '' has no finite
          <phyloxml><phylogeny><clade> => this XML is broken or cut short inside <clade>
          <nexml/> => has no tree
          <nexml><trees><tree><node id="r"/><node id="a"/><edge source="a" target="a"/></tree></trees></nexml> => do not join
          """)
  void refuses(String text, String message) {
    assertThatThrownBy(() -> Read.of("t", text)).hasMessageContaining(message);
  }

  @Test
  void aBranchJustBelowZeroIsZero() {
    assertThat(Read.of("t", "(((a:2,b:2):-4.4e-16,c:2):8,d:10);"))
        .isEqualTo(Read.of("t", "(((a:2,b:2):0,c:2):8,d:10);"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "(a:1,b:1);¶(a:2,b:2);¶|('a b':3[&r=1],b:3)",
        "#NEXUS¶begin trees;¶tree a = (a:1,b:1);¶tree b = (a:2,b:2);¶tree| c [&p=1] = [&R] (a:3,b:3)",
        "Iteration→p→psi¶0→1→(a:1,b:1);¶1→1→(a:2,b:2);¶|2→1→(a[&index=1]:3,b:3)"
      })
  void aSampleCutAnywhereInItsLastTreeKeepsTheOthers(String marked) {
    String text = marked.replace("|", "");
    for (int end = marked.indexOf('|') + 1; end < text.length(); end++) {
      String cut = text.substring(0, end);
      Read read = Read.of("t", cut, new TreeOptions("2", false));
      assertThat(Splits.ages(read.value())).as(cut).containsExactly(2);
      assertThat(read.warnings()).as(cut).singleElement().asString().contains("incomplete");
      assertThatThrownBy(() -> Read.of("t", cut, new TreeOptions("3", false)))
          .hasMessageContainingAll("from 1 to 2", "incomplete");
    }
  }

  @Test
  void aRootAgeRescalesAndAToleranceAllowsMore() {
    String text = "((a:0.24,b:0.25):0.75,c:1.000);";
    assertThatThrownBy(
            () ->
                Read.of(
                    "t",
                    text,
                    new TreeOptions("", false, null, 0.009, false, List.of(), List.of())))
        .hasMessageContaining("not ultrametric");
    assertThat(
            Splits.ages(
                Read.of(
                        "t",
                        text,
                        new TreeOptions("", false, 34.9, 0.01, false, List.of(), List.of()))
                    .value()))
        .containsExactly(34.9, 34.9 / 4);
  }

  @ParameterizedTest
  @CsvSource({
    "1e7, in years",
    "1.001, height of 1",
    "0.05, substitutions",
    "1.5, ''",
    "900, ''",
    "3500, in years"
  })
  void aRootAgeThatIsNotInMillionsOfYearsIsNoticed(String age, String guess) {
    Read read = Read.of("t", "(a:" + age + ",b:" + age + ");");
    String warning = TimeUnits.warning("t", read.value(), TreeOptions.DEFAULT).orElse("");
    assertThat(warning).contains(guess);
    assertThat(warning.contains("--root-age")).isEqualTo(!guess.isEmpty());
  }

  @Test
  void anXmlFileCannotBringInAnotherFile(@TempDir Path folder) throws IOException {
    String tree =
        "<phyloxml><phylogeny><clade><clade branch_length='1'><name>&x;</name></clade>"
            + "<clade branch_length='1'/></clade></phylogeny></phyloxml>";
    Path name = Files.writeString(folder.resolve("name.txt"), "Ara");
    Path definition = Files.writeString(folder.resolve("x.dtd"), "<!ENTITY x 'Ara'>");
    String inside = "<!DOCTYPE phyloxml [<!ENTITY x SYSTEM '" + name.toUri() + "'>]>";
    String outside = "<!DOCTYPE phyloxml SYSTEM '" + definition.toUri() + "'>";
    assertThatThrownBy(() -> Read.of("t", inside + tree)).hasMessageContaining("are not read");
    assertThatThrownBy(() -> Read.of("t", outside + tree)).hasMessageContaining("inside <name>");
    assertThat(Read.of("t", outside + tree.replace("&x;", "Bubo")).shown()).contains("Bubo");
  }

  @Test
  void aDeepPhyloXmlTreeLoads() {
    String ladder =
        "<clade branch_length='1'>".repeat(5000)
            + "</clade>".repeat(5000)
            + "<clade branch_length='5000'/>";
    Read read =
        Read.of("t", "<phyloxml><phylogeny><clade>" + ladder + "</clade></phylogeny></phyloxml>");
    assertThat(Splits.ages(read.value())).containsExactly(5000);
  }

  @ParameterizedTest
  @CsvSource({"a.txt, '>a\nACGT', FASTA alignment", "d.csv, 'a,b\n1,2', CSV table", "t, '', empty"})
  void whatIsNoTreeIsNamed(String name, String text, String message) {
    DataFiles files = new DataFiles(TreeOptions.DEFAULT, warning -> {});
    assertThatThrownBy(() -> files.tree(new Source(name, text))).hasMessageContaining(message);
  }
}
