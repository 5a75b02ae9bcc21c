package org.lockstep.inference.smc;

import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.lockstep.language.term.Builtin;
import org.lockstep.language.term.Program;
import org.lockstep.language.term.Term;
import org.lockstep.runtime.interpreter.Machine;
import org.lockstep.runtime.interpreter.PrintCall;
import org.lockstep.support.Problem;

/**
 * What one run prints. Of each round it keeps the first few particles that printed, by slot, so the
 * lines do not depend on the threads or the engine.
 */
public final class PrintLog {
  private static final int PARTICLES = 3;
  private static final int MOST_LINES = 200;

  private static final class Round {
    final NavigableMap<Integer, List<PrintCall>> bySlot = new TreeMap<>();
    int failedSlot = Integer.MAX_VALUE;
    List<PrintCall> lastWords = List.of();
  }

  private final List<String> ready = new ArrayList<>();
  private Round round = new Round();
  private int lines;
  private boolean claimed;

  private PrintLog() {}

  /** Null if the program never prints. */
  public static @Nullable PrintLog of(Program program) {
    boolean prints =
        program.body().descendants().stream()
            .anyMatch(
                term -> term instanceof Term.Primitive call && call.builtin() == Builtin.PRINT);
    return prints ? new PrintLog() : null;
  }

  /** True for the first run that asks, which is the one that prints. */
  public synchronized boolean claim() {
    boolean first = !claimed;
    claimed = true;
    return first;
  }

  /** The same rule, listening to the round that is open. */
  synchronized ParticleStep.Rule watch(ParticleStep.Rule rule) {
    Round watched = round;
    return (machine, from, slot) -> {
      try {
        ParticleStep move = rule.apply(machine, from, slot);
        // A particle that a guide killed never ran, so the machine holds another's lines.
        boolean ran = !move.next().isDead() || move.lastWeight() != Machine.END;
        if (ran && !machine.printed().isEmpty()) {
          keep(watched, slot, machine.printed());
        }
        return move;
      } catch (Problem problem) {
        fail(watched, slot, machine.printed());
        throw problem;
      }
    };
  }

  private synchronized void keep(Round in, int slot, List<PrintCall> printed) {
    in.bySlot.put(slot, printed);
    if (in.bySlot.size() > PARTICLES) {
      in.bySlot.pollLastEntry();
    }
  }

  private synchronized void fail(Round in, int slot, List<PrintCall> printed) {
    if (slot < in.failedSlot) {
      in.failedSlot = slot;
      in.lastWords = printed;
    }
  }

  /** Particles after one that failed may or may not have run, so they are left out. */
  synchronized void closeRound() {
    round
        .bySlot
        .headMap(round.failedSlot)
        .forEach((slot, printed) -> printed.forEach(call -> add(call, slot)));
    round.lastWords.forEach(call -> ready.add(line(call, round.failedSlot)));
    round = new Round();
  }

  private void add(PrintCall call, int slot) {
    if (lines <= MOST_LINES) {
      ready.add(
          lines++ < MOST_LINES
              ? line(call, slot)
              : "(the rest of what the model prints is left out)");
    }
  }

  private static String line(PrintCall call, int slot) {
    return call.position() + " (particle " + (slot + 1) + "): " + call.text();
  }

  /** Hands over the lines of the rounds that have ended since the last call. */
  public void drain(Consumer<String> to) {
    take().forEach(to);
  }

  private synchronized List<String> take() {
    List<String> taken = List.copyOf(ready);
    ready.clear();
    return taken;
  }

  /** After the run is over: ends the round in which it failed, if it did. */
  public synchronized void end() {
    if (round.failedSlot != Integer.MAX_VALUE) {
      closeRound();
    }
  }
}
