package org.lockstep.study.cluster;

import java.util.Arrays;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.receptionist.ServiceKey;
import org.lockstep.language.distribution.RandomStream;
import org.lockstep.study.experiment.RunMaker;

/**
 * What workers ask, and what they are told. Messages can be lost, so a worker repeats a request
 * until it is answered, and every request is safe to repeat.
 */
@SuppressWarnings("ArrayRecordComponent") // Messages are never compared.
final class Protocol {
  static final ServiceKey<Request> FOREMAN = ServiceKey.create(Request.class, "foreman");

  /** Well below the 256 KiB at which Pekko drops a frame. */
  static final int PIECE = 100_000;

  private Protocol() {}

  /** Travels as Jackson CBOR. */
  public interface Message {}

  /** Anything that the dispatcher hears. */
  interface Command {}

  sealed interface Request extends Message, Command {
    String worker();

    ActorRef<Reply> replyTo();
  }

  /** The first request, and then the heartbeat. Every release must keep it and {@link Refused}. */
  record Hello(String worker, ActorRef<Reply> replyTo, String version, long arithmetic)
      implements Request {}

  record Fetch(String worker, ActorRef<Reply> replyTo, int offset) implements Request {}

  /** Asks for a run. A worker makes one at a time in each of its lanes. Its heap is in MB. */
  record Pull(String worker, ActorRef<Reply> replyTo, int lane, long heap) implements Request {}

  /** Why a worker dropped its runs. */
  enum Cause {
    /** It was told to end, by a user or a scheduler. */
    STOPPED,
    /** It heard nothing from the dispatcher, or was given up for lost. */
    CUT_OFF,
    /** It joins anew, since the error may have broken its node, and goes on with other runs. */
    OUT_OF_MEMORY,
    /** It ends, with an error. */
    FAILED
  }

  /** {@code worker} is its name at the time, since it may have had to join anew to tell of it. */
  record Setback(String worker, Cause cause, String reason, long heap) {}

  record Report(String worker, ActorRef<Reply> replyTo, Setback setback) implements Request {}

  record Deliver(String worker, ActorRef<Reply> replyTo, int lane, RunMaker.Id run, Piece piece)
      implements Request {}

  sealed interface Reply extends Message {}

  /** Names the bundle, so that a worker which has it does not fetch it again. */
  record Welcome(String bundle) implements Reply {}

  record Refused(String reason) implements Reply {}

  record Piece(int offset, int total, byte[] bytes) implements Reply {
    static Piece of(byte[] whole, int offset) {
      return new Piece(
          offset,
          whole.length,
          Arrays.copyOfRange(whole, offset, Math.min(whole.length, offset + PIECE)));
    }
  }

  record Assigned(RunMaker.Id run) implements Reply {}

  /** There is no run to give just now. */
  record Wait() implements Reply {}

  record Received() implements Reply {}

  /** The worker was given up for lost, and must join as a new one. */
  record Dismissed() implements Reply {}

  record Finished() implements Reply {}

  /**
   * A digest of this JVM's floating-point functions, which may differ between kinds of processor.
   */
  static long arithmetic() {
    RandomStream random = new RandomStream(1);
    long digest = 0;
    for (int i = 0; i < 10_000; i++) {
      double x = 20 * random.nextDouble();
      for (double y :
          new double[] {
            Math.exp(-x), Math.log(x), Math.pow(x, 1.7), Math.log1p(x), Math.expm1(x)
          }) {
        digest = RandomStream.derive(digest, Double.doubleToLongBits(y));
      }
    }
    return digest;
  }
}
