package org.lockstep.study.store;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.function.BiConsumer;
import org.lockstep.support.Position;
import org.lockstep.support.Problem;
import org.lockstep.support.Source;
import org.lockstep.support.TextFiles;

/**
 * A file that grows by whole lines. A last line with no line break was torn, and does not count.
 */
final class Journal {
  private Journal() {}

  /** Gives each complete line that is not blank, with its position. */
  static void read(Path file, BiConsumer<String, Position> each) {
    if (!Files.exists(file)) {
      return;
    }
    try {
      byte[] bytes = Files.readAllBytes(file);
      Source source =
          TextFiles.decode(file.toString(), Arrays.copyOf(bytes, completeLength(bytes)));
      int start = 0;
      for (String line : source.text().lines().toList()) {
        if (!line.isBlank()) {
          each.accept(line, source.at(start));
        }
        start += line.length() + 1;
      }
    } catch (IOException e) {
      throw Problem.input("cannot read " + file + ": " + e.getMessage());
    }
  }

  /** Cuts off a torn last line, and starts an empty file with its header. */
  static void prepare(Path file, String header) {
    try (RandomAccessFile open = new RandomAccessFile(file.toFile(), "rw")) {
      open.setLength(completeLength(Files.readAllBytes(file)));
      if (open.length() == 0) {
        append(file, header);
      }
    } catch (IOException e) {
      throw TextFiles.cannotWrite(file, e);
    }
  }

  static void append(Path file, String line) {
    try {
      Files.writeString(file, line, StandardOpenOption.APPEND, StandardOpenOption.DSYNC);
    } catch (IOException e) {
      throw TextFiles.cannotWrite(file, e);
    }
  }

  private static int completeLength(byte[] bytes) {
    int length = bytes.length;
    while (length > 0 && bytes[length - 1] != '\n') {
      length--;
    }
    return length;
  }
}
