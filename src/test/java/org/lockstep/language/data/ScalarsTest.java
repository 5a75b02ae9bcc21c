package org.lockstep.language.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ScalarsTest {
  @Test
  void aShareIsANumberAFractionOrAPercentage() {
    assertThat(Scalars.share("0.5")).isEqualTo(0.5);
    assertThat(Scalars.share("87/89")).isEqualTo(87.0 / 89);
    assertThat(Scalars.share("57.7 %")).isEqualTo(0.577);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "%", "0,98", "1/2/3", "1/2%", "87/", "most"})
  void anythingElseIsNoShare(String text) {
    assertThatThrownBy(() -> Scalars.share(text)).hasMessageContaining("87/89 or 98%");
  }
}
