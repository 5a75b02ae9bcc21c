package org.lockstep.source;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;

/** The one place where users' files are decoded and where file errors are put into words. */
public final class TextFiles {
  private TextFiles() {}

  public static Source read(Path path) {
    try {
      return decode(path.toString(), Files.readAllBytes(path));
    } catch (IOException e) {
      throw Problem.input("cannot read " + path + ": " + reason(e));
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

  /**
   * Reads UTF-8 or UTF-16, with or without a byte-order mark, and other bytes as Windows Latin-1.
   */
  public static Source decode(String name, byte[] bytes) {
    String text = text(name, bytes);
    Source source = new Source(name, text.startsWith("\uFEFF") ? text.substring(1) : text);
    int nul = source.text().indexOf('\0');
    if (nul >= 0) {
      throw Problem.input(source.at(nul), "this is not a text file; save it as UTF-8 text");
    }
    return source;
  }

  private static String text(String name, byte[] bytes) {
    if (bytes.length >= 2) {
      if ((bytes[0] == -1 && bytes[1] == -2) || (bytes[0] != 0 && bytes[1] == 0)) {
        return new String(bytes, StandardCharsets.UTF_16LE);
      } else if ((bytes[0] == -2 && bytes[1] == -1) || (bytes[0] == 0 && bytes[1] != 0)) {
        return new String(bytes, StandardCharsets.UTF_16BE);
      }
    }
    ByteBuffer in = ByteBuffer.wrap(bytes);
    CharBuffer out = CharBuffer.allocate(bytes.length);
    CharsetDecoder utf8 = StandardCharsets.UTF_8.newDecoder();
    while (utf8.decode(in, out, true).isError()) {
      if (isInForeignWord(bytes, in.position())) {
        String before = out.flip().toString();
        throw Problem.input(
            new Source(name, before).at(before.length()),
            "the text from here is neither UTF-8 nor Latin-1; save the file as UTF-8");
      }
      out.put(new String(new byte[] {in.get()}, Charset.forName("windows-1252")));
    }
    return out.flip().toString();
  }

  /**
   * Western languages do not have four accented letters in a row, as other code pages' words do.
   */
  private static boolean isInForeignWord(byte[] bytes, int at) {
    return at + 4 <= bytes.length && IntStream.range(at, at + 4).allMatch(i -> bytes[i] < 0);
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
    return String.valueOf(file.getFileName()).replaceFirst("(?<=.)\\.[^.]*$", "");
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
