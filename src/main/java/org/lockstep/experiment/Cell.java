package org.lockstep.experiment;

import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import org.lockstep.analysis.Analysis;
import org.lockstep.distribution.RandomStream;
import org.lockstep.inference.Method;

/**
 * One combination of a config's choices.
 *
 * @param inputs the data files and parameters, as {@code name=value} in the order of their names
 * @param reference the exact log evidence, or NaN
 */
record Cell(
    String model,
    String inputs,
    Method method,
    Analysis analysis,
    int particles,
    double reference) {
  /** Names the cell in stored results. Nothing but the cell's own choices goes into it. */
  String id() {
    return "c"
        + hash(String.join(
                "\n",
                model,
                inputs,
                method.toString(),
                analysis.toString(),
                Integer.toString(particles)))
            .substring(0, 15);
  }

  /** At most 15 digits, so that it survives a spreadsheet. */
  long seed(long experimentSeed, int replicate) {
    return RandomStream.derive(
            RandomStream.derive(Long.parseLong(id().substring(1), 16), experimentSeed), replicate)
        >>> 15;
  }

  /** What is being estimated. Cells that share it share a figure. */
  String subject() {
    return inputs.isEmpty() ? model : model + " (" + inputs + ")";
  }

  static String hash(String text) {
    try {
      return HexFormat.of()
          .formatHex(
              java.security.MessageDigest.getInstance("SHA-256")
                  .digest(text.getBytes(StandardCharsets.UTF_8)));
    } catch (java.security.NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }
}
