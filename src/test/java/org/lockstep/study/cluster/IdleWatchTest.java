package org.lockstep.study.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class IdleWatchTest {
  private final List<String> said = new ArrayList<>();
  private final IdleWatch idleWatch =
      new IdleWatch(
          Duration.ofSeconds(60),
          Duration.ofSeconds(200),
          new Security(null, null, false),
          said::add);

  private Optional<String> after(int seconds, Optional<String> obstacle) {
    return idleWatch.check(
        new Dispatcher.Idle(Duration.ofSeconds(seconds), "0 workers are here", obstacle));
  }

  @Test
  void aHeadWithoutWorkersSaysSoEachMinuteUntilItsLimit() {
    for (int seconds = 1; seconds < 200; seconds++) {
      assertThat(after(seconds, Optional.empty())).isEmpty();
    }
    assertThat(said).hasSize(3).allMatch(line -> line.contains("0 workers"));
    assertThat(after(200, Optional.empty()).orElseThrow()).contains("--wait");
  }

  @Test
  void aBlamedRunHasAMinuteToBeExcused() {
    assertThat(after(59, Optional.of("deadly"))).isEmpty();
    assertThat(after(60, Optional.of("deadly"))).contains("deadly");
  }
}
