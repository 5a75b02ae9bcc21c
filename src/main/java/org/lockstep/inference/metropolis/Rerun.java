package org.lockstep.inference.metropolis;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lockstep.language.distribution.Distribution;
import org.lockstep.language.value.Value;
import org.lockstep.runtime.interpreter.DrawPoint;

/**
 * One proposal: an execution with one draw changed, or the draws of a layout, and run again from
 * there.
 *
 * <p>The k-th aligned draw takes the place of the old k-th. After it, dynamic draws take the places
 * of the old ones in order, for as long as they come from the same samples. A draw with no such
 * partner is made afresh. Its density is then both in the posterior and in the proposal, and
 * cancels, as does that of an old draw that is dropped.
 */
final class Rerun {
  private final DrawStepper stepper;
  private final Execution old;
  private final int first;
  private final boolean carrying;
  private final double power;
  private DrawLayout.@Nullable Reader reader;
  private final List<RecordedDraw> made = new ArrayList<>();

  /** The old draw that is next to be a partner, and in the end the first that is kept. */
  private int cursor;

  private boolean matching;
  private int alignedToSkip;

  /** The log of the acceptance ratio, apart from the weights. */
  private double logDrawRatio;

  private int carriable;

  /**
   * Prepares to change the draw of index {@code first}.
   *
   * @param span 0 to change it alone, or else to make all draws afresh up to the aligned one that
   *     is so many later
   * @param carrying whether later draws keep their quantiles, where they can, and not their values
   * @param power that to which the target raises the weight
   */
  Rerun(DrawStepper stepper, Execution old, int first, int span, boolean carrying, double power) {
    this.power = power;
    this.stepper = stepper;
    this.old = old;
    this.first = first;
    this.carrying = carrying;
    this.cursor = first + 1;
    this.alignedToSkip = span;
    this.matching = span == 0;
  }

  /** As below, with the values of the first draw and of some later ones from a vector. */
  double run(DrawLayout.Reader vector, double logRatio) {
    reader = vector;
    DrawPoint at = old.choices.get(first).at();
    Value value = vector.takes(at) ? vector.read(at) : null;
    return value == null
        ? Double.NEGATIVE_INFINITY
        : run(value, vector.lastLogDensity(), logRatio) + vector.located().logDensity();
  }

  /**
   * Runs the program on from the new value, and returns the log of the acceptance ratio.
   *
   * @param logRatio the changed draw's own part of it
   */
  double run(Value value, double logDensity, double logRatio) {
    stepper.countRun();
    logDrawRatio = logRatio;
    double logWeight = 0;
    RecordedDraw choice = choose(resumable(), value, logDensity);
    while (choice != null) {
      made.add(choice);
      DrawPoint at = choice.next();
      logWeight += at.logWeight();
      Distribution distribution = at.distribution();
      if (distribution == null) {
        cursor = old.choices.size();
        return logDrawRatio + power * (logWeight - old.logWeight(first, cursor));
      }
      RecordedDraw partner = partner(at);
      if (reader != null && reader.takes(at)) {
        Value read = reader.read(at);
        choice = read == null ? null : choose(at, read, reader.lastLogDensity());
      } else if (partner == null) {
        choice = afresh(at, distribution);
      } else if (!distribution.equals(partner.distribution())) {
        choice = adapt(at, distribution, partner);
      } else if ((reader == null || reader.isDone())
          && at.openFixes() == 0
          && at.continuation().isSameAs(partner.at().continuation())) {
        // The program has forgotten the change, so the rest would repeat the old execution.
        cursor--;
        return logDrawRatio + power * (logWeight - old.logWeight(first, cursor));
      } else {
        choice = choose(at, partner.value(), partner.logDensity());
      }
    }
    return Double.NEGATIVE_INFINITY;
  }

  /** A stop inside a fix has been used up, so it is reached anew from before the fix. */
  private DrawPoint resumable() {
    int from = first;
    while (from >= 0 && old.choices.get(from).at().openFixes() > 0) {
      from--;
    }
    DrawPoint at = from < 0 ? stepper.open() : old.choices.get(from).at();
    for (int i = Math.max(0, from); i < first; i++) {
      at = stepper.resume(at, old.choices.get(i).value());
    }
    return at;
  }

  private @Nullable RecordedDraw partner(DrawPoint at) {
    List<RecordedDraw> choices = old.choices;
    if (at.aligned()) {
      while (cursor < choices.size() && !choices.get(cursor).at().aligned()) {
        cursor++;
      }
      matching = --alignedToSkip <= 0;
    }
    RecordedDraw candidate = cursor < choices.size() ? choices.get(cursor) : null;
    matching &=
        candidate != null
            && candidate.at().site() == at.site()
            && candidate.at().aligned() == at.aligned();
    if (matching || at.aligned()) {
      cursor++;
    }
    return matching ? candidate : null;
  }

  /** A draw whose distribution is not its partner's. Null if no step could lead back. */
  private @Nullable RecordedDraw adapt(DrawPoint at, Distribution now, RecordedDraw partner) {
    Distribution before = partner.distribution();
    if (!DrawReuse.areComparable(before, now)) {
      return afresh(at, now);
    }
    if (Double.isFinite(partner.logDensity())) {
      Value carried = DrawReuse.carry(before, partner.value(), now);
      carriable += carried == null ? 0 : 1;
      Value value = carrying && carried != null ? carried : partner.value();
      double logDensity = DrawReuse.logDensity(now, value);
      if (Double.isFinite(logDensity)) {
        // For a carried value, the Jacobian undoes the change of density.
        logDrawRatio += carrying && carried != null ? 0 : logDensity - partner.logDensity();
        return choose(at, value, logDensity);
      }
    }
    // The step back must give up the new value in its turn, or it could never draw the old one.
    Value value = stepper.draw(at);
    double logDensity = DrawReuse.logDensity(now, value);
    Value back = carrying ? DrawReuse.carry(now, value, before) : null;
    boolean keptOnTheWayBack =
        Double.isFinite(logDensity)
            && Double.isFinite(DrawReuse.logDensity(before, back == null ? value : back));
    return keptOnTheWayBack ? null : choose(at, value, logDensity);
  }

  private RecordedDraw afresh(DrawPoint at, Distribution distribution) {
    Value value = stepper.draw(at);
    return choose(at, value, DrawReuse.logDensity(distribution, value));
  }

  private RecordedDraw choose(DrawPoint at, Value value, double logDensity) {
    return stepper.choose(at, value, logDensity, first + made.size());
  }

  /** How much likelier the prior finds the draws so far than the old ones, as a log. */
  double logDrawRatio() {
    return logDrawRatio;
  }

  /** How many later draws had their location or scale changed. */
  int carriable() {
    return carriable;
  }

  /** Makes the old execution the new one. */
  void accept() {
    old.replace(first, cursor, made);
  }
}
