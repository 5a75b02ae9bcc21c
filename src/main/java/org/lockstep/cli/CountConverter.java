package org.lockstep.cli;

import org.lockstep.language.data.Scalars;
import picocli.CommandLine;

/** Reads a positive whole number, also written as {@code 1e5} or {@code 100_000}. */
final class CountConverter implements CommandLine.ITypeConverter<Integer> {
  private static final int MOST = 1_000_000_000;

  @Override
  public Integer convert(String text) {
    String plain = text.replace("_", "");
    double count =
        Scalars.isNumber(plain) && !plain.matches(".*\\.\\d{3}") ? Double.parseDouble(plain) : 0;
    if (count < 1 || count > MOST || count != Math.rint(count)) {
      throw new CommandLine.TypeConversionException(
          "'" + text + "' is not a whole number from 1 to " + MOST);
    }
    return (int) count;
  }
}
