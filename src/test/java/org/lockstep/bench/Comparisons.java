package org.lockstep.bench;

import java.nio.file.Files;
import java.nio.file.Path;
import org.lockstep.language.data.Document;

/** Times the default {@code compare} beside that of 0.2.0, and on ever larger trees. */
public final class Comparisons {
  private static final double AGE = 30;

  private Comparisons() {}

  public static void main(String[] arguments) throws Exception {
    String hawks = Bench.birds("Accipitridae") + " --rho " + 175.0 / 245;
    Bench.compare(
        "compare on 175 hawks, 0.2.0 / now",
        seconds(Bench.SECOND_RELEASE, hawks),
        seconds("./lockstep", hawks));
    Bench.compare(
        "compare, 1,000 tips / 100",
        seconds("./lockstep", Bench.yuleTree(1000, AGE)),
        seconds("./lockstep", Bench.yuleTree(100, AGE)));
    Bench.show("compare, 5,000 tips", seconds("./lockstep", Bench.yuleTree(5000, AGE)));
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
}
