package org.lockstep.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lockstep.inference.smc.Job;
import org.lockstep.inference.smc.Method;
import org.lockstep.inference.smc.Settings;
import org.lockstep.language.data.Document;
import org.lockstep.phylo.tree.TreeRecords;
import org.lockstep.testing.Programs;

/** The models of traits, climate, episodes and fossils, and the flags that feed them. */
class QuestionsTest {
  private static final String TREE = "(((A_a:1,b:1):1,c:2):3,((d:2,e:2):1,(f:1,g:1):2):2);";
  private static final String FOSSILS = "(((a:2,b:1):1,(c:2)old:1):2,(d:4,young:0):1);";

  @TempDir Path folder;

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private Cli compare(String tree, Object... flags) throws IOException {
    return Cli.run(
        Stream.concat(
                Stream.of(
                    "compare",
                    file("t.nwk", tree),
                    "--out",
                    folder.resolve("out"),
                    "--precision",
                    0.3),
                Stream.of(flags))
            .toArray());
  }

  private String statesOf(String table) throws IOException {
    Path model =
        file(
            "m.ppl",
            "input tree; input traits; s = tipStates(tree, traits, \"\"); toString([s.names, map(function(t) { t.chances }, s.tips)])");
    return Cli.run(
            "run",
            model,
            "--data",
            "tree=" + file("t.nwk", "((A_a:1,b:1):1,(c:1,d:1):1);"),
            "--data",
            "traits=" + file("t.txt", table),
            "--particles",
            1,
            "--json")
        .json()
        .get("posterior")
        .get("value")
        .get("probabilities")
        .entries()
        .get(0)
        .name()
        .replaceAll("[\" ]", "");
  }

  @Test
  void traitsComeAsPeopleWriteThem() throws IOException {
    String chances = "[[1,0],[0,1],[1,1],[1,1]]]";
    assertThat(statesOf("species,state\nA a,0\nb,1\nc,0&1\nd,?\n")).isEqualTo("[[0,1]," + chances);
    assertThat(statesOf("state\ttaxon\n2\tA_a\n10\tb\nNA\tc\n2\tstranger\n"))
        .isEqualTo("[[2,10]," + chances);
    assertThat(
            statesOf(
                "\"diet\"\n\"A_a\" \"fish\"\n\"b\" \"seeds\"\n\"c\" \"fish/seeds\"\n\"d\" NA\n"))
        .isEqualTo("[[fish,seeds]," + chances);
    assertThat(statesOf("A_a,x\nb,y\nc,\n")).isEqualTo("[[x,y]," + chances);
  }

  @Test
  void aTraitsVerdictComesFirstWithItsTraps() throws IOException {
    Path traits =
        file(
            "t.csv",
            "species,colour,size\nA a,red,1\nb,red,2\nc,red,1\nd,blue,2\ne,blue,1\nf,blue,2\nzz,blue,1\n");
    compare(TREE, "--traits", traits).refused(2, "choose one with --trait");
    Cli done =
        compare(TREE, "--traits", traits, "--trait", "colour", "--models", "neutral,bisse").ok();
    assertThat(done.out().lines().skip(1).findFirst().orElseThrow())
        .startsWith("There is no good evidence that the trait matters");
    assertThat(done.out())
        .contains(
            "has hidden classes",
            "The states under",
            "arose once or twice",
            "lacks 1 tip of the tree",
            "'zz'");
    Document json =
        compare(
                TREE,
                "--traits",
                traits,
                "--trait",
                "colour",
                "--models",
                "neutral,bisse",
                "--json")
            .json();
    assertThat(Math.abs(json.get("trait").get("logBayesFactor").number()))
        .isCloseTo(-json.get("models").items().get(1).get("logBayesFactor").number(), within(1e-9));
  }

  @Test
  void modelsThatWeighDifferentDataAreNeverRanked() throws IOException {
    Path traits = file("t.csv", "species,x,y\nA_a,0,0\nb,0,1\nc,1,0\nd,1,1\ne,0,0\nf,1,1\ng,1,0\n");
    compare(TREE, "--traits", traits, "--trait", "x", "--models", "crbd,bisse")
        .refused(2, "crbd weighs the tree alone");
    Path byHand =
        file(
            "hand.ppl",
            "import \"crbd-analytic\"; input traits; each(function(row) { observe(bernoulli(0.5), row.x == 1) }, traits)");
    compare(TREE, "--traits", traits, "--models", "crbd," + byHand)
        .refused(2, "weighs the tips' traits");
    Path other =
        file(
            "other.ppl",
            "import \"diversification\"; input traits; observeProcess({birth: 1, change: [[0, 1], [1, 0]], tips: tipStates(tree, traits, \"y\").tips})");
    compare(TREE, "--traits", traits, "--trait", "x", "--models", "bisse," + other)
        .refused(2, "see different states");
    compare(TREE, "--models", "bisse").refused(2, "--traits");
  }

  /** Sorting the hidden classes' factors must leave their prior, and so the evidence, as it was. */
  @Test
  void sortedFactorsHaveThePriorOfUnsortedOnes() {
    Job job =
        Job.prepare(
            Programs.compile("import \"traits\"; f = risingFactors(4); weight(sum(map(log, f)))"),
            Map.of(
                "tree", TreeRecords.split(1, TreeRecords.tip(0, ""), TreeRecords.tip(0, ""), "")),
            Settings.of(Method.IMPORTANCE, 1000));
    Programs.assertEvidence(Programs.replicates(job, 40), 4 * 0.6 * 0.6 / 2);
  }

  @Test
  void rangesMeanTheSameInEachCoding() throws IOException {
    Set<Double> evidences = new HashSet<>();
    for (String codes : List.of("A,B,A&B", "1,2,0", "A,B,AB")) {
      String[] own = codes.split(",", -1);
      Path table =
          file(
              "r.csv",
              "species,range\nA_a,%1$s\nb,%3$s\nc,%1$s\nd,%2$s\ne,%2$s\nf,%3$s\ng,NA\n"
                  .formatted(own[0], own[1], own[2]));
      for (String model : List.of("geosse", "geosse-null")) {
        evidences.add(
            Cli.run(
                    "run",
                    model,
                    "--data",
                    "tree=" + file("t.nwk", TREE),
                    "--data",
                    "traits=" + table,
                    "--particles",
                    5,
                    "--seed",
                    1,
                    "--json")
                .json()
                .get("logEvidence")
                .number());
      }
    }
    assertThat(evidences).hasSize(2);
  }

  @Test
  void aCurvesUnitsChangeNothingAndAShortOneIsNamed() throws IOException {
    List<Document> runs = new ArrayList<>();
    for (String curve :
        List.of("age,celsius\n0,10\n2,20\n4,15\n", "fahrenheit,Age\n59,4\n68,2\n50,0\n")) {
      runs.add(
          Cli.run(
                  "run",
                  "environment",
                  "--data",
                  "tree=" + file("t.nwk", TREE),
                  "--data",
                  "environment=" + file("c.csv", curve),
                  "--particles",
                  20,
                  "--seed",
                  1,
                  "--json")
              .json());
    }
    assertThat(runs.get(0).get("logEvidence").number())
        .isCloseTo(runs.get(1).get("logEvidence").number(), within(1e-6));
    assertThat(runs.get(0).get("warnings").value().toString())
        .contains("does not reach from the root's age");
  }

  @Test
  void fossilsAreReadInBothFormsAndOnlyWhenAskedFor() throws IOException {
    Document tree = Cli.run("tree", file("t.nwk", FOSSILS), "--fossils", "--json").json();
    assertThat(Stream.of("tips", "fossils", "sampledAncestors").map(key -> tree.get(key).number()))
        .containsExactly(6.0, 3.0, 2.0);
    Cli.run("tree", file("t.nwk", FOSSILS)).refused(2, "--fossils");
    assertThat(
            Cli.run(
                    "tree",
                    file("t.nwk", "((a:3.33,b:3.34):6.67,(c:10.0,f:5.25):0.01);"),
                    "--fossils")
                .ok()
                .out())
        .contains("1 fossil,");
    for (String model : List.of("crbd", "clads2", "bamm")) {
      compare(FOSSILS, "--fossils", "--models", model).refused(2, "fossil");
    }
    Cli.run("run", "birth-death", "--data", "tree=" + file("t.nwk", FOSSILS), "--fossils")
        .refused(2, "cannot take fossils");
    assertThat(compare(FOSSILS, "--fossils", "--models", "fbd,mass-extinction").ok().out())
        .contains("rate of fossil finds");
    assertThat(Cli.run("report", folder.resolve("out")).ok().out()).contains("The fit of");
  }

  @Test
  void tipsAndCladesAreCutOutBeforeTheTreeIsChecked() throws IOException {
    Path tree = file("t.nwk", "((('A a':1,b:1):1,c:2):3,outgroup:1);");
    assertThat(Cli.run("tree", tree, "--drop-tips", "outgroup").ok().out())
        .isEqualTo("3 tips, root age 2, total length 5\n");
    assertThat(Cli.run("tree", tree, "--clade", "A_a,c", "--drop-tips", "b").ok().out())
        .isEqualTo("2 tips, root age 2, total length 4\n");
    Cli.run("tree", tree, "--clade", "A_a,cc").refused(2, "no tip 'cc'");
    Cli.run("tree", tree, "--clade", "c").refused(2, "at least two tips");
    assertThat(Cli.run("tree", file("z.nwk", "((a:0,b:0):2,c:2);")).ok().err())
        .contains("'a', 'b' have length zero");
  }

  @Test
  void bothFilesOfSamplingByCladeGiveOneAnswerWithACladesRates() throws IOException {
    List<Document> found = new ArrayList<>();
    for (String rho :
        List.of(
            "0.8\nA_a\tone\t0.3\nb\tone\t0.3\n",
            "species,clade,rho\nA a,one,0.3\nb,one,0.3\n,,0.8\n")) {
      found.add(
          Cli.run(
                  "rates",
                  file("t.nwk", TREE),
                  "--model",
                  "crb",
                  "--param",
                  "lambda=0.3",
                  "--rho",
                  file("rho.txt", rho),
                  "--clade-rates",
                  "first=A_a,c",
                  "--out",
                  folder.resolve("r"),
                  "--json")
              .json());
    }
    assertThat(found.get(0).get("logEvidence").number())
        .isEqualTo(found.get(1).get("logEvidence").number());
    Document clade = found.get(0).get("clades").items().get(0);
    assertThat(List.of(clade.get("tips").number(), clade.get("speciation").number()))
        .containsExactly(3.0, 0.3);
    assertThat(folder.resolve("r/extinction-tree.svg")).doesNotExist();
    compare(TREE, "--rho", folder.resolve("rho.txt"), "--simulate")
        .refused(2, "cannot take sampling by clade");
    compare(TREE, "--param", "epsilon=-0.5").refused(2, "epsilon");
  }

  /** On a tree of over 400 tips. Each tolerance is well inside the spread of the prior. */
  @ParameterizedTest
  @Tag("slow")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      environment     | lambda=0.25 epsilon=0.2 slope=0.6                 | slope | 0.6  | 0.3
      mass-extinction | lambda=0.32 epsilon=0.1 when=8 survival=0.05      | when  | 8    | 2.5
      fbd             | lambda=0.35 epsilon=0.4 psi=0.1                   | psi   | 0.1  | 0.05
      """)
  void whatIsPlantedIsRecovered(
      String model, String parameters, String name, double planted, double tolerance)
      throws IOException {
    List<Object> data =
        model.equals("environment")
            ? List.of(
                "--data", "environment=" + file("c.csv", "age,value\n0,0\n4,3\n8,0\n14,3\n25,0\n"))
            : List.of();
    List<Object> simulate =
        new ArrayList<>(
            List.of(
                "simulate",
                model,
                "--age",
                25,
                "--seed",
                1,
                "--trees",
                30,
                "--max-tips",
                1500,
                "--redraw-large"));
    simulate.addAll(data);
    Stream.of(parameters.split(" ", -1))
        .forEach(parameter -> simulate.addAll(List.of("--param", parameter)));
    String tree =
        Cli.run(simulate.toArray())
            .ok()
            .out()
            .lines()
            .filter(line -> line.split(",", -1).length > 400)
            .findFirst()
            .orElseThrow();
    List<Object> run =
        new ArrayList<>(
            List.of(
                "run",
                model,
                "--data",
                "tree=" + file("t.nwk", tree),
                "--fossils",
                "--precision",
                0.2,
                "--seed",
                1,
                "--json"));
    run.addAll(data);
    assertThat(Cli.run(run.toArray()).json().get("posterior").get(name).get("mean").number())
        .isCloseTo(planted, within(tolerance));
  }
}
