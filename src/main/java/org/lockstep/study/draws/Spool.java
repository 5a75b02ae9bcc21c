package org.lockstep.study.draws;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import org.lockstep.support.TextFiles;

/** Lines that wait in a scratch file, because what comes before them is only known at the end. */
final class Spool implements AutoCloseable {
  /** Writes the real file from the scratch file. */
  interface Copier {
    void copy(java.io.BufferedReader from, Writer to) throws IOException;
  }

  private final Path scratch;
  private final Writer lines;

  Spool() {
    try {
      scratch = Files.createTempFile("lockstep", ".draws");
      scratch.toFile().deleteOnExit();
      lines = Files.newBufferedWriter(scratch);
    } catch (IOException e) {
      throw TextFiles.cannotWrite(Path.of(System.getProperty("java.io.tmpdir")), e);
    }
  }

  void write(String text) {
    try {
      lines.write(text);
    } catch (IOException e) {
      throw TextFiles.cannotWrite(scratch, e);
    }
  }

  void save(Path file, Copier copier) {
    try (java.io.BufferedReader from = Files.newBufferedReader(scratch);
        Writer to = Files.newBufferedWriter(file)) {
      lines.flush();
      copier.copy(from, to);
    } catch (IOException e) {
      throw TextFiles.cannotWrite(file, e);
    }
  }

  @Override
  public void close() {
    try {
      lines.close();
      Files.deleteIfExists(scratch);
    } catch (IOException e) {
      throw TextFiles.cannotWrite(scratch, e);
    }
  }
}
