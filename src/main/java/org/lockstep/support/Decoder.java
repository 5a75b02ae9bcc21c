package org.lockstep.support;

import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;

/**
 * Turns a file's bytes into text. It works in pieces, because a sample of trees can take a third of
 * the heap, and then there is no room for its bytes beside its text.
 */
final class Decoder {
  private static final int HEAD = 512;
  private static final int PIECE = 1 << 18;
  private static final int MEGABYTE = 1_000_000;
  private static final int MOST_UNPACKED = 1000 * MEGABYTE;
  private static final int MOST_TEXT = 2000 * MEGABYTE;

  private final String name;
  private final long room;
  private final List<String> pieces = new ArrayList<>();
  private long size;
  private boolean packed;

  private Decoder(String name, long room) {
    this.name = name;
    this.room = room;
  }

  static Source decode(String name, InputStream bytes) throws IOException {
    // The launcher's collector can give one object at most half of the heap.
    return decode(name, bytes, Runtime.getRuntime().maxMemory() / 2);
  }

  /** {@code room} is how many bytes of the heap the text may take. */
  static Source decode(String name, InputStream bytes, long room) throws IOException {
    Decoder decoder = new Decoder(name, room);
    decoder.unpack(new Peeking(bytes));
    return new Source(name, decoder.joined());
  }

  private void unpack(Peeking in) throws IOException {
    byte[] head = in.head();
    packed = head.length >= 2 && head[0] == 0x1f && head[1] == (byte) 0x8b;
    if (!packed) {
      read(in);
      return;
    }
    try (Peeking unpacked = new Peeking(new GZIPInputStream(in, 1 << 16))) {
      read(unpacked);
    } catch (EOFException | ZipException e) {
      throw Problem.input("cannot read " + name + ": this gzip file is cut short or damaged");
    }
  }

  private void read(Peeking in) throws IOException {
    byte[] head = in.head();
    BinaryFormats.refuse(name, head);
    Optional<Charset> wide = utf16(head);
    for (byte[] piece = piece(in, wide); piece.length > 0; piece = piece(in, wide)) {
      size += piece.length;
      checkSize();
      String text = wide.isPresent() ? new String(piece, wide.get()) : utf8OrLatin1(piece);
      int nul = text.indexOf('\0');
      if (nul >= 0) {
        throw problemAfter(
            text.substring(0, nul), "this is not a text file; save it as UTF-8 text");
      }
      add(text);
    }
  }

  private void add(String text) {
    boolean marked = pieces.isEmpty() && text.startsWith("\uFEFF");
    pieces.add(Source.plainLineBreaks(marked ? text.substring(1) : text));
  }

  private static Optional<Charset> utf16(byte[] head) {
    if (head.length < 2) {
      return Optional.empty();
    } else if ((head[0] == -1 && head[1] == -2) || (head[0] != 0 && head[1] == 0)) {
      return Optional.of(StandardCharsets.UTF_16LE);
    } else if ((head[0] == -2 && head[1] == -1) || (head[0] == 0 && head[1] != 0)) {
      return Optional.of(StandardCharsets.UTF_16BE);
    }
    return Optional.empty();
  }

  /** Ends after a plain ASCII character, so that no letter or line break is cut in two. */
  private static byte[] piece(InputStream in, Optional<Charset> wide) throws IOException {
    ByteArrayOutputStream piece = new ByteArrayOutputStream();
    piece.writeBytes(in.readNBytes(PIECE));
    Charset charset = wide.orElse(StandardCharsets.ISO_8859_1);
    String last;
    do {
      byte[] unit = in.readNBytes(wide.isPresent() ? 2 : 1);
      piece.writeBytes(unit);
      last = new String(unit, charset);
    } while (last.matches("[^\\n -~]") && piece.size() < 2 * PIECE);
    return piece.toByteArray();
  }

  private void checkSize() {
    long limit = Math.min(room, packed ? MOST_UNPACKED : MOST_TEXT);
    if (size > limit) {
      throw Problem.input(
          "cannot read %s: it is too large, with more than the limit of %s MB%s; thin it%s"
              .formatted(
                  name,
                  limit / MEGABYTE,
                  packed ? " when unpacked" : "",
                  limit == room ? ", or raise the heap, as in JAVA_OPTS=-Xmx8g" : ""));
    }
  }

  private String utf8OrLatin1(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    CharBuffer out = CharBuffer.allocate(bytes.length);
    CharsetDecoder utf8 = StandardCharsets.UTF_8.newDecoder();
    while (utf8.decode(in, out, true).isError()) {
      if (isInForeignWord(bytes, in.position())) {
        throw problemAfter(
            out.flip().toString(),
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

  private Problem problemAfter(String text, String detail) {
    add(text);
    String before = String.join("", pieces);
    return Problem.input(new Source(name, before).at(before.length()), detail);
  }

  /** Joining takes twice the text's size. A string read from a Latin-1 file takes it once. */
  private String joined() {
    if (size > room / 3) {
      try {
        return joinedOnDisk();
      } catch (IOException noDiskOrNotLatin1) {
        if (pieces.isEmpty()) {
          throw Problem.input("cannot read " + name + ": its temporary copy was lost");
        }
      }
    }
    return String.join("", pieces);
  }

  private String joinedOnDisk() throws IOException {
    Path scratch = Files.createTempFile("lockstep-", ".txt");
    try {
      try (Writer out = Files.newBufferedWriter(scratch, StandardCharsets.ISO_8859_1)) {
        for (String piece : pieces) {
          out.write(piece);
        }
      }
      pieces.clear();
      return Files.readString(scratch, StandardCharsets.ISO_8859_1);
    } finally {
      Files.delete(scratch);
    }
  }

  /** Shows the first bytes of a stream, which may be a pipe. */
  private static final class Peeking extends PushbackInputStream {
    Peeking(InputStream in) {
      super(in, HEAD);
    }

    byte[] head() throws IOException {
      byte[] head = readNBytes(HEAD);
      unread(head);
      return head;
    }

    /** A pipe cannot tell, and gzip would drop the later parts of a file if it heard of none. */
    @Override
    public int available() {
      return 1;
    }
  }
}
