package org.lockstep.support;

/** A place in a source. Lines and columns count from 1, columns in code points. */
public record Position(Source source, int offset) {
  /** Tree files are often one very long line, so an excerpt shows only this much on each side. */
  private static final int EXCERPT_REACH = 70;

  public int line() {
    String text = source.text();
    int line = 1;
    for (int i = text.indexOf('\n'); i >= 0 && i < offset; i = text.indexOf('\n', i + 1)) {
      line++;
    }
    return line;
  }

  public int column() {
    return source.text().codePointCount(lineStart(), offset) + 1;
  }

  /** Two lines: the source around this place, and a caret under it. */
  public String excerpt() {
    int start = Math.max(lineStart(), offset - EXCERPT_REACH);
    int end = Math.min(source.lineEnd(offset), offset + EXCERPT_REACH);
    String before = (start > lineStart() ? "..." : "") + printable(start, offset);
    String after = printable(offset, end) + (end < source.lineEnd(offset) ? "..." : "");
    return "  "
        + before
        + after
        + "\n  "
        + " ".repeat(before.codePointCount(0, before.length()))
        + "^";
  }

  /** The source around this place, on one line. */
  String words() {
    return excerpt().lines().findFirst().orElse("").strip();
  }

  private String printable(int start, int end) {
    return source.text().substring(start, end).replaceAll("\\p{Cc}", " ");
  }

  private int lineStart() {
    return source.text().lastIndexOf('\n', offset - 1) + 1;
  }

  @Override
  public String toString() {
    return source.name() + ":" + brief();
  }

  /** The line and column, and the file too unless it is the one in hand. */
  public String within(Source current) {
    return source.equals(current) ? brief() : toString();
  }

  public String brief() {
    return line() + ":" + column();
  }
}
