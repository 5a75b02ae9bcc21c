package org.lockstep.inference.metropolis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lockstep.inference.prior.Coordinates;
import org.lockstep.language.distribution.Distribution;
import org.lockstep.language.distribution.RandomStream;
import org.lockstep.language.value.Value;
import org.lockstep.runtime.interpreter.DrawPoint;

/**
 * Some aligned draws as one vector. Every execution has them in the same order, so the k-th aligned
 * draw always has the same place in it.
 */
public final class DrawLayout {
  /** A covariance of more coordinates could not be learned in a warm-up. */
  public static final int MOST = 60;

  public static final DrawLayout NONE = new DrawLayout(List.of());

  /** The aligned draw of that number. In another execution, its distribution may differ. */
  private record Slot(int ordinal, Distribution example, Class<?> kind, int size) {
    /** Null if the distribution gives another kind of value. */
    @Nullable Coordinates coordinates(Distribution distribution, Coordinates.Form form) {
      Coordinates plain = Coordinates.of(distribution);
      if (plain == null || plain.getClass() != kind || plain.size() != size) {
        return null;
      }
      return plain.in(form, distribution);
    }
  }

  /** An execution's vector, and the log of the prior's density there. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Located(double[] u, double logDensity) {}

  private final List<Slot> slots;
  private final int size;

  private DrawLayout(List<Slot> slots) {
    this.slots = slots;
    this.size = slots.stream().mapToInt(Slot::size).sum();
  }

  /**
   * The continuous draws of an execution, and the {@code discrete} ones too if asked. Of too many,
   * it keeps those of the samples that draw least, since the others tend to depend on them.
   */
  public static DrawLayout of(Execution execution, boolean discrete) {
    Map<Integer, List<Slot>> bySample = new LinkedHashMap<>();
    int ordinal = 0;
    for (RecordedDraw choice : execution.choices) {
      if (choice.at().aligned()) {
        Coordinates plain = Coordinates.of(choice.distribution());
        if (plain != null
            && plain.size() > 0
            && (discrete || !(plain instanceof Coordinates.OfDiscrete))) {
          bySample
              .computeIfAbsent(choice.at().site(), site -> new ArrayList<>())
              .add(new Slot(ordinal, choice.distribution(), plain.getClass(), plain.size()));
        }
        ordinal++;
      }
    }
    List<Slot> kept = new ArrayList<>();
    int room = MOST;
    for (DrawLayout sample :
        bySample.values().stream()
            .map(DrawLayout::new)
            .sorted(Comparator.comparingInt(DrawLayout::size))
            .toList()) {
      room -= sample.size;
      if (room >= 0) {
        kept.addAll(sample.slots);
      }
    }
    kept.sort(Comparator.comparingInt(Slot::ordinal));
    return new DrawLayout(kept);
  }

  public int size() {
    return size;
  }

  int draws() {
    return slots.size();
  }

  /**
   * Keeps the draws whose first coordinate passes a test, and tells of each coordinate that stays.
   */
  DrawLayout keeping(IntPredicate test, IntConsumer stays) {
    List<Slot> kept = new ArrayList<>();
    int offset = 0;
    for (Slot slot : slots) {
      if (test.test(offset)) {
        kept.add(slot);
        IntStream.range(offset, offset + slot.size).forEach(stays);
      }
      offset += slot.size;
    }
    return new DrawLayout(kept);
  }

  /** The index of each of its draws among all those of an execution. */
  int[] indices(Execution execution) {
    int[] indices = new int[slots.size()];
    for (int index = 0, ordinal = 0, found = 0; found < indices.length; index++) {
      if (execution.choices.get(index).at().aligned() && ordinal++ == slots.get(found).ordinal) {
        indices[found++] = index;
      }
    }
    return indices;
  }

  /** Whether any of its draws has another distribution here than where the layout was made. */
  boolean differsIn(Execution execution) {
    int[] indices = indices(execution);
    return IntStream.range(0, indices.length)
        .anyMatch(
            i -> !slots.get(i).example.equals(execution.choices.get(indices[i]).distribution()));
  }

  /**
   * A draw that has no coordinates, as at the edge of its support, gets NaN, and so does the
   * density.
   */
  public Located locate(Execution execution, Coordinates.Form form, RandomStream random) {
    double[] u = new double[size];
    double logDensity = 0;
    int[] indices = indices(execution);
    for (int i = 0, offset = 0; i < indices.length; offset += slots.get(i++).size) {
      RecordedDraw choice = execution.choices.get(indices[i]);
      Coordinates coordinates = slots.get(i).coordinates(choice.distribution(), form);
      double own = Double.NaN;
      if (coordinates != null && Double.isFinite(choice.logDensity())) {
        double[] part = coordinates.encode(choice.value(), random);
        System.arraycopy(part, 0, u, offset, part.length);
        own = choice.logDensity() + coordinates.decode(part).logJacobian();
      }
      if (!Double.isFinite(own)) {
        own = Double.NaN;
        Arrays.fill(u, offset, offset + slots.get(i).size, own);
      }
      logDensity += own;
    }
    return new Located(u, logDensity);
  }

  /** Gives one run of the program its values from a vector. */
  public final class Reader {
    private final double[] u;
    private final Coordinates.Form form;
    private int ordinal;
    private int next;
    private int offset;
    private double logDensity;
    private double lastLogDensity;

    /** The run begins at the program's start, or else at the layout's first draw. */
    private Reader(double[] u, Coordinates.Form form, boolean fromStart) {
      this.u = u;
      this.form = form;
      this.ordinal = fromStart ? 0 : slots.get(0).ordinal;
    }

    /** Whether the vector has the value of this draw. It must be asked once about every draw. */
    public boolean takes(DrawPoint at) {
      return at.aligned() && !isDone() && ordinal++ == slots.get(next).ordinal;
    }

    /** The value of the draw that it has just taken. Null if the prior rules it out. */
    public @Nullable Value read(DrawPoint at) {
      Distribution distribution = Objects.requireNonNull(at.distribution());
      Slot slot = slots.get(next++);
      Coordinates coordinates = slot.coordinates(distribution, form);
      if (coordinates == null) {
        return null;
      }
      Coordinates.Decoded decoded =
          coordinates.decode(Arrays.copyOfRange(u, offset, offset + slot.size));
      offset += slot.size;
      lastLogDensity = DrawReuse.logDensity(distribution, decoded.value());
      logDensity += lastLogDensity + decoded.logJacobian();
      return Double.isFinite(logDensity) ? decoded.value() : null;
    }

    /** That of the value which was read last, on its own scale. */
    double lastLogDensity() {
      return lastLogDensity;
    }

    public boolean isDone() {
      return next == slots.size();
    }

    /** The vector, with the density of what has been read. */
    public Located located() {
      return new Located(u, logDensity);
    }
  }

  public Reader reader(double[] u, Coordinates.Form form, boolean fromStart) {
    return new Reader(u, form, fromStart);
  }
}
