package org.lockstep.inference.metropolis;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.lockstep.inference.prior.Coordinates;
import org.lockstep.language.term.Extension;
import org.lockstep.language.value.Value;
import org.lockstep.runtime.interpreter.Continuation;
import org.lockstep.runtime.interpreter.DrawPoint;
import org.lockstep.runtime.interpreter.PrintCall;

/** A run of the program from start to end, with a weight above zero: the state of a chain. */
public final class Execution {
  /** Where the program comes to before it draws anything. */
  final DrawPoint opening;

  final List<RecordedDraw> choices;

  Execution(DrawPoint opening, List<RecordedDraw> choices) {
    this.opening = opening;
    this.choices = choices;
  }

  /** One that a chain can change without changing this one. */
  public Execution copy() {
    return new Execution(opening, new ArrayList<>(choices));
  }

  /** Puts other choices in the place of those from {@code from} up to {@code to}. */
  void replace(int from, int to, List<RecordedDraw> others) {
    int shared = Math.min(to - from, others.size());
    for (int i = 0; i < shared; i++) {
      choices.set(from + i, others.get(i));
    }
    if (to - from > shared) {
      choices.subList(from + shared, to).clear();
    } else if (others.size() > shared) {
      choices.addAll(to, others.subList(shared, others.size()));
    }
  }

  private Stream<DrawPoint> stops() {
    return Stream.concat(Stream.of(opening), choices.stream().map(RecordedDraw::next));
  }

  /** The finished program. */
  public Continuation end() {
    return (choices.isEmpty() ? opening : choices.get(choices.size() - 1).next()).continuation();
  }

  public Value result() {
    return end().result();
  }

  /**
   * Tells of each aligned draw that has a chance and not a density: its sample's label, and its
   * value.
   */
  public void forEachDiscrete(BiConsumer<Integer, Value> action) {
    for (RecordedDraw choice : choices) {
      if (choice.at().aligned()
          && Coordinates.of(choice.distribution()) instanceof Coordinates.OfDiscrete) {
        action.accept(choice.at().site(), choice.value());
      }
    }
  }

  /** The sum over the draws that have a density. */
  public double logPrior() {
    double sum = 0;
    for (RecordedDraw choice : choices) {
      sum += Double.isFinite(choice.logDensity()) ? choice.logDensity() : 0;
    }
    return sum;
  }

  public double logWeight() {
    return opening.logWeight() + logWeight(0, choices.size());
  }

  /** Of the weights that follow the draws from {@code from} up to {@code to}. */
  double logWeight(int from, int to) {
    double sum = 0;
    for (int i = from; i < to; i++) {
      sum += choices.get(i).next().logWeight();
    }
    return sum;
  }

  /** Its calls that have a numerical error. */
  public List<Extension.Call> approximations() {
    return stops().flatMap(stop -> stop.approximations().stream()).toList();
  }

  public Stream<PrintCall> printed() {
    return stops().flatMap(stop -> stop.printed().stream());
  }
}
