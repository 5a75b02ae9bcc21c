package org.lockstep.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lockstep.language.data.Document;
import org.lockstep.language.value.Values;
import org.lockstep.phylo.tree.BranchList;
import org.lockstep.study.report.PaintedTree;
import org.lockstep.support.Source;
import org.lockstep.support.Xml;
import org.lockstep.testing.Programs;

/** The files that users bring, and the figures that they take away. */
class FilesAndFiguresTest {
  @TempDir Path folder;

  private static String read(String name, String text) {
    return Values.show(Programs.data(new Source(name, text))).replace("\"", "");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "\"n\" \"x\"\n\"a b\" 1 \"u v\"\n\"c\" NA \"w\"\n",
        "\"n\"\t\"x\"\n\"a b\"\t1\t\"u v\"\n\"c\"\tNA\t\"w\"\n",
        "\"n\",\"x\"\n\"a b\",1,\"u v\"\n\"c\",NA,\"w\"\n",
        "n\tx\na b\t1\tu v\nc\t?\tw\n"
      })
  void rowNamesBecomeTheFieldName(String table) {
    assertThat(read("t.txt", table))
        .isEqualTo("[{name: a b, n: 1, x: u v}, {name: c, n: (), x: w}]");
  }

  @Test
  void whatWasReadBeforeKeepsItsMeaning() throws IOException {
    assertThat(read("t.csv", "\"\",\"x\"\n\"a\",\"?\"\n\"b\",\"yes\"\n"))
        .isEqualTo("[{: a, x: ?, name: a}, {: b, x: yes, name: b}]");
    Path model =
        Files.writeString(
            folder.resolve("m.ppl"),
            "input date; input share = 1; {same: date == \"1/2\", share: share}");
    Document posterior =
        Cli.run("run", model, "--param", "date=1/2", "--param", "share=1/2", "--json")
            .json()
            .get("posterior");
    assertThat(
            List.of(
                posterior.get("same").get("mean").number(),
                posterior.get("share").get("mean").number()))
        .containsExactly(1.0, 0.5);
  }

  @Test
  void aMissingCellAndAThousandsSeparatorAreNamed() throws IOException {
    Path model =
        Files.writeString(
            folder.resolve("m.ppl"), "input d\nsum(map(function(r) { r.y }, d)) + d[0].y");
    Cli.run(
            "run",
            model,
            "--data",
            "d=" + Files.writeString(folder.resolve("d.csv"), "x,y\nNA,1\n2,?\n"))
        .refused(1, "where 'y' is missing in row 2 ");
    for (String table :
        List.of(
            "x,y\n1,2\n2,\"1,234,567\"\n3,4\n",
            "x;y\n1;2\n2;12 345\n3;4\n",
            "x,y\n1,2\n2,1,234\n")) {
      assertThatThrownBy(() -> read("d.csv", table)).hasMessageContaining("thousands separator");
    }
  }

  @Test
  void equateAndPamlsNamesAreRead() {
    assertThat(
            read(
                "a.nex",
                "#NEXUS\nbegin data; dimensions ntax=1 nchar=4; format datatype=dna equate=\"Z={CT} j = A\"; matrix a zJ{JG}C; end;"))
        .contains("YARC");
    assertThat(read("a.phy", " 2 4\nFictus albus x  ACGT\nb c  AC GT\n"))
        .isEqualTo("[{name: Fictus albus x, sequence: ACGT}, {name: b c, sequence: ACGT}]");
  }

  @Test
  void deepResultsAndManyEscapesAreNoTrouble() throws IOException {
    Path model =
        Files.writeString(
            folder.resolve("m.ppl"), "fold(function(inner, i) { [inner] }, 1, range(5000))");
    Cli.run("run", model, "--particles", 1, "--samples", folder.resolve("s.jsonl")).ok();
    assertThat(folder.resolve("s.jsonl")).content().contains("[".repeat(5000) + "1");
    assertThat(Xml.read(new Source("x", "<a>" + "&amp;".repeat(200_000) + "</a>")).text())
        .hasSize(200_000);
  }

  @Test
  void aFigureComesAtAWidthWithoutItsTitleInEachFormat() throws IOException {
    String same = "A_very_long_name_of_a_species_from_a_museum_";
    Path svg =
        Files.writeString(
            folder.resolve("f.svg"),
            PaintedTree.of(
                BranchList.of(Programs.tree("(%1$s1:1,%1$s2:1);".formatted(same))),
                new double[] {0.113, 0.287},
                List.of(),
                "Some title"));
    assertThat(svg).content().contains("museum_1<", "museum_2<", ">0.15<", ">0.2<");
    for (String ending : List.of("svg", "png", "pdf")) {
      Cli.run(
              "figure",
              svg,
              "--out",
              folder.resolve("out." + ending),
              "--width",
              "2in",
              "--no-title")
          .ok();
    }
    assertThat(folder.resolve("out.svg"))
        .content()
        .contains("width=\"50.80mm\"")
        .doesNotContain("Some title</text>");
    java.awt.image.BufferedImage image =
        javax.imageio.ImageIO.read(folder.resolve("out.png").toFile());
    assertThat(image.getWidth()).isEqualTo(600);
    assertThat(
            Arrays.stream(image.getRGB(0, 0, 600, image.getHeight(), null, 0, 600))
                .distinct()
                .count())
        .isGreaterThan(50);
    try (org.apache.pdfbox.pdmodel.PDDocument pdf =
        org.apache.pdfbox.Loader.loadPDF(folder.resolve("out.pdf").toFile())) {
      assertThat(pdf.getPage(0).getMediaBox().getWidth()).isEqualTo(144);
    }
    Cli.run("figure", svg, "--out", folder.resolve("out.jpg")).refused(2, "must end in");
    Cli.run(
            "figure",
            Files.writeString(folder.resolve("other.svg"), "<svg/>"),
            "--out",
            folder.resolve("o.png"))
        .refused(2, "not one of");
  }
}
