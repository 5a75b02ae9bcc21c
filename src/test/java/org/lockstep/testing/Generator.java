package org.lockstep.testing;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.regex.Pattern;

/** Makes random, well-typed, terminating programs that reuse helpers in both kinds of place. */
public final class Generator {
  private enum Type {
    NUMBER,
    BOOLEAN,
    LIST,
    RECORD,
    FUNCTION,
    STRING,
    MATRIX,
    DISTRIBUTION
  }

  private record Bound(String name, Type type) {}

  private final SplittableRandom random;
  private final List<Bound> scope = new ArrayList<>();
  private int names;

  private Generator(long seed) {
    random = new SplittableRandom(seed);
  }

  public static String program(long seed) {
    Generator generator = new Generator(seed);
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < 6; i++) {
      Type type = Type.values()[generator.random.nextInt(Type.values().length)];
      text.append("v" + i + " = " + generator.term(type, 3) + "\n");
      text.append(probe(type).replace("#", "v" + i));
      generator.scope.add(new Bound("v" + i, type));
    }
    return text + generator.term(Type.NUMBER, 3);
  }

  /**
   * In a form, $N $B $L $R $F $S $M $D are subterms of each type, and x is a number that they can
   * see.
   */
  private static List<String> forms(Type type) {
    return switch (type) {
      case NUMBER ->
          List.of(
              "sample(poisson(1))",
              "sample(normal(0, 1))",
              "($N + $N)",
              "$F($N)",
              "$F($N)",
              "$R.a",
              "$R.b",
              "length($L)",
              "sum($L)",
              "append($L, [1])[0]",
              "[$N, $N][if $B then 0 else 1]",
              "{ weight(-0.5); $N }",
              "{ observe(normal(0, 3), $N); 1 }",
              "{ if $B then weight(-1); 2 }",
              "{ each($F, $L); 0 }",
              "fold(function(a, x) { a + $N }, $N, $L)",
              "logpdf(normal($N, 9), 0)",
              "(round($N) + ceil($N))",
              "(sin($N) + cos(pi * $N))",
              "mean(append($L, [1]))",
              "logSumExp(append([0], $L))",
              "indexOf($L, $N)",
              "length($S)",
              "$R[if $B then 'a' else 'b']",
              "$R['a']",
              "print($N)",
              "(if $N > 1e300 then error('huge') else 1)",
              "lookup([{k: 'a b', v: $N}, {k: 'c', v: $N}], 'k', if $B then 'a_b' else 'c').v",
              "{ k = min(1, abs(round($N))); lookup([{k: k, v: 1}, {k: 1 - k, v: 2}], 'k', 0).v }",
              "sample(discreteUniform(0, 2))",
              "sin(sample(cauchy(0, 1)))",
              "sample(laplace(0, 1))",
              "sample(weibull(2, 1))",
              "sample(chiSquared(1))",
              "[1, 2, 3][matMul([[if $B then 1 else 0]], [1])[0]]",
              "removeAt([$F, $F], if $B then 0 else 1)[0]($N)",
              "{ each(function(row) { weight(-1); each($F, row) }, $M); 0 }",
              "{ each(function(item) { weight(-1) }, $L); 0 }",
              "{ each(function(item) { if item < 0.5 then weight(-1) }, $L); 0 }",
              "fix(function(self) { function(x) { if x < 1 then $N else 1 + self(x - 1) } })(min(2,"
                  + " $N))",
              "{ function go(x) { if x < 1 then 0 else { weight(-0.25); go(x - 1) } }; go(min(3,"
                  + " $N)) }");
      case BOOLEAN ->
          List.of(
              "flip()",
              "($N < $N)",
              "($N < 2)",
              "($B && $B)",
              "($B || $B)",
              "!$B",
              "($L == $L)",
              "$R.c",
              "($S < $S)",
              "any(function(x) { $B }, $L)",
              "all(function(x) { $B }, $L)");
      case LIST ->
          List.of(
              "[$N, $N]",
              "map($F, $L)",
              "filter(function(x) { $B }, $L)",
              "range(floor(min(3, abs($N))))",
              "append($L, $L)",
              "repeat(2, function() { $N })",
              "$R.l",
              "sort($L)",
              "reverse($L)",
              "sortBy($F, $L)",
              "zipWith(max, [$N, $N], [1, 2])",
              "{ l = $L; zipWith(min, l, reverse(l)) }",
              "slice(append($L, [1, 2]), 0, if $B then 1 else 2)",
              "slice(append([1], $L), if $B then 0 else 1)",
              "removeAt(append($L, [0, 2]), if $B then 0 else 1)",
              "replaceAt(append($L, [0, 2]), if $B then 0 else 1, $N)",
              "removeAt([$L, $L], if $B then 0 else 1)[0]",
              "sortBy(sum, [$L, $L])[0]",
              "$M[0]",
              "[logit(logistic($N)), sample(truncated(normal(sin($N), 1), 0, inf))]",
              "[withDefaults({a: $N}, {a: 0, b: $N}).b]",
              "solve([[2, sin($N)], [0, 2]], [$N, 1])",
              "map(length, $S)",
              "(function(d) { sample(d) })($D)",
              "sample($D)",
              "(function(y) { if y == true || y == false then (if y then [] else [1]) else y })(sample(if $B then bernoulli(0.5) else $D))");
      case STRING ->
          List.of("toString($N)", "toString($L)", "append($S, $S)", "$S[0]", "slice($S, 0, 1)");
      case MATRIX ->
          List.of(
              "[[$N, $N]]",
              "transpose($M)",
              "matExp([[sin($N), 1], [0, 1]])",
              "cholesky([[2, 0], [0, 2 + sin($N)]])",
              "solve([[2, sin($N)], [0, 2]])",
              "{ m = $M; matMul(m, transpose(m)) }",
              "matMul([[$N], [1]], [append($L, [1])])",
              "solve([[2]], [append($L, [1])])",
              "map(function(y) { [y, 1] }, append($L, [1]))");
      case DISTRIBUTION ->
          List.of(
              "dirichlet(map(function(y) { 2 + sin(y) }, append($L, [1])))",
              "multinomial(floor(min(3, abs($N))), [1, 2])",
              "multinomial(2, map(function(y) { 1 }, append($L, [1])))",
              "multivariateNormal([$N, $N], [[2, 1], [1, 2]])",
              "(if $B then multivariateNormal([0], [[1]]) else dirichlet([1, 1]))");
      case RECORD ->
          List.of("{a: $N, b: $N, c: $B, l: $L, f: $F}", "[$R, $R][if $B then 0 else 1]");
      case FUNCTION ->
          List.of(
              "function(x) { $N }",
              "function(x) { weight(-0.75); $N }",
              "(function(x) { function(y) { y + $N } })($N)",
              "$R.f",
              "[$F, $F][1]",
              "(function(f, g) { function(y) { f(g(y)) } })($F, $F)");
    };
  }

  private String term(Type type, int depth) {
    List<Bound> visible = scope.stream().filter(bound -> bound.type == type).toList();
    if (!visible.isEmpty() && random.nextInt(depth + 2) <= (depth == 0 ? 1 : 0)) {
      return visible.get(random.nextInt(visible.size())).name;
    } else if (depth == 0) {
      return List.of(
              Integer.toString(random.nextInt(4)),
              Boolean.toString(random.nextBoolean()),
              "[1, 2]",
              "{a: 1, b: 2, c: true, l: [], f: abs}",
              "abs",
              "'ab'",
              "[[1, 2], [3, 4]]",
              "dirichlet([1, 2])")
          .get("NBLRFSMD".indexOf(type.name().charAt(0)));
    }
    List<String> forms = forms(type);
    String self = "$" + type.name().charAt(0);
    String form =
        random.nextInt(6) == 0
            ? "(if $B then " + self + " else " + self + ")"
            : forms.get(random.nextInt(forms.size()));
    String x = "x" + names++;
    return Pattern.compile("\\$(.)|\\bx\\b")
        .matcher(form)
        .replaceAll(
            hole -> {
              if (hole.group(1) == null) {
                return x;
              }
              String before = form.substring(0, hole.start());
              boolean inside =
                  before.contains("x)")
                      && before.chars().filter(c -> c == '{').count()
                          > before.chars().filter(c -> c == '}').count()
                      && !before.contains("go");
              if (inside) {
                scope.add(new Bound(x, Type.NUMBER));
              }
              String term = term(Type.values()["NBLRFSMD".indexOf(hole.group(1))], depth - 1);
              scope.remove(new Bound(x, Type.NUMBER));
              return "(" + term + ")";
            });
  }

  /** Weights that would go out of step if the analysis took a random part of # for a fixed one. */
  private static String probe(Type type) {
    String number = "function(y) { weight(-1); if y < 0.5 then weight(-2) }";
    return switch (type) {
      case NUMBER -> "(" + number + ")(#)\n";
      case LIST -> "each(" + number + ", #)\n";
      case MATRIX -> "each(function(row) { weight(-1); each(" + number + ", row) }, #)\n";
      case DISTRIBUTION -> "each(" + number + ", sample(#))\n";
      default -> "";
    };
  }
}
