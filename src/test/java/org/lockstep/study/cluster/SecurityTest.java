package org.lockstep.study.cluster;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The rules alone: nothing here opens a socket. */
class SecurityTest {
  @Test
  void onlyLoopbackIsAllowedWithoutAChoice() {
    Endpoint outside = Endpoint.parse("192.0.2.1:25520");
    Security none = new Security(null, null, false);
    assertThatThrownBy(() -> none.check(outside)).hasMessageContainingAll("--tls", "--insecure");
    assertThatCode(
            () -> {
              Stream.of("25520", "127.0.0.1:1", "[::1]:1")
                  .map(Endpoint::parse)
                  .forEach(none::check);
              new Security(null, null, true).check(outside);
              new Security(Path.of("keys.p12"), null, false).check(outside);
            })
        .doesNotThrowAnyException();
  }

  @ParameterizedTest
  @CsvSource({"0.0.0.0:1, every address", "127.0.0.1, HOST:PORT", "127.0.0.1:70000, HOST:PORT"})
  void refusesAddresses(String text, String message) {
    assertThatThrownBy(() -> Endpoint.parse(text)).hasMessageContaining(message);
  }
}
