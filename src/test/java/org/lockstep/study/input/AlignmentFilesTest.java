package org.lockstep.study.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.FieldSource;

class AlignmentFilesTest {
  private static final String DATA = "#NEXUS¶begin data; dimensions ntax=2 nchar=8; ";

  static final List<String> FORMS =
      List.of(
          ">Ara¶ACGTAC-T¶>Bubo¶ACRTTC?T¶",
          "; a note¶¶> Ara ¶acgt¶ac-t¶¶>Bubo¶ACRT TC?T",
          " 2 8¶Ara ACGTAC-T¶Bubo→acrt tc?t¶",
          "2 8¶Ara       ACGT¶Bubo      ACRT¶¶AC-T¶TC?T¶",
          "2 8 I¶Ara ACGT¶Bubo ACRT¶¶Ara AC-T¶Bubo TC?T¶",
          "2 8¶Ara¶ACGT¶AC-T¶Bubo¶ACRT¶TC?T¶",
          DATA + "format datatype=dna; matrix¶Ara ACGT [4]¶AC-T¶'Bubo' ac{AG}ttc?t¶; end;",
          DATA + "format interleave=no gap=~ missing=#; matrix Ara ACGTAC~T Bubo ACRTTC#T; end;",
          "begin taxa; taxlabels Ara Bubo; end; begin characters; dimensions nchar = 8;¶format"
              + " interleave matchchar=. symbols=\"A C\"; matrix¶[1]¶Ara ACGT¶Bubo ..R.¶¶Bubo T.?. [8]¶Ara AC-T;");

  @ParameterizedTest
  @FieldSource("FORMS")
  void everyFormGivesTheSameAlignment(String text) {
    Read read = Read.of("a.txt", text);
    assertThat(read.shown())
        .isEqualTo(
            "[{name: \"Ara\", sequence: \"ACGTAC-T\"}, {name: \"Bubo\", sequence: \"ACRTTC?T\"}]");
    assertThat(read.warnings()).isEmpty();
  }

  @Test
  void strictPhylipNamesHaveTenCharacters() {
    assertThat(Read.of("a.phy", "2 4¶Ara macao ACGT¶Bubo_bubo1ACGA¶").shown())
        .isEqualTo(
            "[{name: \"Ara macao\", sequence: \"ACGT\"}, {name: \"Bubo_bubo1\", sequence: \"ACGA\"}]");
  }

  @Test
  void aMatrixBesideATreeGivesTheTree() {
    assertThat(
            Read.of("a.nex", DATA + "matrix a AC; end; begin trees; tree t = (a:2,b:2); end;")
                .shown())
        .startsWith("{age: 2,");
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      textBlock =
          """
          >a¶ACG¶>b¶.T. => ATG => a dot is read as
          begin data; dimensions nchar=3; matrix a 0(01)1; => 0?1 => several states
          begin data; dimensions nchar=1; matrix a C; end; begin data; matrix a G; => C => first matrix
          """)
  void saysWhatItAssumes(String text, String sequence, String warning) {
    Read read = Read.of("a", text);
    assertThat(read.shown()).endsWith("\"" + sequence + "\"}]");
    assertThat(read.warnings()).singleElement().asString().contains(warning);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '`',
      textBlock =
          """
          >a¶ACG¶>b¶AC => 3:1: sequence 'b' has 2 sites but 'a' has 3
          >a¶AC¶>a¶AC => 3:1: the name 'a' is also on line 1
          >a¶>b¶AC => 1:1: sequence 'a' is empty
          >¶AC => 1:1: this sequence has no name
          >a¶A,C => 2:2: ',' cannot be a site
          >a¶A.¶>b¶AC => 1:1: a dot or other match character
          2 4¶a ACGT¶b ACG => 3:1: sequence 'b' has 3 sites, but the file declares 4
          3 4¶a ACGT¶b ACGT => 3:7: the file declares 3 sequences, but ends after 2
          2 3¶a A¶C G¶T T¶A T => 1:4: this file can be read as interleaved or as sequential
          begin data; dimensions nchar=4; matrix¶a ACG¶b ACGT; => 2:1: sequence 'a' does not have the 4
          begin data; dimensions nchar=2; matrix¶a ACG¶b AC; => 2:1: sequence 'a' does not have the 2
          begin data; dimensions ntax=2 nchar=2; matrix¶a AC; => 2:1: the file declares 2 taxa
          begin data; format datatype=continuous; matrix¶a 1.5; => 2:1: a NEXUS matrix of numbers
          """)
  void refuses(String text, String message) {
    assertThatThrownBy(() -> Read.of("a", text)).hasMessageStartingWith("a:" + message);
  }
}
