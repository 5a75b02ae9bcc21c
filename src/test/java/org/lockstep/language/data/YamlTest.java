package org.lockstep.language.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lockstep.support.Source;

class YamlTest {
  private static Document setting(String text) {
    return Document.config(new Source("c.yaml", "a: " + text.replace('¶', '\n'))).get("a");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "NO",
        "no",
        "Yes",
        "on",
        "OFF",
        "n",
        "0_10",
        "2019_01",
        "1_2.5",
        "0x1F",
        "0b11",
        "1:30",
        "2020-01-02",
        "-2.5",
        "1e3",
        "True",
        "false"
      })
  void aWordMeansWhatItDoesAsAParameter(String word) {
    assertThat(setting(word).value()).isEqualTo(Scalars.parameter(word));
  }

  @Test
  void settingsKeepYamlsSpellings() {
    assertThat(setting("yes").bool()).isTrue();
    assertThat(setting("Off").bool()).isFalse();
    assertThat(setting("10_000").value()).hasToString("10000");
    assertThat(setting("2024_01").count()).isEqualTo(202_401);
    assertThat(setting("0x1F").count()).isEqualTo(31);
    assertThat(setting("-.inf").number()).isEqualTo(Double.NEGATIVE_INFINITY);
    assertThatThrownBy(() -> setting("0_10").count()).hasMessageContaining("a whole number");
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '`',
      textBlock =
          """
          `¶\tb: 1` => indent with spaces
          [1, 2¶b: 3 => expected ',' or ']'
          "x¶b: 3 => a quote before this is never closed
          b: c => a colon is out of place
          ¶  - 1¶ b: 2 => does not line up
          @x => needs quotes
          "C:\\data" => write a backslash twice
          010 => leading zero
          """)
  void errorsAreInPlainWords(String text, String message) {
    assertThatThrownBy(() -> setting(text))
        .hasMessageStartingWith("c.yaml:")
        .hasMessageContaining(message);
  }
}
