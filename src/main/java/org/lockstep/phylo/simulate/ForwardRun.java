package org.lockstep.phylo.simulate;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.lockstep.language.distribution.RandomStream;
import org.lockstep.phylo.simulate.Diversification.State;

/**
 * One run of a model from the root to the present, of which the sampled lineages are kept.
 *
 * <p>The likelihood divides by the chance that both of the root's lineages are sampled, for each
 * value of the parameters. Given those values the two are independent, so each is run again, with
 * the same values, until it is.
 */
public final class ForwardRun {
  /** The most speciations on one line of descent, each of which waits in memory. */
  private static final int DEEPEST = 1_000_000;

  /** How it ended. */
  public enum End {
    TREE,
    /** More tips were sampled than the bounds allow. */
    TOO_LARGE,
    /** The events ran out first, so nothing is known of the tree. */
    TOO_LONG,
    /** A ClaDS factor left its range. The likelihood gives such a history no weight. */
    IMPOSSIBLE
  }

  /** {@code events} counts all lineages' events, also in the runs that left no descendant. */
  public record Bounds(int tips, long events) {}

  /** A lineage from its birth to its speciation, its death or the present. */
  private static final class Life {
    final double from;
    double to;
    State state;
    double births;
    double deaths;
    int shifts;
    boolean splits;
    int daughtersRun;
    @Nullable SimulatedNode left;

    Life(State state, double from) {
      this.state = state;
      this.from = from;
      to = from;
    }
  }

  private final Diversification model;
  private final double rho;
  private final Bounds bounds;
  private final RandomStream random;
  private End end = End.TREE;
  private @Nullable SimulatedNode tree;
  private int tips;
  private long events;

  private ForwardRun(Diversification model, double rho, Bounds bounds, RandomStream random) {
    this.model = model;
    this.rho = rho;
    this.bounds = bounds;
    this.random = random;
  }

  /** Takes one of the nine models' plain names, and a valid value for each of its parameters. */
  public static ForwardRun of(
      String model,
      Map<String, Double> parameters,
      double age,
      double rho,
      Bounds bounds,
      RandomStream random) {
    ForwardRun history =
        new ForwardRun(new Diversification(model, parameters, age), rho, bounds, random);
    SimulatedNode left = history.survivor(age);
    SimulatedNode right = history.survivor(age);
    if (left != null && right != null) {
      history.tree = new SimulatedNode(age, history.model.root, List.of(left, right));
      history.tree.nameTips();
    }
    return history;
  }

  public End end() {
    return end;
  }

  /** Empty unless it ended with a tree. */
  public Optional<SimulatedNode> tree() {
    return Optional.ofNullable(tree);
  }

  public long events() {
    return events;
  }

  private @Nullable SimulatedNode survivor(double age) {
    SimulatedNode side = null;
    while (side == null && end == End.TREE) {
      side = clade(age);
    }
    return side;
  }

  /** Runs one of the root's lineages, depth first. Null if it leaves no sampled descendant. */
  private @Nullable SimulatedNode clade(double age) {
    Deque<Life> line = new ArrayDeque<>();
    line.push(live(model.root, age));
    SimulatedNode below = null;
    while (!line.isEmpty() && end == End.TREE) {
      Life life = line.element();
      if (life.splits && life.daughtersRun < 2) {
        life.left = life.daughtersRun++ == 0 ? null : below;
        line.push(live(life.state, life.to));
        if (line.size() > DEEPEST) {
          end = End.TOO_LONG;
        }
      } else {
        below = life.splits ? join(life, below) : tip(life);
        if (below != null) {
          below.extend(life.from, life.births, life.deaths, life.shifts);
        }
        line.pop();
      }
    }
    return end == End.TREE ? below : null;
  }

  private static @Nullable SimulatedNode join(Life life, @Nullable SimulatedNode right) {
    if (life.left == null || right == null) {
      return life.left == null ? right : life.left;
    }
    return new SimulatedNode(life.to, life.state, List.of(life.left, right));
  }

  private @Nullable SimulatedNode tip(Life life) {
    if (life.to > 0 || random.nextDouble() >= rho) {
      return null;
    } else if (++tips > bounds.tips()) {
      end = End.TOO_LARGE;
    }
    return new SimulatedNode(0, life.state, List.of());
  }

  private Life live(State parent, double from) {
    Life life = new Life(model.daughter(parent, random), from);
    if (!life.state.isPossible()) {
      end = End.IMPOSSIBLE;
    }
    while (end == End.TREE) {
      if (++events > bounds.events()) {
        end = End.TOO_LONG;
      }
      double birth = life.state.birth().nextEvent(life.to, random);
      double death = life.state.death().nextEvent(life.to, random);
      double shift = model.shifts.nextEvent(life.to, random);
      double next = Math.max(Math.max(birth, death), Math.max(shift, 0));
      if (!(next < life.to) && birth == death) {
        // The rates are too high for a double to say which event is first.
        end = End.TOO_LONG;
      }
      life.births += life.state.birth().integral(life.to, next);
      life.deaths += life.state.death().integral(life.to, next);
      life.to = next;
      if (next == 0 || next != shift) {
        life.splits = next > 0 && next == birth;
        break;
      }
      life.state = model.redraw(next, random);
      life.shifts++;
    }
    return life;
  }
}
