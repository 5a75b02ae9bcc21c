package org.lockstep.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;

class HashTest {
  @Test
  void aLongTextHasTheHashOfItsBytes() throws NoSuchAlgorithmException {
    String text = "é" + "🦜".repeat(100_000);
    byte[] whole = MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8));
    assertThat(Hash.of(text)).isEqualTo(HexFormat.of().formatHex(whole));
  }
}
