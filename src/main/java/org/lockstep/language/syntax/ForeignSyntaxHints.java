package org.lockstep.language.syntax;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** Hints for forms that R and JavaScript have and this language lacks. Each starts with "; ". */
final class ForeignSyntaxHints {
  private static final String LOOP =
      "there are no loops: write each(function(x) { ... }, xs), or use map, fold or recursion";
  private static final String RETURN =
      "there is no 'return': a function's value is that of its last statement";
  private static final String BIND = "bind a name with '=' alone, as in x = 1";
  private static final String FUNCTION = "write a function as function(x) { ... }";
  private static final String BRANCH = "write a branch as: if condition then a else b";
  private static final String POWER = "write pow(a, b) for a power";
  private static final String LOGIC = "write && for 'and', || for 'or' and ! for 'not'";
  private static final String MEMBER = "write indexOf(xs, x) >= 0 to ask whether a list holds x";
  private static final String RANGE =
      "write range(n) for the list from 0 to n - 1, and slice(xs, from, to) for a part of a list";

  /** How many tokens on each side of an error are looked at. */
  private static final int REACH = 40;

  /** A pattern over the tokens of a line, set apart by spaces, with @ before the one at fault. */
  private record Form(Pattern pattern, String hint) {
    Form(String pattern, String hint) {
      this(Pattern.compile(pattern.replace("NAME", "[\\p{L}_]\\S*")), hint);
    }
  }

  private static final List<Form> FORMS =
      List.of(
          new Form(" (for|while) (\\( .*@|@)| (do|repeat) @\\{", LOOP),
          new Form(" return @", RETURN),
          new Form(" (var|let|const) @", BIND),
          new Form(" @= > | = @> | \\( NAME @,.*\\) = > | def @", FUNCTION),
          new Form(
              " @~",
              "write x = sample(normal(0, 1)) to draw x, or observe(normal(0, 1), x) if x is data"),
          new Form(" < @< - | - @> ", BIND),
          new Form(
              " [-+*/] @= | \\+ @\\+ | - - @",
              "values never change: write x = x + 1 for a new x, and use fold or sum for a running total"),
          new Form(" == @= ", "compare with =="),
          new Form(" != @= ", "compare with !="),
          new Form(" \\* @\\* ", POWER),
          new Form(" % @\\* % ", "write matMul(a, b) for a product of matrices"),
          new Form(" @in ", MEMBER),
          new Form(
              " % @[%/] ", "write a % b for a remainder, and floor(a / b) for a whole quotient"),
          new Form(" @(and|or) | not @", LOGIC),
          new Form(" if (?!.* then .*@).*@= ", "compare with =="),
          new Form(" if (?!.* then .*@).*@\\{ | if \\( (?!.* then .*@).*\\) @| @elif ", BRANCH),
          new Form(" function (NAME )?\\([^()]*@= ", "a parameter cannot have a default"),
          new Form(" function (NAME )?\\([^()]*\\) @", FUNCTION),
          new Form(" \\] @= ", "a list never changes: replaceAt(xs, i, x) gives a new one"),
          new Form(" \\. NAME @= ", "a record never changes, and a name cannot hold a dot"),
          new Form(" \\{ NAME = [^{}]*@, ", "write a record as {a: 1, b: 2}"),
          new Form(
              " [(,] NAME @= ",
              "arguments have no names and go by position; a record is {a: 1, b: 2}"),
          new Form(" \\[ [^\\[\\]()]*@, ", "write m[i][j] for an item of a matrix"),
          new Form(" @: ", RANGE));

  private static final Map<String, String> NAMES = new HashMap<>();

  static {
    know("for while sapply lapply vapply apply forEach", LOOP);
    know("in", MEMBER);
    know("return", RETURN);
    know("c array Array", "write a list as [1, 2, 3], and join two with append(xs, ys)");
    know("list", "write a list as [1, 2, 3], and a record as {a: 1, b: 2}");
    know("TRUE True T", "write true");
    know("FALSE False F", "write false");
    know("Inf Infinity", "write inf");
    know("NULL null None undefined NA", "write () for no value");
    know("ifelse switch", BRANCH);
    know("seq seq_len seq_along", RANGE);
    know("rep replicate", "write repeat(n, function() { ... })");
    know("Reduce reduce", "write fold(function(soFar, x) { ... }, first, xs)");
    know("Math", "write log(x) for Math.log(x), and likewise exp, sqrt and the rest");
    know("console cat display", "write print(x)");
    know("stop throw", "write error(message)");
    know("paste paste0", "join strings with append(a, b), and make one with toString(x)");
    know("nchar len nrow", "write length(x)");
    know("rev", "write reverse(xs)");
    know("ceiling", "write ceil(x)");
    know("factor", "write weight(w)");
    know("condition", "write: if !ok then weight(-inf)");
    know("gaussian Gaussian", "write normal(mean, sd)");
    know("library require source", "write import \"file.ppl\"");
    distribution("norm", "normal(mean, sd)");
    distribution("exp", "exponential(rate)");
    distribution("gamma", "gamma(shape, scale)");
    distribution("unif", "uniform(a, b)");
    distribution("beta", "beta(a, b)");
    distribution("lnorm", "lognormal(mu, sigma)");
    distribution("t", "studentT(df, loc, scale)");
    distribution("binom", "binomial(n, p)");
    distribution("pois", "poisson(rate)");
    distribution("geom", "geometric(p)");
    distribution("nbinom", "negativeBinomial(r, p)");
    distribution("cauchy", "cauchy(loc, scale)");
    distribution("weibull", "weibull(shape, scale)");
    distribution("chisq", "chiSquared(df)");
    distribution("multinom", "multinomial(n, ps)");
    distribution("mvnorm", "multivariateNormal(mean, covariance)");
  }

  private ForeignSyntaxHints() {}

  private static void know(String names, String hint) {
    for (String name : names.split(" ", -1)) {
      NAMES.put(name, hint);
    }
  }

  private static void distribution(String inR, String here) {
    know("r" + inR, "write sample(" + here + ") for one draw");
    know("d" + inR, "write logpdf(" + here + ", x) for a log density");
  }

  /** A name such as {@code c} or {@code factor} is only taken for a function if it is called. */
  static String aboutName(String name, boolean called) {
    String hint = NAMES.get(name);
    boolean telling =
        called
            || Character.isUpperCase(name.charAt(0))
            || Set.of("null", "undefined", "console", "return", "in").contains(name);
    return hint != null && telling ? "; " + hint : "";
  }

  static String aboutCharacter(char c) {
    return switch (c) {
      case '^' -> "; " + POWER;
      case '#' -> "; a comment starts with //";
      case '$' -> "; write r.name for a record's field";
      case '&', '|' -> "; " + LOGIC;
      case '?' -> "; " + BRANCH;
      case '\\' -> "; " + FUNCTION;
      case '`' -> "; write a string in \"quotes\", and an odd field as r.\"body mass\"";
      default -> "";
    };
  }

  /** For a syntax error at the token of that index. */
  static String aboutSyntax(List<Token> tokens, int fault) {
    int first = Math.max(0, fault - 1);
    while (first > 0 && !tokens.get(first).startsLine() && fault - first < REACH) {
      first--;
    }
    StringBuilder line = new StringBuilder(" ");
    for (int i = first;
        i < Math.min(tokens.size(), fault + REACH) && (i <= fault || !tokens.get(i).startsLine());
        i++) {
      Token token = tokens.get(i);
      line.append(i == fault ? "@" : "")
          .append(token.kind() == Token.Kind.STRING ? "''" : token.text())
          .append(' ');
    }
    return FORMS.stream()
        .filter(form -> form.pattern.matcher(line).find())
        .findFirst()
        .map(form -> "; " + form.hint)
        .orElse("");
  }
}
