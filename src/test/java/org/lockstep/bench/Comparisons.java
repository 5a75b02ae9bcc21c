package org.lockstep.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.lockstep.language.data.Document;
import org.lockstep.language.distribution.RandomStream;

/** Times the default {@code compare} beside the first release's, and on ever larger trees. */
public final class Comparisons {
  private static final double AGE = 30;

  private Comparisons() {}

  public static void main(String[] arguments) throws Exception {
    String hawks = Bench.birds("Accipitridae") + " --rho " + 175.0 / 245;
    Bench.compare(
        "compare on 175 hawks, first release / now",
        seconds(Bench.RELEASE, hawks),
        seconds("./lockstep", hawks));
    Bench.compare(
        "compare, 1,000 tips / 100",
        seconds("./lockstep", tree(1000)),
        seconds("./lockstep", tree(100)));
    Bench.show("compare, 5,000 tips", seconds("./lockstep", tree(5000)));
  }

  private static double seconds(String launcher, String tree) throws Exception {
    long began = System.nanoTime();
    Document result =
        Bench.json(
            launcher
                + " compare "
                + tree
                + " --json --out "
                + Files.createTempDirectory(Path.of(Bench.WORK), "compare"),
            "2g");
    result
        .find("precisionReached")
        .filter(reached -> !reached.bool())
        .ifPresent(reached -> System.out.println("precision not reached on " + tree));
    return (System.nanoTime() - began) / 1e9;
  }

  /**
   * A pure-birth tree of a fixed age. Given its size, the depths between neighbouring tips are
   * independent.
   */
  private static String tree(int tips) throws IOException {
    RandomStream random = new RandomStream(tips);
    double rate = Math.log(tips / 2.0) / AGE;
    double[] depths =
        DoubleStream.generate(
                () -> -Math.log1p(random.nextDouble() * Math.expm1(-rate * AGE)) / rate)
            .limit(tips - 1)
            .toArray();
    depths[random.nextInt(depths.length)] = AGE;
    return Bench.write(tips + ".nwk", clade(depths, 0, tips - 1, AGE) + ";").toString();
  }

  private static String clade(double[] depths, int first, int last, double from) {
    if (first == last) {
      return "t" + first + ":" + from;
    }
    int split =
        IntStream.range(first, last)
            .boxed()
            .max(Comparator.comparingDouble(i -> depths[i]))
            .orElseThrow();
    return "("
        + clade(depths, first, split, depths[split])
        + ","
        + clade(depths, split + 1, last, depths[split])
        + "):"
        + (from - depths[split]);
  }
}
