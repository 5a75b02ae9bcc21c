package org.lockstep.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/** Times the default {@code compare} on large trees from {@code clads2}, beside that of 0.2.0. */
public final class Comparisons {
  private static final String SIMULATE =
      "./lockstep simulate clads2 --age 55 --rho 0.8 --param lambda=0.3 --param epsilon=0.3 --param sigma2=0.03 --param logAlpha=-0.045 --trees 21 --seed 1 --max-tips 15000 --redraw-large";

  private Comparisons() {}

  public static void main(String[] arguments) throws Exception {
    List<String> trees = Bench.output(SIMULATE).lines().toList();
    Path large = nearest(trees, 1500);
    Path huge = nearest(trees, 10_000);
    double now = seconds("./lockstep", large);
    Bench.compare(
        "compare, " + huge.getFileName() + " / " + large.getFileName(),
        seconds("./lockstep", huge),
        now);
    Bench.compare(
        "compare, " + large.getFileName() + ", 0.2.0 / now",
        seconds(Bench.SECOND_RELEASE, large),
        now);
  }

  private static Path nearest(List<String> trees, int tips) throws IOException {
    String tree =
        Collections.min(trees, Comparator.comparingLong(each -> Math.abs(tips(each) - tips)));
    return Bench.write(tips(tree) + ".nwk", tree);
  }

  private static long tips(String newick) {
    return 1 + newick.chars().filter(c -> c == ',').count();
  }

  private static double seconds(String launcher, Path tree) throws Exception {
    Path folder = Files.createTempDirectory(Path.of(Bench.WORK), "compare");
    long began = System.nanoTime();
    Bench.json("%s compare %s --rho 0.8 --json --out %s".formatted(launcher, tree, folder), "4g");
    double seconds = (System.nanoTime() - began) / 1e9;
    System.out.print(Files.readString(folder.resolve("comparison.csv")));
    return seconds;
  }
}
