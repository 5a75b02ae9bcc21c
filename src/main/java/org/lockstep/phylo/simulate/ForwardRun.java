package org.lockstep.phylo.simulate;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.lockstep.language.distribution.RandomStream;
import org.lockstep.language.term.Extension;
import org.lockstep.language.value.ValueException;
import org.lockstep.phylo.process.BirthDeath;
import org.lockstep.support.Problem;

/**
 * One run of a process from the root to the present, of which the sampled lineages are kept.
 *
 * <p>The likelihood divides by the chance that both of the root's lineages are sampled, for each
 * value of the parameters and each state of the root. So they are run again, with the same values,
 * until they are.
 */
public final class ForwardRun {
  /** The most speciations on one line of descent, each of which waits in memory. */
  private static final int DEEPEST = 1_000_000;

  /** How it ended. */
  public enum End {
    TREE,
    /** More living tips were sampled than the bounds allow. */
    TOO_LARGE,
    /** The events ran out first, so nothing is known of the tree. */
    TOO_LONG,
    /** A ClaDS factor left its range. The likelihood gives such a history no weight. */
    IMPOSSIBLE
  }

  /** {@code events} counts all lineages' events, also in the runs that left no descendant. */
  public record Bounds(int tips, long events) {}

  /** A lineage from its birth to its speciation, a fossil, its death or the present. */
  private static final class Life {
    final double from;
    double to;
    LineageState state;
    double births;
    double deaths;
    int shifts;
    boolean dies;

    /** Two after a speciation, one after a fossil, and else none. */
    List<LineageState> heirs = List.of();

    int heirsRun;
    @Nullable SimulatedNode left;

    Life(LineageState state, double from) {
      this.state = state;
      this.from = from;
      to = from;
    }
  }

  private final Diversification model;
  private final Bounds bounds;
  private final RandomStream random;
  private End end = End.TREE;
  private @Nullable SimulatedNode tree;
  private int tips;
  private int fossils;
  private long events;

  private ForwardRun(Diversification model, Bounds bounds, RandomStream random) {
    this.model = model;
    this.bounds = bounds;
    this.random = random;
  }

  /**
   * Of the process that a call to a likelihood function describes, from the root's age of that
   * call's tree.
   */
  public static ForwardRun of(Extension.Call call, Bounds bounds, RandomStream random) {
    try {
      ForwardRun run = new ForwardRun(Diversification.of(call, random), bounds, random);
      run.grow();
      return run;
    } catch (ValueException refusal) {
      throw Problem.run(String.valueOf(refusal.getMessage()));
    }
  }

  public End end() {
    return end;
  }

  /** Empty unless it ended with a tree. */
  public Optional<SimulatedNode> tree() {
    return Optional.ofNullable(tree);
  }

  public int livingTips() {
    return tips;
  }

  public long events() {
    return events;
  }

  /** What is seen of each tip's state, by the tip's name. Empty unless the process has several. */
  public Map<String, String> tipStates() {
    Map<String, String> seen = new LinkedHashMap<>();
    BirthDeath process = model.states();
    if (tree != null && process != null && process.states() > 1) {
      tree.preorder().stream()
          .filter(node -> node.children().isEmpty())
          .forEach(tip -> seen.put(tip.name(), process.name(tip.state())));
    }
    return seen;
  }

  private void grow() {
    while (tree == null && end == End.TREE) {
      tips = 0;
      fossils = 0;
      List<LineageState> daughters = model.root().daughters(random);
      SimulatedNode left = side(daughters.get(0));
      SimulatedNode right = left == null ? null : side(daughters.get(1));
      if (left != null && right != null) {
        tree = new SimulatedNode(model.age(), model.root(), List.of(left, right));
        tree.nameTips();
      }
    }
  }

  /** Null if it fails the condition, and the other side must be run again too. */
  private @Nullable SimulatedNode side(LineageState daughter) {
    int tipsBefore = tips;
    int fossilsBefore = fossils;
    do {
      fossils = fossilsBefore;
      SimulatedNode side = clade(daughter);
      if (side != null && (tips > tipsBefore || !model.mustLive())) {
        return side;
      }
    } while (end == End.TREE && model.hasIndependentSides());
    return null;
  }

  /** Runs one of the root's lineages, depth first. Null if it leaves no sample. */
  private @Nullable SimulatedNode clade(LineageState daughter) {
    Deque<Life> line = new ArrayDeque<>();
    line.push(live(daughter.born(random), model.age()));
    SimulatedNode below = null;
    while (!line.isEmpty() && end == End.TREE) {
      Life life = line.element();
      if (life.heirsRun < life.heirs.size()) {
        life.left = life.heirsRun == 0 ? null : below;
        LineageState heir = life.heirs.get(life.heirsRun++);
        line.push(live(life.heirs.size() == 2 ? heir.born(random) : heir, life.to));
        if (line.size() > DEEPEST) {
          end = End.TOO_LONG;
        }
      } else {
        below =
            life.heirs.isEmpty()
                ? tip(life)
                : life.heirs.size() == 1
                    ? join(life, below, fossil(life))
                    : join(life, life.left, below);
        if (below != null) {
          below.extend(life.from, life.births, life.deaths, life.shifts);
        }
        line.pop();
      }
    }
    return end == End.TREE ? below : null;
  }

  private static @Nullable SimulatedNode join(
      Life life, @Nullable SimulatedNode left, @Nullable SimulatedNode right) {
    if (left == null || right == null) {
      return left == null ? right : left;
    }
    return new SimulatedNode(life.to, life.state, List.of(left, right));
  }

  private SimulatedNode fossil(Life life) {
    if (++fossils > Math.max(bounds.tips(), bounds.events() / 10)) {
      end = End.TOO_LONG;
    }
    return new SimulatedNode(life.to, life.state, List.of());
  }

  private @Nullable SimulatedNode tip(Life life) {
    if (life.dies || random.nextDouble() >= life.state.sampling()) {
      return null;
    }
    if (++tips > bounds.tips()) {
      end = End.TOO_LARGE;
    }
    return new SimulatedNode(0, life.state, List.of());
  }

  private Life live(LineageState state, double from) {
    Life life = new Life(state, from);
    if (!state.isPossible()) {
      end = End.IMPOSSIBLE;
    }
    while (end == End.TREE) {
      if (++events > bounds.events()) {
        end = End.TOO_LONG;
      }
      double birth = life.state.birth().nextEvent(life.to, random);
      double death = life.state.death().nextEvent(life.to, random);
      double change = life.state.nextChange(life.to, random);
      double fossil = life.state.fossil().nextEvent(life.to, random);
      double next = Math.max(Math.max(birth, death), Math.max(Math.max(change, fossil), 0));
      if (!(next < life.to) && birth == death && birth > 0) {
        // The rates are too high for a double to say which event is first.
        end = End.TOO_LONG;
      }
      life.dies = isCulled(life, next) || (next > 0 && next == death && next != birth);
      life.births += life.state.birth().integral(life.to, next);
      life.deaths += life.state.death().integral(life.to, next);
      life.to = next;
      if (life.dies || next == 0) {
        break;
      }
      if (next != change) {
        life.heirs = next == birth ? life.state.daughters(random) : List.of(life.state);
        break;
      }
      life.state = life.state.changed(next, random);
      life.shifts++;
    }
    return life;
  }

  /** Whether a mass extinction strikes it before its next event. */
  private boolean isCulled(Life life, double next) {
    for (BirthDeath.Extinction event : model.extinctions()) {
      if (next <= event.age()
          && event.age() < life.to
          && random.nextDouble() >= event.survival()[life.state.index()]) {
        return true;
      }
    }
    return false;
  }
}
