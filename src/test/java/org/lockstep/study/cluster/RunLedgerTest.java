package org.lockstep.study.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.lockstep.study.experiment.RunMaker;

class RunLedgerTest {
  private static final RunMaker.Id FIRST = new RunMaker.Id(0, 1);
  private static final RunMaker.Id SECOND = new RunMaker.Id(0, 2);
  private static final RunMaker.Id OTHER_CELL = new RunMaker.Id(1, 1);

  private final RunLedger three = new RunLedger(List.of(FIRST, SECOND, OTHER_CELL));

  /** What a worker gets when each of its lanes asks. */
  private List<RunMaker.Id> pull(String worker, int lanes, long heap) {
    return IntStream.range(0, lanes)
        .boxed()
        .flatMap(lane -> three.assign(new RunLedger.Lane(worker, lane), heap).stream())
        .toList();
  }

  @Test
  void aRunThatWasAloneOnTwoDeadWorkersStopsItsCellUntilOneIsExcused() {
    for (String worker : List.of("a", "b")) {
      assertThat(pull(worker, 1, 100)).containsExactly(FIRST);
      three.lose(worker);
    }
    assertThat(pull("c", 3, 100)).containsExactly(OTHER_CELL);
    assertThat(three.obstacle(100)).contains(new WorkerFailures.Deadly(FIRST, List.of("a", "b")));
    three.excuse("a");
    assertThat(three.obstacle(100)).isEmpty();
    assertThat(pull("d", 3, 100)).containsExactly(FIRST);
  }

  @Test
  void aRunIsAloneOnceItsNeighbourHasFinished() {
    assertThat(pull("a", 2, 100)).containsExactly(FIRST, SECOND);
    three.deliver(new RunLedger.Lane("a", 1), SECOND, Protocol.Piece.of(new byte[1], 0));
    three.lose("a");
    assertThat(pull("b", 2, 100)).containsExactly(FIRST);
    three.lose("b");
    assertThat(three.obstacle(100)).contains(new WorkerFailures.Deadly(FIRST, List.of("a", "b")));
  }

  @Test
  void runsThatDiedTogetherAreTriedApartAndNotYetBlamed() {
    assertThat(pull("a", 2, 100)).containsExactly(FIRST, SECOND);
    assertThat(pull("busy", 1, 100)).containsExactly(OTHER_CELL);
    three.lose("a");
    assertThat(pull("busy", 2, 100)).containsExactly(OTHER_CELL);
    assertThat(pull("b", 2, 100)).hasSize(1);
    three.lose("b");
    assertThat(three.obstacle(100)).isEmpty();
  }

  @Test
  void afterADeathACellGetsOneWorkerUntilARunOfItIsFinished() {
    assertThat(pull("a", 1, 100)).containsExactly(FIRST);
    three.lose("a");
    assertThat(pull("b", 1, 100)).containsExactly(FIRST);
    assertThat(pull("c", 2, 100)).containsExactly(OTHER_CELL);
    assertThat(pull("d", 1, 100)).isEmpty();
    three.deliver(new RunLedger.Lane("b", 0), FIRST, Protocol.Piece.of(new byte[1], 0));
    assertThat(pull("d", 1, 100)).containsExactly(SECOND);
  }

  @Test
  void aReplicateThatIsUnderWayIsItsCellsTrial() {
    assertThat(pull("a", 1, 100)).containsExactly(FIRST);
    assertThat(pull("b", 1, 100)).containsExactly(SECOND);
    three.lose("a");
    assertThat(pull("c", 1, 100)).containsExactly(OTHER_CELL);
    three.lose("b");
    assertThat(pull("d", 1, 100)).containsExactly(SECOND);
    assertThat(pull("e", 1, 100)).isEmpty();
  }

  @Test
  void stoppedAndCutOffWorkersLeaveNoSuspicion() {
    for (String worker : List.of("a", "b", "c")) {
      assertThat(pull(worker, 3, 100)).hasSize(3);
      three.lose(worker);
      three.excuse(worker);
    }
  }

  @Test
  void aCellThatFillsAHeapGoesOnlyToLargerOnes() {
    assertThat(pull("small", 1, 100)).containsExactly(FIRST);
    three.lose("small");
    three.ranOutOfMemory("small", 100, "full");
    assertThat(pull("small", 2, 100)).containsExactly(OTHER_CELL);
    assertThat(three.obstacle(100)).contains(new WorkerFailures.TooLarge(FIRST, 100, "full"));
    assertThat(three.obstacle(101)).isEmpty();
    assertThat(pull("large", 1, 101)).containsExactly(FIRST);
  }

  @Test
  void runsThatFillAHeapTogetherAreTriedApart() {
    assertThat(pull("a", 3, 100)).hasSize(3);
    three.lose("a");
    assertThat(three.ranOutOfMemory("a", 100, "full")).hasSize(3);
    assertThat(pull("b", 3, 100)).hasSize(1);
  }

  @Test
  void lostRepeatedAndLateMessagesCompleteEachRunOnce() {
    RunMaker.Id run = new RunMaker.Id(0, 1);
    RunLedger ledger = new RunLedger(List.of(run));
    RunLedger.Lane frozen = new RunLedger.Lane("a", 0);
    RunLedger.Lane other = new RunLedger.Lane("b", 0);
    byte[] result = new byte[Protocol.PIECE + 5];
    new Random(1).nextBytes(result);
    Protocol.Piece first = Protocol.Piece.of(result, 0);
    Protocol.Piece last = Protocol.Piece.of(result, Protocol.PIECE);

    assertThat(ledger.assign(frozen, 100)).contains(run).isEqualTo(ledger.assign(frozen, 100));
    assertThat(ledger.assign(other, 100)).isEmpty();
    assertThat(ledger.deliver(frozen, run, first)).isEmpty();
    assertThat(ledger.lose("a")).containsExactly(run);
    assertThat(ledger.assign(other, 100)).contains(run);
    assertThat(ledger.deliver(frozen, run, last)).isEmpty();
    assertThat(ledger.deliver(other, run, first)).isEmpty();
    assertThat(ledger.deliver(other, run, first)).isEmpty();
    assertThat(ledger.isDone()).isFalse();
    assertThat(ledger.deliver(other, run, last)).contains(result);
    assertThat(ledger.deliver(other, run, last)).isEmpty();
    assertThat(ledger.isDone()).isTrue();
  }
}
