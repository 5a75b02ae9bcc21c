package org.lockstep.study.cluster;

import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** While no run is being made, says so now and then, and decides when the head gives up. */
final class IdleWatch {
  private final Duration patience;
  private final @Nullable Duration limit;
  private final Security security;
  private final Consumer<String> say;
  private Duration last = Duration.ZERO;

  /**
   * @param patience the time between reminders, and how long an obstacle may take to go away
   * @param limit how long to wait for workers; without end if null
   */
  IdleWatch(Duration patience, @Nullable Duration limit, Security security, Consumer<String> say) {
    this.patience = patience;
    this.limit = limit;
    this.security = security;
    this.say = say;
  }

  /** Returns the reason to give up, if there is one. */
  Optional<String> check(Dispatcher.Idle idle) {
    Duration lasted = idle.lasted();
    String state = "no run has been made for " + lasted.toSeconds() + " s: " + idle.state();
    if (limit != null && lasted.compareTo(limit) >= 0) {
      return idle.obstacle()
          .or(security::lapse)
          .or(() -> Optional.of(state + ". That is the limit of --wait"));
    } else if (idle.obstacle().isPresent() && lasted.compareTo(patience) >= 0) {
      return idle.obstacle();
    } else if (lasted.dividedBy(patience) > last.dividedBy(patience)) {
      // No worker can join once the certificate has expired.
      Optional<String> lapse = security.lapse();
      if (lapse.isPresent()) {
        return lapse;
      }
      say.accept(state + ". Still waiting for workers");
    }
    last = lasted;
    return Optional.empty();
  }
}
