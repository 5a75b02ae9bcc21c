package org.lockstep.support;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.regex.Pattern;

/** Names the files that are not plain text, by their first bytes. */
final class BinaryFormats {
  private static final String UNPACK = "; unpack it first, as only gzip is read directly";
  private static final String EXPORT = "; export its data as CSV, JSON, Newick or FASTA";

  private record Format(String opening, String description) {}

  private static final List<Format> FORMATS =
      List.of(
          new Format(
              "PK\\x03\\x04.*(Content_Types|_rels/|xl/|docProps|opendocument)",
              "an Excel workbook or other office document" + EXPORT),
          new Format("\\xd0\\xcf\\x11\\xe0", "an Excel workbook or Word document" + EXPORT),
          new Format("PK\\x03\\x04", "a zip archive" + UNPACK),
          new Format("BZh[1-9]1AY", "a bzip2 file" + UNPACK),
          new Format("\\xfd7zXZ", "an xz file" + UNPACK),
          new Format("\\x28\\xb5\\x2f\\xfd", "a Zstandard file" + UNPACK),
          new Format("7z\\xbc\\xaf", "a 7-Zip archive" + UNPACK),
          new Format("Rar!\\x1a", "a RAR archive" + UNPACK),
          new Format(".{256}\\x00ustar", "a tar archive; unpack it first"),
          new Format("\\x1f\\x8b", "packed with gzip twice; unpack it first"),
          new Format("RD[XA][23]\\n|X\\n\\x00\\x00", "an R data file (RDS or RData)" + EXPORT),
          new Format("\\x89HDF", "an HDF5 file" + EXPORT),
          new Format("PAR1\\x15", "a Parquet file" + EXPORT),
          new Format("SQLite format 3\\x00", "an SQLite database" + EXPORT),
          new Format("%PDF-", "a PDF document, not plain text"),
          new Format("\\{\\\\rtf", "a rich text (RTF) document; save it as plain text"),
          new Format("\\x89PNG|\\xff\\xd8\\xff", "an image (PNG or JPEG), not plain text"));

  private BinaryFormats() {}

  static void refuse(String name, byte[] head) {
    String bytes = new String(head, StandardCharsets.ISO_8859_1);
    for (Format format : FORMATS) {
      if (Pattern.compile(format.opening, Pattern.DOTALL).matcher(bytes).lookingAt()) {
        throw Problem.input("cannot read " + name + ": it is " + format.description);
      }
    }
  }
}
