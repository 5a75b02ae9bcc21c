package org.lockstep.data;

import java.util.regex.Pattern;
import org.lockstep.source.Problem;
import org.lockstep.value.Value;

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
      throw Problem.input("'" + text + "' has a decimal comma; write " + text.replace(',', '.'));
    }
    boolean quoted = text.length() >= 2 && text.startsWith("\"") && text.endsWith("\"");
    return quoted ? new Value.Str(text.substring(1, text.length() - 1)) : read(text);
  }
}
