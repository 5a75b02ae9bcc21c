package org.lockstep.inference.metropolis;

import java.util.List;
import java.util.SplittableRandom;
import java.util.regex.Pattern;

/**
 * Makes small programs whose executions can be listed, and which differ in length, family and
 * support.
 */
final class DiscretePrograms {
  private static final String HELPERS =
      """
      function noisy(x) { x + sample(binomial(1, 0.2 + 0.2 * min(x, 3))) }
      function run(n, p) { if n > 0 && flip(p) then { weight(-0.3); 1 + run(n - 1, p * 0.8) } else 0 }
      """;

  /** Each gives a small count. $ stands for another term, and # for an earlier variable. */
  private static final List<String> FORMS =
      List.of(
          "sample(discreteUniform(0, min(2, $)))",
          "(function(a) { sample(discreteUniform(a, a + 1)) })(#)",
          "sample(binomial(2, 1 / (1.2 + $)))",
          "sample(categorical([1, 0.2 + 3 * $, 2 * #]))",
          "sample(if # > 0 then binomial(1, 0.8) else discreteUniform(0, 2))",
          "(if sample(if # == 1 then bernoulli(0.3) else binomial(1, 0.6)) == true then 2 else 0)",
          "sample(multinomial(2, if # > 1 then [1, 1, 2] else [1 + #, 1]))[0]",
          "(if flip(0.9 / (1 + #)) then $ else $)",
          "(if # > 0 then $ else 1)",
          "min(3, $ + $)",
          "noisy($)",
          "run(2, 0.9 / (1 + $))",
          "sum(repeat(min(2, $), function() { noisy(0) }))",
          "(if flip() then noisy else function(x) { run(1, 0.7) })(#)",
          "fix(function(self) { k = noisy(#); function(n) { if n == 0 then k else self(n - 1) } })(noisy(0))",
          "{ observe(normal($, 1), 1.5); # }",
          "{ if $ == 1 then weight(-inf); # }");

  private final SplittableRandom random;
  private int variables;

  private DiscretePrograms(long seed) {
    random = new SplittableRandom(seed);
  }

  static String program(long seed) {
    DiscretePrograms maker = new DiscretePrograms(seed);
    StringBuilder text = new StringBuilder(HELPERS + "v0 = noisy(noisy(0))\n");
    for (maker.variables = 1; maker.variables < 4; maker.variables++) {
      text.append("v" + maker.variables + " = " + maker.term(2) + "\n");
    }
    return text + "observe(poisson(0.5 + " + maker.term(0) + "), 2)\n[v0, v1, v2, v3]";
  }

  private String term(int depth) {
    return depth == 0
        ? "v" + random.nextInt(variables)
        : Pattern.compile("[$#]")
            .matcher(FORMS.get(random.nextInt(FORMS.size())))
            .replaceAll(hole -> "(" + term(hole.group().equals("$") ? depth - 1 : 0) + ")");
  }
}
