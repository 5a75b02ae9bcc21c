package org.lockstep.bench;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.lockstep.inference.estimate.Mixing;
import org.lockstep.language.data.Document;
import org.lockstep.language.distribution.Distribution;
import org.lockstep.language.distribution.RandomStream;
import org.lockstep.language.value.ListValue;
import org.lockstep.language.value.RecordValue;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.Values;
import org.lockstep.phylo.dna.TreePosterior;
import org.lockstep.phylo.dna.TreePriors;
import org.lockstep.phylo.tree.Thinning;
import org.lockstep.phylo.tree.TreeFiles;
import org.lockstep.phylo.tree.TreeOptions;
import org.lockstep.support.TextFiles;

/**
 * Trees from simulated DNA, beside MrBayes with the same model: Jukes-Cantor, a strict clock and a
 * coalescent. MrBayes makes two unheated chains and drops their first quarter. Times are the
 * processor's, with start-up and warm-up.
 */
public final class Dna {
  private static final int SITES = 900;

  private Dna() {}

  public static void main(String[] arguments) throws Exception {
    compare(12, 200_000, 4000, true);
    compare(50, 400_000, 2500, false);
  }

  private static void evolve(
      Value node, char[] above, double from, RandomStream random, StringBuilder rows) {
    double age = Values.number(RecordValue.field(node, "age"));
    char[] sites = above.clone();
    for (int i = 0; i < SITES; i++) {
      sites[i] =
          random.exponential() < 4.0 / 3 * (from - age)
              ? "ACGT".charAt(random.nextInt(4))
              : sites[i];
    }
    if (Values.bool(RecordValue.field(node, "isLeaf"))) {
      rows.append(Values.string(RecordValue.field(node, "name")))
          .append(' ')
          .append(sites)
          .append('\n');
    } else {
      Stream.of("left", "right")
          .forEach(side -> evolve(RecordValue.field(node, side), sites, age, random, rows));
    }
  }

  private static void compare(int tips, int generations, int iterations, boolean withEvidence)
      throws Exception {
    RandomStream random = new RandomStream(tips);
    Value names =
        ListValue.copyOf(IntStream.range(0, tips).mapToObj(i -> new Value.Str("t" + i)).toList());
    Value tree =
        Distribution.from(
                TreePriors.COALESCENT.apply(List.of(names, new Value.Num(4)), steps -> {}))
            .sample(random);
    StringBuilder rows = new StringBuilder();
    evolve(tree, new char[SITES], Double.POSITIVE_INFINITY, random, rows);
    Path data =
        Bench.write(
            "dna.nex",
            "#NEXUS\nbegin data; dimensions ntax=%d nchar=%d; format datatype=dna; matrix\n%s;\nend;\n"
                .formatted(tips, SITES, rows));
    String command =
        "./lockstep run experiments/examples/jukes-cantor.ppl --param joinRate=4 --threads 1 --seed 1 --json --data dna="
            + data;

    double theirTime = mrBayes(data, "mcmc ngen=" + generations + " samplefreq=100");
    double[][] ages = {rootAges(data + ".run1.p"), rootAges(data + ".run2.p")};
    Map<List<String>, Double> gaps = new HashMap<>();
    TreePosterior.of(List.of(trees(data + ".run1.t"), trees(data + ".run2.t")))
        .orElseThrow()
        .clades(0)
        .forEach(clade -> gaps.put(clade.tips(), clade.probability()));
    double ourTime =
        Bench.processorSeconds(
            command + " --method mcmc --chains 2 --warmup 500 --iterations " + iterations);
    Document ours = Document.json(TextFiles.read(Path.of(Bench.WORK, "output")));
    ours.get("treePosterior")
        .get("clades")
        .items()
        .forEach(
            clade ->
                gaps.merge(
                    clade.get("tips").items().stream().map(Document::text).toList(),
                    -clade.get("probability").number(),
                    Double::sum));
    Document age = ours.get("posterior").get("rootAge");
    double theirSpeed = Mixing.of(ages).effectiveSampleSize() / theirTime;
    System.out.printf(
        Locale.ROOT,
        "%d sequences: root age %.4f / %.4f, effective samples per second %.1f / %.1f = %.1f, widest gap in a clade's chance %.3f%n",
        tips,
        age.get("mean").number(),
        Arrays.stream(ages).flatMapToDouble(Arrays::stream).average().orElseThrow(),
        age.get("ess").number() / ourTime,
        theirSpeed,
        age.get("ess").number() / ourTime / theirSpeed,
        gaps.values().stream().mapToDouble(Math::abs).max().orElseThrow());
    if (withEvidence) {
      theirTime = mrBayes(data, "ss ngen=" + 2 * generations + " samplefreq=100");
      TextFiles.read(Path.of(Bench.WORK, "output"))
          .text()
          .lines()
          .filter(line -> line.matches("\\s*([12]|Mean:)\\s+-\\d+\\.\\d+\\s*"))
          .forEach(System.out::println);
      ourTime = Bench.processorSeconds(command + " --precision 0.2");
      ours = Document.json(TextFiles.read(Path.of(Bench.WORK, "output")));
      System.out.printf(
          Locale.ROOT,
          "log evidence %.2f (standard error %.2f) in %.0f s; the stepping stones above took %.0f s%n",
          ours.get("logEvidence").number(),
          ours.get("standardError").number(),
          ourTime,
          theirTime);
    }
  }

  /**
   * A haploid population of 0.25 joins each pair at the rate 4. With BEAGLE, the log likelihood of
   * MrBayes 3.2.7 jumps by thousands on these data, and its chains stick.
   */
  private static double mrBayes(Path data, String command) throws Exception {
    return Bench.processorSeconds(
        "mb "
            + Bench.write(
                "mb.nex",
                "#NEXUS\nbegin mrbayes; set autoclose=yes nowarn=yes seed=1 swapseed=1 usebeagle=no; execute %s;\nlset nst=1 ploidy=haploid; prset statefreqpr=fixed(equal) brlenspr=clock:coalescence popsizepr=fixed(0.25) clockratepr=fixed(1); %s nruns=2 nchains=1 printfreq=100000 diagnfreq=100000; quit; end;\n"
                    .formatted(data, command)));
  }

  private static double[] rootAges(String file) throws Exception {
    List<String> lines = Files.readAllLines(Path.of(file));
    int column = List.of(lines.get(1).split("\t", -1)).indexOf("TH");
    return lines.stream()
        .skip(2 + lines.size() / 4)
        .mapToDouble(line -> Double.parseDouble(line.split("\t", -1)[column]))
        .toArray();
  }

  private static List<Value> trees(String file) {
    return TreeFiles.thin(
            TextFiles.read(Path.of(file)), TreeOptions.DEFAULT, new Thinning(1500, 0.25))
        .trees()
        .stream()
        .map(TreeFiles.Picked::value)
        .toList();
  }
}
