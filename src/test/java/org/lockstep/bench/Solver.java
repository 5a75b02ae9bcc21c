package org.lockstep.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.lockstep.inference.estimate.Sample;
import org.lockstep.language.data.Document;
import org.lockstep.phylo.tree.BranchList;
import org.lockstep.phylo.tree.TreeFiles;
import org.lockstep.phylo.tree.TreeOptions;
import org.lockstep.support.TextFiles;

/**
 * Times one call to {@code processLogLikelihood} beside {@code bisse.c}, and the closed forms
 * beside release 0.2.0's.
 */
public final class Solver {
  private Solver() {}

  public static void main(String[] arguments) throws Exception {
    String small = bisse(233);
    double ours = perCall("./lockstep run " + Bench.HERE + "bisse.ppl " + small, 60_000);
    String[] baseline =
        Bench.output(Bench.WORK + "bisse " + Bench.WORK + "233-nodes.txt 3000")
            .strip()
            .split(" ", -1);
    Bench.compare(
        "BiSSE on 233 tips, 1,000 calls, Lockstep / C",
        1000 * ours,
        1000 * Double.parseDouble(baseline[1]));
    double log =
        Bench.json(
                "./lockstep run "
                    + Bench.HERE
                    + "bisse.ppl "
                    + small
                    + " --param factor=1 --particles 1 --json")
            .get("logEvidence")
            .number();
    System.out.printf(
        Locale.ROOT,
        "    the log likelihoods differ by %.1e%n",
        Math.abs(log - Double.parseDouble(baseline[0])));
    Bench.compare(
        "BiSSE, 1,000 calls, 2,330 tips / 233",
        1000 * perCall("./lockstep run " + Bench.HERE + "bisse.ppl " + bisse(2330), 8_000),
        1000 * ours);
    for (String model : List.of("crbd", "tdbd")) {
      String flags = " run " + model + "-analytic --data tree=" + Bench.WORK + "233.nwk";
      Bench.compare(
          model + " on 233 tips, 1,000 calls, now / 0.2.0",
          1000 * perCall("./lockstep" + flags, 100_000),
          1000 * perCall(Bench.SECOND_RELEASE + flags, 100_000));
    }
  }

  /** The median of three runs in one JVM, so that the first can warm it up. */
  private static double perCall(String command, int particles) throws Exception {
    double[] seconds =
        Bench.json(
                command
                    + " --method importance --engine batched --threads 1 --seed 1 --replicates 3 --json --particles "
                    + particles / 2)
            .get("seconds")
            .items()
            .stream()
            .mapToDouble(Document::number)
            .toArray();
    return new Sample(seconds).quantile(0.5) / (particles / 2.0);
  }

  /**
   * Writes a tree with a trait that clades share, for both programs. Returns the flags that give
   * it.
   */
  private static String bisse(int tips) throws IOException {
    String file = Bench.yuleTree(tips, 65);
    BranchList tree =
        BranchList.of(
            new TreeFiles(TreeOptions.DEFAULT, warning -> {}, rate -> {})
                .read(TextFiles.read(Path.of(file))));
    List<BranchList.Branch> branches = tree.branches();
    StringBuilder traits = new StringBuilder("taxon,state\n");
    StringBuilder nodes = new StringBuilder();
    for (int i = branches.size() - 1; i >= 0; i--) {
      BranchList.Branch branch = branches.get(i);
      int state = branch.firstTip() / 13 % 2;
      traits.append(branch.isTip() ? tree.names().get(branch.firstTip()) + "," + state + "\n" : "");
      nodes.append(
          branches.size() - 1 - branch.parent() + " " + branch.length() + " " + state + "\n");
    }
    Bench.write(tips + "-nodes.txt", nodes + "-1 0 0\n");
    return "--data tree="
        + file
        + " --data traits="
        + Bench.write(tips + ".csv", traits.toString());
  }
}
