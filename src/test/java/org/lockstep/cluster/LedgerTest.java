package org.lockstep.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.lockstep.experiment.Runs;

class LedgerTest {
  @Test
  void lostRepeatedAndLateMessagesCompleteEachRunOnce() {
    Runs.Id run = new Runs.Id(0, 1);
    Ledger ledger = new Ledger(List.of(run));
    Ledger.Lane frozen = new Ledger.Lane("a", 0);
    Ledger.Lane other = new Ledger.Lane("b", 0);
    byte[] result = new byte[Protocol.PIECE + 5];
    new Random(1).nextBytes(result);
    Protocol.Piece first = Protocol.Piece.of(result, 0);
    Protocol.Piece last = Protocol.Piece.of(result, Protocol.PIECE);

    assertThat(ledger.assign(frozen)).contains(run).isEqualTo(ledger.assign(frozen));
    assertThat(ledger.assign(other)).isEmpty();
    assertThat(ledger.deliver(frozen, run, first)).isEmpty();
    assertThat(ledger.release("a")).isEqualTo(1);
    assertThat(ledger.assign(other)).contains(run);
    assertThat(ledger.deliver(frozen, run, last)).isEmpty();
    assertThat(ledger.deliver(other, run, first)).isEmpty();
    assertThat(ledger.deliver(other, run, first)).isEmpty();
    assertThat(ledger.isDone()).isFalse();
    assertThat(ledger.deliver(other, run, last)).contains(result);
    assertThat(ledger.deliver(other, run, last)).isEmpty();
    assertThat(ledger.isDone()).isTrue();
  }
}
