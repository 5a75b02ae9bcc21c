package org.lockstep.study.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lockstep.language.value.RecordValue;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.Values;
import org.lockstep.phylo.tree.Splits;
import org.lockstep.phylo.tree.TreeOptions;
import org.lockstep.support.Source;
import org.lockstep.support.TextFiles;
import org.lockstep.testing.Programs;

class DataFilesTest {
  private static Value read(String name, String text) {
    return Read.of(name, text).value();
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void filesSavedOnWindowsReadLikeCleanOnes(String charset) {
    byte[] bytes =
        "\uFEFFname;mass;seen\r\n;;\r\nÉ a;1,5;TRUE\r\n\r\nb;NA;false\r\n"
            .getBytes(Charset.forName(charset));
    assertThat(Programs.data(TextFiles.decode("d.csv", bytes)))
        .isEqualTo(
            read(
                "d.json",
                "[{\"name\": \"É a\", \"mass\": 1.5, \"seen\": true}, {\"name\": \"b\", \"mass\":"
                    + " null, \"seen\": false}]"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "((A:1,B:1):2,C:3);",
        "#NEXUS¶begin notes; text 'tree x = (;'; tree no; end;¶BEGIN TREES; translate 1 'A',¶2 B, 3"
            + " C;¶tree * t[&p=1]=[&R]((1:1,2:1):2,3:3); tree u = (1:1,2:1); END;",
        """
        {"taxa": [{"id": 0, "name": "A"}, {"id": 1, "name": "B"}, {"id": 2, "name": "C"}],
         "trees": [{"root": {"branch_length": -1, "children": [
           {"branch_length": 2, "children": [{"taxon": 0, "branch_length": 1}, {"taxon": 1, "branch_length": 1}]},
           {"taxon": 2, "branch_length": 3}]}}]}
        """,
        "[&R] (('A'[&x={1,[2]}]:1e0,B:[c]1.):2,¶C:3):9",
        "((((A:1,B:1):1.5):0.5,C:2.99999):4);"
      })
  void readsTrees(String text) {
    assertThat(Values.show(read("t", text)))
        .isEqualTo(
            "{age: 3, isLeaf: false, left: {age: 1, isLeaf: false, left: {age: 0, isLeaf: true,"
                + " name: \"A\"}, right: {age: 0, isLeaf: true, name: \"B\"}, name: \"\"}, right:"
                + " {age: 0, isLeaf: true, name: \"C\"}, name: \"\"}");
  }

  @Test
  void aLadderOfAHundredThousandTipsLoads() {
    String ladder =
        "(".repeat(99_999)
            + "a:1"
            + IntStream.range(1, 100_000)
                .mapToObj(i -> ",b:" + i + "):1")
                .collect(Collectors.joining());
    assertThat(RecordValue.field(read("t.nwk", ladder), "age")).isEqualTo(new Value.Num(99_999));
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '`',
      textBlock =
          """
          t => ((A:1,B:1):2,C:2); => 1:14: the tree is not ultrametric: tip 'C'
          t => (A:1,B:1,C:1); => 1:1: the node above tip 'A' is a polytomy
          t => (A:1,B); => 1:6: tip 'B' has no finite branch length
          t => (A:-1,B:1); => 1:2: tip 'A' has a negative
          t => (A:1,B: => 1:8: expected a branch length
          d.csv => a,b¶1,2¶3 => 3:1: this row has 1 cell but
          d.csv => a,b¶"1,234",2 => 2:1: the comma in '1,234' could mark
          d.csv => a¶1¶2x¶3 => 3:1: column 'a' holds numbers
          d.csv => mass¶Ara,1.5¶Bubo,2 => 2:1: this row has 2 cells
          d.csv => a,b¶x,oops¶y,1¶z,2 => 2:1: column 'b' holds numbers
          d.csv => a,b¶r,x,y¶s,x,z => 2:1: this row has 3 cells
          d.csv => 1,2¶3,4 => 1:1: the first row must name the columns
          d.json => {"a": 1,¶"a": 2} => 2:1: the key 'a' appears twice
          d.json => [1,¶2 => 2:2: the file ends before a bracket
          d.json => [1 2] => 1:4: expected a comma or a closing bracket
          d.json => [1,] => 1:4: expected a value
          d.json => {a: 1} => 1:2: expected a key in double quotes
          d.json => [NaN] => 1:5: JSON has no NaN
          d.json => [1 // one¶] => 1:4: JSON has no comments
          d.json => ¶ => 1:1: the file is empty
          t.nwk => ¶ ¶ => 1:1: the file is empty
          d.csv => ,,¶,, => 1:1: the file is empty
          a.fasta => name¶ACGT => 1:1: expected FASTA
          d => <?xml version="1.0"?>¶<nexml a => 1:1: this XML is broken
          d.csv => CLUSTAL W (1.82) multiple sequence alignment¶ => 1:1: this format is not read. It is a Clustal
          d => # STOCKHOLM 1.0¶a ACGT => 1:1: this format is not read. It is a Stockholm
          d => @r1¶ACGT¶+¶IIII => 1:1: this format is not read. It is a FASTQ
          t.nwk => <!DOCTYPE html>¶<html lang=en> => 1:1: this format is not read. It is an HTML
          d.xml => <?xml version="1.0"?><!-- <a> --><beast>¶ => 1:1: this format is not read. It is a BEAST
          d.csv => <rows><row/></rows> => 1:1: this format is not read. It is XML that starts with <rows>
          """)
  void refuses(String name, String text, String message) {
    assertThatThrownBy(() -> read(name, text)).hasMessageStartingWith(name + ":" + message);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "(a:1,b:1);\n('x;y':2,b:2) [;] ;\n(a:3,b:3)",
        "#NEXUS begin trees; tree one = (a:1,b:1); end; begin trees; translate 1 'x;y'; tree * 2 = (1:2,b:2); tree three = (a:3,b:3); end;",
        "#NEXUS begin taxa; taxlabels 'x;y' b; end; begin trees; tree a = (1:1,2:1); tree b = (1:2,2:2); tree c = (1:3,2:3); end;"
      })
  void picksOneOfSeveralTreesOrSaysThatItTookTheFirst(String text) {
    Source file = new Source("t", text);
    List<String> warnings = new ArrayList<>();
    assertThat(Values.show(new DataFiles(new TreeOptions("2", false), warnings::add).read(file)))
        .startsWith("{age: 2,")
        .contains("\"x;y\"");
    assertThat(warnings).isEmpty();
    assertThat(Splits.ages(new DataFiles(TreeOptions.DEFAULT, warnings::add).read(file)))
        .containsExactly(1);
    assertThat(warnings).singleElement().asString().contains("3 trees", "--pick-tree");
    assertThatThrownBy(() -> new DataFiles(new TreeOptions("4", false), warnings::add).read(file))
        .hasMessageContaining("from 1 to 3");
  }

  @Test
  void picksByNameAndResolvesPolytomies() {
    Source file =
        new Source(
            "t",
            "#NEXUS begin trees; tree a = (x:1,y:1); tree 'the star' = ((a:1,b:1,c:1,d:1):2,e:3);");
    assertThat(
            Splits.ages(new DataFiles(new TreeOptions("the star", true), warning -> {}).read(file)))
        .containsExactly(3, 1, 1, 1);
    assertThatThrownBy(
            () -> new DataFiles(new TreeOptions("the star", false), warning -> {}).read(file))
        .hasMessageContaining("--resolve-polytomies");
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '`',
      textBlock =
          """
          y¶1¶""¶3¶NA¶""¶¶ => [{y: 1}, {y: ()}, {y: 3}, {y: ()}, {y: ()}] =>
          y¶1¶¶3¶4¶¶ => [{y: 1}, {y: ()}, {y: 3}, {y: 4}] => 3:1: a blank line
          y¶¶1¶¶3¶¶ => [{y: 1}, {y: 3}] => 2:1: every other line is blank
          # a "note¶# b; c, d¶x,y¶1,2 => [{x: 1, y: 2}] => 3:1: this line is read as the header
          # by Li, 2019¶x,y¶1,2 => [{x: 1, y: 2}] => 2:1: this line
          #note¶y¶1 => [{y: 1}] => 2:1: this line
          # note¶#x,y¶1,2 => [{#x: 1, y: 2}] => 2:1: this line
          #x,y¶a,b => [{#x: "a", y: "b"}] =>
          #,y¶1,2 => [{#: 1, y: 2}] =>
          Counts¶x→y¶a→b => [{x: "a", y: "b"}] => 2:1: this line
          Counts,¶,¶x,y¶1,2 => [{x: 1, y: 2}] => 3:1: this line
          Birds, Peru¶Second visit¶x;y¶1,5;2 => [{x: 1.5, y: 2}] => 3:1: this line
          Birds, Peru¶¶x,y¶1,2 => [{x: 1, y: 2}] => 3:1: this line
          Cases by day¶y¶1¶2 => [{y: 1}, {y: 2}] => 2:1: this line
          Cases¶Second visit¶""¶y¶1 => [{y: 1}] => 4:1: this line
          bird name¶Ara¶Bubo => [{bird name: "Ara"}, {bird name: "Bubo"}] =>
          >5 mm,n¶1,2 => [{>5 mm: 1, n: 2}] =>
          <LOD count,n¶1,2 => [{<LOD count: 1, n: 2}] =>
          Iteration→psi¶0→1.5 => [{Iteration: 0, psi: 1.5}] =>
          """)
  void readsTables(String text, String value, @Nullable String warning) {
    Read read = Read.of("d.csv", text);
    assertThat(read.shown()).isEqualTo(value);
    if (warning == null) {
      assertThat(read.warnings()).isEmpty();
    } else {
      assertThat(read.warnings()).singleElement().asString().startsWith("d.csv:" + warning);
    }
  }

  @Test
  void aSingleColumnMayHaveDecimalCommasAndATotalDrawsAWarning() {
    assertThat(Values.show(read("d.csv", "x¶1,5¶2"))).isEqualTo("[{x: 1.5}, {x: 2}]");
    List<String> warnings = new ArrayList<>();
    new DataFiles(TreeOptions.DEFAULT, warnings::add)
        .read(new Source("d.csv", "site,n\na,1\nb,2\nTotal,3\n"));
    assertThat(warnings).singleElement().asString().startsWith("d.csv:4:1: the row 'Total'");
  }
}
