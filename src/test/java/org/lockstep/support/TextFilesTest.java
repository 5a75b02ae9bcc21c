package org.lockstep.support;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TextFilesTest {
  private static byte[] packed(String... parts) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    for (String part : parts) {
      try (OutputStream out = new GZIPOutputStream(bytes)) {
        out.write(part.getBytes(UTF_8));
      }
    }
    return bytes.toByteArray();
  }

  @Test
  void latinOneIsReadAndOtherCodePagesAreRefused() {
    byte[] mixed = {'a', (byte) 0xe7, (byte) 0xe3, 'o', ' ', (byte) 0xc3, (byte) 0xa9};
    assertThat(TextFiles.decode("t", mixed).text()).isEqualTo("ação é");
    assertThatThrownBy(
            () ->
                TextFiles.decode("t", "name\nЗимородок".getBytes(Charset.forName("windows-1251"))))
        .hasMessageStartingWith("t:2:1: the text from here");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void noLetterOrLineBreakIsCutBetweenPieces(String charset) {
    for (int shift = 1; shift <= 9; shift++) {
      String text = "x".repeat(shift) + "é🦜a\r\n".repeat(40_000);
      String read = TextFiles.decode("t", text.getBytes(Charset.forName(charset))).text();
      assertThat(read.equals(text.replace("\r", ""))).as("shifted by %d", shift).isTrue();
    }
  }

  @Test
  void aPackedFileReachesAWorkerAsItsText(@TempDir Path folder) throws IOException {
    Path file = Files.write(folder.resolve("birds.CSV.gz"), packed("é,b\r\n", "1,2\r\n"));
    Workspace disk = Workspace.onDisk();
    Source source = disk.read(file);
    assertThat(source.text()).isEqualTo("é,b\n1,2\n");
    assertThat(source.extension()).isEqualTo("csv");
    assertThat(TextFiles.stem(file)).isEqualTo("birds");
    assertThat(Workspace.copy(disk.directory(), disk.texts()).read(file)).isEqualTo(source);
  }

  @Test
  void aDamagedPackedFileIsRefused() throws IOException {
    byte[] whole = packed("(a:1,b:1);");
    assertThatThrownBy(() -> TextFiles.decode("t.gz", Arrays.copyOf(whole, whole.length - 9)))
        .hasMessageContaining("cut short or damaged");
  }

  @ParameterizedTest
  @ValueSource(strings = {"e", "é", "ł"})
  void aTextIsReadUpToTheLimitAndNoFurther(String letter) throws IOException {
    String text = letter + "\n" + "a".repeat(900_000);
    assertThat(
            Decoder.decode("t", new ByteArrayInputStream(packed(text)), 1_000_000)
                .text()
                .equals(text))
        .isTrue();
    assertThatThrownBy(
            () -> Decoder.decode("t", new ByteArrayInputStream(packed(text, text)), 1_000_000))
        .hasMessageContainingAll("too large", "1 MB when unpacked");
  }

  @ParameterizedTest
  @CsvSource({
    "PK\3\4..[Content_Types].xml, Excel",
    "PK\3\4..tree.nwk, zip",
    "BZh91AY&SY, bzip2",
    "%PDF-1.7, PDF",
    "{\\rtf1, RTF"
  })
  void otherKindsOfFileAreNamed(String opening, String name) {
    assertThatThrownBy(() -> TextFiles.decode("t", opening.getBytes(ISO_8859_1)))
        .hasMessageContaining(name);
  }
}
