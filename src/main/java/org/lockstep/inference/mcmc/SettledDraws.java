package org.lockstep.inference.mcmc;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.lockstep.inference.metropolis.Execution;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.Values;
import org.lockstep.support.Position;

/** Finds the discrete draws that keep one value in nearly all the states of a chain. */
final class SettledDraws {
  private static final double NEARLY_ALL = 0.98;
  private static final int MOST_WATCHED = 2000;

  /**
   * Boyer and Moore's vote. A value with the share p of the states ends with a lead of 2p - 1 or
   * more.
   */
  private static final class Vote {
    final int site;
    Value leader;
    int lead;

    Vote(int site, Value leader) {
      this.site = site;
      this.leader = leader;
    }
  }

  private final List<Vote> votes = new ArrayList<>();
  private int states;
  private int next;

  void add(Execution state) {
    if (states++ > 0 && votes.isEmpty()) {
      return;
    }
    next = 0;
    state.forEachDiscrete(
        (site, value) -> {
          if (next == votes.size() && next < MOST_WATCHED) {
            votes.add(new Vote(site, value));
          }
          if (next < votes.size()) {
            Vote vote = votes.get(next++);
            vote.leader = vote.lead == 0 ? value : vote.leader;
            vote.lead += vote.leader.equals(value) ? 1 : -1;
          }
        });
  }

  /** As {@link ChainTrace#settled}. */
  Map<String, String> values(IntFunction<Position> positions) {
    Map<String, String> values = new LinkedHashMap<>();
    for (int i = 0; i < votes.size(); i++) {
      Vote vote = votes.get(i);
      if (vote.lead >= (2 * NEARLY_ALL - 1) * states) {
        values.put(i + " " + positions.apply(vote.site), Values.show(vote.leader));
      }
    }
    return values;
  }
}
