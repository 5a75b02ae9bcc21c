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
    FUNCTION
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
      generator.scope.add(new Bound("v" + i, type));
    }
    return text + generator.term(Type.NUMBER, 3);
  }

  /** In a form, $N $B $L $R $F are subterms of each type, and x is a number that they can see. */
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
              "$R.c");
      case LIST ->
          List.of(
              "[$N, $N]",
              "map($F, $L)",
              "filter(function(x) { $B }, $L)",
              "range(floor(min(3, abs($N))))",
              "append($L, $L)",
              "repeat(2, function() { $N })",
              "$R.l");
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
              "abs")
          .get("NBLRF".indexOf(type.name().charAt(0)));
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
              String term = term(Type.values()["NBLRF".indexOf(hole.group(1))], depth - 1);
              scope.remove(new Bound(x, Type.NUMBER));
              return "(" + term + ")";
            });
  }
}
