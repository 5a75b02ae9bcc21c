package org.lockstep.language.term;

import static org.lockstep.language.value.Values.number;

import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.numbers.gamma.LogGamma;
import org.lockstep.language.distribution.Distribution;
import org.lockstep.language.value.Curves;
import org.lockstep.language.value.Lists;
import org.lockstep.language.value.Matrices;
import org.lockstep.language.value.RecordValue;
import org.lockstep.language.value.Strings;
import org.lockstep.language.value.Tables;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.ValueException;
import org.lockstep.language.value.Values;
import org.lockstep.language.value.Work;

/**
 * The operators and first-order library functions. A new one needs only a line here, and a rule in
 * the analysis' {@code LibraryRules} if its result can hold a function or a distribution.
 */
@SuppressWarnings("ImmutableEnumChecker") // Operations hold only stateless lambdas.
public enum Builtin {
  ADD("+", new Binary((a, b) -> a + b)),
  SUBTRACT("-", new Binary((a, b) -> a - b)),
  MULTIPLY("*", new Binary((a, b) -> a * b)),
  DIVIDE("/", new Binary((a, b) -> a / b)),
  MODULO("%", new Binary(Builtin::modulo)),
  NEGATE("-", new Unary(a -> -a)),
  LESS("<", new Comparison((a, b) -> a < b)),
  AT_MOST("<=", new Comparison((a, b) -> a <= b)),
  GREATER(">", new Comparison((a, b) -> a > b)),
  AT_LEAST(">=", new Comparison((a, b) -> a >= b)),
  EQUAL("==", new OfTwo((w, a, b) -> Value.Bool.of(Values.equal(Work.FREE, a, b)))),
  NOT_EQUAL("!=", new OfTwo((w, a, b) -> Value.Bool.of(!Values.equal(Work.FREE, a, b)))),
  NOT("!", new OfOne((w, a) -> Value.Bool.of(!Values.bool(a)))),
  INDEX("[]", new OfTwo((w, xs, i) -> Lists.index(xs, i))),

  LOG("log", new Unary(Math::log)),
  EXP("exp", new Unary(Math::exp)),
  SQRT("sqrt", new Unary(Math::sqrt)),
  POW("pow", new Binary(Builtin::power)),
  ABS("abs", new Unary(Math::abs)),
  // A branch is quicker than Math.min and Math.max, which are left the ties and NaN.
  MIN("min", new Binary((a, b) -> a < b ? a : b < a ? b : Math.min(a, b))),
  MAX("max", new Binary((a, b) -> a > b ? a : b > a ? b : Math.max(a, b))),
  FLOOR("floor", new Unary(Math::floor)),
  LOG1P("log1p", new Unary(Math::log1p)),
  EXPM1("expm1", new Unary(Math::expm1)),
  LOGISTIC(
      "logistic", new Unary(x -> x < 0 ? Math.exp(x) / (1 + Math.exp(x)) : 1 / (1 + Math.exp(-x)))),
  LOGIT("logit", new Unary(p -> Math.log(p) - Math.log1p(-p))),
  LGAMMA("lgamma", new Unary(Builtin::logGamma)),
  ROUND("round", new Unary(Math::rint)),
  CEIL("ceil", new Unary(Math::ceil)),
  SIN("sin", new Unary(Math::sin)),
  COS("cos", new Unary(Math::cos)),

  LENGTH("length", new OfOne((w, xs) -> new Value.Num(Lists.length(xs)))),
  RANGE("range", new OfOne(Lists::range)),
  APPEND("append", new OfTwo(Lists::append)),
  SUM("sum", new OfOne((w, xs) -> Lists.sum(counted(w, xs)))),
  MEAN("mean", new OfOne((w, xs) -> Lists.mean(counted(w, xs)))),
  LOG_SUM_EXP("logSumExp", new OfOne((w, xs) -> Lists.logSumExp(counted(w, xs)))),
  SLICE("slice", new OfThree(Lists::slice)),
  REMOVE_AT("removeAt", new OfTwo(Lists::removeAt)),
  REPLACE_AT("replaceAt", new OfThree(Lists::replaceAt)),
  REVERSE("reverse", new OfOne(Lists::reverse)),
  SORT("sort", new OfOne((w, xs) -> Lists.sort(w, xs, xs))),
  INDEX_OF("indexOf", new OfTwo((w, xs, x) -> new Value.Num(Lists.indexOf(w, xs, x)))),
  LOOKUP("lookup", new OfThree(Tables::lookup)),
  WITH_DEFAULTS("withDefaults", new OfTwo((w, own, usual) -> RecordValue.withDefaults(own, usual))),
  TO_STRING("toString", new OfOne((w, x) -> new Value.Str(Strings.of(w, x)))),

  MAT_MUL("matMul", new OfTwo(Matrices::multiply)),
  TRANSPOSE("transpose", new OfOne(Matrices::transpose)),
  MAT_EXP("matExp", new OfOne(Matrices::exponential)),
  CHOLESKY("cholesky", new OfOne(Matrices::cholesky)),
  SOLVE("solve", new OfTwo(Matrices::solve)),

  LOGPDF("logpdf", new OfTwo((w, d, x) -> new Value.Num(Distribution.from(w, d).logpdf(x)))),
  ERROR("error", new OfOne(Builtin::error)),
  /** Gives its argument back. The machine does the printing. */
  PRINT("print", new OfOne((w, x) -> x)),

  /** {@code solve} with one argument. */
  INVERT("<invert>", new OfOne(Matrices::invert)),
  /** {@code slice} with two arguments. */
  SLICE_FROM(
      "<sliceFrom>",
      new OfTwo((w, xs, from) -> Lists.slice(w, xs, from, new Value.Num(Lists.length(xs))))),
  /** For {@code steps} and {@code curve}: the checked table, and its value at an age. */
  STEPS_TABLE("<stepsTable>", new OfTwo(Curves::stepsTable)),
  STEP_AT("<stepAt>", new OfTwo((w, table, age) -> Curves.step(table, age))),
  CURVE_TABLE("<curveTable>", new OfTwo(Curves::curveTable)),
  CURVE_AT("<curveAt>", new OfTwo((w, table, age) -> Curves.line(table, age))),
  /** For {@code sortBy}: a list in the order of a list of keys. */
  SORT_BY_KEYS("<sortByKeys>", new OfTwo(Lists::sort)),
  /** For library loops: an item of a list or string, and never a record's field. */
  ITEM("<item>", new OfTwo((w, xs, i) -> Lists.index(xs, i))),
  /** For library loops: its argument, checked to be a whole number that a list's length can be. */
  COUNT("<count>", new OfOne((w, n) -> new Value.Num(Lists.count(n)))),
  /** For library loops: the length of two lists, checked to be the same. */
  COMMON_LENGTH(
      "<commonLength>", new OfTwo((w, xs, ys) -> new Value.Num(Lists.commonLength(xs, ys)))),
  /** For library loops: a pile with one more item. The empty pile is {@code ()}. */
  PUSH("<push>", new OfTwo((w, pile, x) -> Lists.push(pile, x))),
  /** For library loops: the list of a pile's items, oldest first. */
  COLLECT("<collect>", new OfOne((w, pile) -> Lists.collect(pile)));

  /** What a builtin computes. Numeric forms are apart so that compiled code need not box. */
  public sealed interface Operation {}

  public record Unary(DoubleUnaryOperator function) implements Operation {}

  public record Binary(DoubleBinaryOperator function) implements Operation {}

  public record Comparison(NumberTest function) implements Operation {}

  public record OfOne(ValueFunction function) implements Operation {}

  public record OfTwo(ValueBiFunction function) implements Operation {}

  public record OfThree(ValueTriFunction function) implements Operation {}

  public interface NumberTest {
    boolean test(double a, double b);

    /** The same test of two numbers or two strings. */
    default boolean compare(Value a, Value b) {
      return (a instanceof Value.Str x && b instanceof Value.Str y)
          ? test(x.value().compareTo(y.value()), 0)
          : test(number(a), number(b));
    }
  }

  public interface ValueFunction {
    Value apply(Work work, Value a);
  }

  public interface ValueBiFunction {
    Value apply(Work work, Value a, Value b);
  }

  public interface ValueTriFunction {
    Value apply(Work work, Value a, Value b, Value c);
  }

  private final String symbol;
  private final Operation operation;

  Builtin(String symbol, Operation operation) {
    this.symbol = symbol;
    this.operation = operation;
  }

  public String symbol() {
    return symbol;
  }

  /** Whether programs call it by its {@link #symbol()} as a name. */
  public boolean isNamed() {
    return Character.isLetter(symbol.charAt(0));
  }

  public Operation operation() {
    return operation;
  }

  /** Whether its arguments are as a rule numbers, which compiled code need not box. */
  public boolean takesNumbers() {
    return operation instanceof Unary
        || operation instanceof Binary
        || operation instanceof Comparison;
  }

  public int arity() {
    return operation instanceof Unary || operation instanceof OfOne
        ? 1
        : operation instanceof OfThree ? 3 : 2;
  }

  public Value apply(Work work, Value... arguments) {
    Value a = arguments[0];
    if (operation instanceof Unary unary) {
      return new Value.Num(unary.function().applyAsDouble(number(a)));
    } else if (operation instanceof OfOne one) {
      return one.function().apply(work, a);
    }
    Value b = arguments[1];
    if (operation instanceof Binary binary) {
      return new Value.Num(binary.function().applyAsDouble(number(a), number(b)));
    } else if (operation instanceof Comparison comparison) {
      return Value.Bool.of(comparison.function().compare(a, b));
    } else if (operation instanceof OfThree three) {
      return three.function().apply(work, a, b, arguments[2]);
    }
    return ((OfTwo) operation).function().apply(work, a, b);
  }

  private static Value counted(Work work, Value xs) {
    work.count(Values.list(xs).size());
    return xs;
  }

  private static Value error(Work work, Value message) {
    throw new ValueException(Strings.line(message));
  }

  /** The remainder with the divisor's sign, as in R and Python. */
  private static double modulo(double a, double b) {
    double remainder = a % b;
    return remainder != 0 && (remainder < 0) != (b < 0) ? remainder + b : remainder;
  }

  /** As in R, where 1 to any power is 1, and a negative base needs a whole exponent. */
  private static double power(double base, double exponent) {
    if (base == 1) {
      return 1;
    }
    return base < 0 && (Double.isInfinite(exponent) || exponent != Math.rint(exponent))
        ? Double.NaN
        : Math.pow(base + 0.0, exponent); // Adding 0 takes the sign off -0.
  }

  /** The log of the gamma function's absolute value, as in C and R. */
  private static double logGamma(double x) {
    boolean pole = x <= 0 && x == Math.rint(x);
    return pole || x == Double.POSITIVE_INFINITY ? Double.POSITIVE_INFINITY : LogGamma.value(x);
  }
}
