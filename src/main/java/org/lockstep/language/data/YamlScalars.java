package org.lockstep.language.data;

import java.math.BigInteger;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.lockstep.language.value.Value;
import org.lockstep.support.Position;
import org.lockstep.support.Problem;

/**
 * The words that YAML takes for Booleans and numbers but people may not: {@code NO} is a country
 * and {@code 0_10} a sample. They are text, except to a setting that cannot be text.
 */
final class YamlScalars {
  private static final Pattern THOUSANDS =
      Pattern.compile("[-+]?[1-9]\\d{0,2}(_\\d{3})+(\\.\\d*)?");
  private static final Pattern BASED = Pattern.compile("0x(\\p{XDigit}+)|0b([01]+)");

  private YamlScalars() {}

  /** The value of a word without quotes that YAML would not leave as text. */
  static Value value(String word, Position at) {
    if (word.matches("[-+]?0\\d+")) {
      throw Problem.input(
          at, "YAML reads a leading zero as octal; leave it out, or put text in quotes");
    }
    boolean plain = !THOUSANDS.matcher(word).matches() && !word.matches("(?i)[-+]?\\.inf");
    return Scalars.read(plain ? word : word.replaceAll("_|\\.(?=[iI])", ""));
  }

  static Optional<Boolean> asSwitch(String word) {
    return word.matches("(?i)yes|on|no|off")
        ? Optional.of(word.matches("(?i)yes|on"))
        : Optional.empty();
  }

  static Optional<Double> asNumber(String word) {
    String digits = word.replace("_", "");
    Matcher based = BASED.matcher(digits);
    if (based.matches()) {
      return Optional.of(
          new BigInteger(digits.substring(2), based.group(1) != null ? 16 : 2).doubleValue());
    }
    return word.contains("_") && Scalars.isNumber(digits) && !digits.matches("[-+]?0\\d.*")
        ? Optional.of(Double.parseDouble(digits))
        : Optional.empty();
  }
}
