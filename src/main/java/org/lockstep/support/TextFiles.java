package org.lockstep.support;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URISyntaxException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystemException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** The one place where users' files are decoded and where file errors are put into words. */
public final class TextFiles {
  private TextFiles() {}

  public static Source read(Path path) {
    try (InputStream bytes = Files.newInputStream(ClientFiles.locate(path))) {
      return Decoder.decode(path.toString(), bytes);
    } catch (IOException e) {
      throw Problem.input("cannot read " + path + ": " + reason(e));
    } catch (OutOfMemoryError e) {
      throw Problem.input(
          "cannot read " + path + ": it is too large; raise the heap, as in JAVA_OPTS=-Xmx8g");
    }
  }

  /** A text that ships inside the jar. */
  public static Optional<Source> resource(String path, String name) {
    try (InputStream stream = TextFiles.class.getResourceAsStream(path)) {
      return stream == null ? Optional.empty() : Optional.of(decode(name, stream.readAllBytes()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The names of the files in a folder inside the jar, in order. */
  public static List<String> resources(String folder) {
    try {
      Path home =
          Path.of(TextFiles.class.getProtectionDomain().getCodeSource().getLocation().toURI());
      try (FileSystem jar = Files.isDirectory(home) ? null : FileSystems.newFileSystem(home);
          Stream<Path> files =
              Files.list(jar == null ? home.resolve(folder) : jar.getPath(folder))) {
        return files.map(file -> String.valueOf(file.getFileName())).sorted().toList();
      }
    } catch (IOException | URISyntaxException e) {
      throw new IllegalStateException(e);
    }
  }

  /**
   * Reads UTF-8 or UTF-16, with or without a byte-order mark, and other bytes as Windows Latin-1.
   * They may be packed with gzip.
   */
  public static Source decode(String name, byte[] bytes) {
    try {
      return Decoder.decode(name, new ByteArrayInputStream(bytes));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Replaces a file in one step, so that a crash leaves the old content or the new. */
  public static void write(Path path, String text) {
    try {
      if (Files.exists(path)
          && !Files.isRegularFile(path, java.nio.file.LinkOption.NOFOLLOW_LINKS)) {
        Files.writeString(path, text); // A link, pipe or device must not be replaced.
        return;
      }
      Path partial = path.resolveSibling(path.getFileName() + ".partial");
      Files.writeString(partial, text);
      Files.move(
          partial, path, StandardCopyOption.ATOMIC_MOVE, StandardCopyOption.REPLACE_EXISTING);
    } catch (IOException e) {
      throw cannotWrite(path, e);
    }
  }

  /** A file's name without its extension. */
  public static String stem(Path file) {
    return String.valueOf(file.getFileName()).replaceFirst("(?<=.)\\.[^.]*(\\.gz)?$", "");
  }

  public static Problem cannotWrite(Path path, IOException e) {
    return Problem.run("cannot write " + path + ": " + reason(e));
  }

  private static String reason(IOException e) {
    if (e instanceof NoSuchFileException) {
      return "no such file or folder";
    } else if (e instanceof AccessDeniedException) {
      return "permission denied";
    } else if (e instanceof FileSystemException other) {
      return Objects.requireNonNullElse(other.getReason(), "a file is in the way");
    }
    return String.valueOf(e.getMessage());
  }
}
