package org.lockstep.language.data;

import java.util.Arrays;
import java.util.regex.Pattern;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.Values;
import org.lockstep.support.Problem;

/** Reads numbers and Booleans as people type them. */
public final class Scalars {
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");
  private static final Pattern INFINITY = Pattern.compile("(?i)[-+]?inf(inity)?");
  private static final Pattern WITH_COMMA = Pattern.compile("[-+]?\\d*,\\d+([eE][-+]?\\d+)?");

  private Scalars() {}

  public static boolean isNumber(String text) {
    return NUMBER.matcher(text).matches();
  }

  static boolean isNumberWithPointOrComma(String text) {
    return isNumber(text.replace(',', '.'));
  }

  static boolean hasDecimalComma(String text) {
    return WITH_COMMA.matcher(text).matches();
  }

  /** A number, a Boolean, or else the text itself. */
  static Value read(String text) {
    String plain = text.replace('\u2212', '-');
    if (isNumber(plain)) {
      return new Value.Num(Double.parseDouble(plain));
    } else if (INFINITY.matcher(plain).matches()) {
      return new Value.Num(
          plain.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY);
    } else if (text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false")) {
      return Value.Bool.of(text.equalsIgnoreCase("true"));
    }
    return new Value.Str(text);
  }

  /** The value of a {@code --param}. Double quotes around it make it a string. */
  public static Value parameter(String text) {
    if (hasDecimalComma(text)) {
      throw Problem.input(
          "'"
              + text
              + "' has a decimal comma"
              + (Values.hasThousands(text)
                  ? " or a thousands separator; write " + text.replace(",", "") + " or "
                  : "; write ")
              + text.replace(',', '.'));
    }
    boolean quoted = text.length() >= 2 && text.startsWith("\"") && text.endsWith("\"");
    return quoted ? new Value.Str(text.substring(1, text.length() - 1)) : read(text);
  }

  /** A share, written as {@code 0.98}, {@code 87/89} or {@code 98%}. */
  public static double share(String text) {
    String plain = text.strip();
    String[] parts = plain.replaceFirst("%$", "/100").split("/", -1);
    if (parts.length > 2 || !Arrays.stream(parts).map(String::strip).allMatch(Scalars::isNumber)) {
      throw Problem.input("expected a share such as 0.98, 87/89 or 98%, but found '" + text + "'");
    }
    // An exponent makes 97.7% the very number that 0.977 is, which dividing by 100 need not.
    return plain.matches("[\\d.]+ *%")
        ? Double.parseDouble(parts[0].strip() + "e-2")
        : Double.parseDouble(parts[0]) / (parts.length == 2 ? Double.parseDouble(parts[1]) : 1);
  }
}
