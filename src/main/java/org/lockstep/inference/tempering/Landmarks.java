package org.lockstep.inference.tempering;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.lockstep.inference.actors.Lanes;
import org.lockstep.inference.actors.Scheduler;
import org.lockstep.inference.estimate.Sample;
import org.lockstep.inference.metropolis.DrawLayout;
import org.lockstep.inference.metropolis.DrawStepper;
import org.lockstep.inference.metropolis.Execution;
import org.lockstep.inference.prior.Coordinates;
import org.lockstep.inference.smc.Job;
import org.lockstep.support.OutOfMemory;
import org.lockstep.support.Problem;
import org.lockstep.support.TimedOut;

/**
 * The best executions from each stage of a pilot. A small pilot can lose a mode on its way, but it
 * has as a rule been there, and a valley then lies between that place and where it ended.
 */
final class Landmarks {
  private static final int PER_STAGE = 6;
  private static final int MOST = 64;

  /** In the log weight. It is more than a rough solver's noise. */
  private static final double DEEP = 2;

  private final List<Execution> marks = new ArrayList<>();

  void add(List<Execution> stage) {
    stage.stream()
        .sorted(Comparator.comparingDouble(Execution::logWeight).reversed())
        .limit(PER_STAGE)
        .forEach(marks::add);
  }

  /** Whether the weight dips halfway from any of them to the best. The job must be the pilot's. */
  boolean showSeveralModes(Job job, Scheduler scheduler) {
    Execution best = Collections.max(marks, Comparator.comparingDouble(Execution::logWeight));
    List<Execution> tried = Sample.thin(marks, MOST);
    AtomicBoolean found = new AtomicBoolean();
    try (Lanes lanes = new Lanes(tried.size(), scheduler)) {
      lanes.run(
          i -> {
            Execution middle =
                halfway(tried.get(i), best, new DrawStepper(job, i, lanes::isClosed));
            if (middle == null || middle.logWeight() < tried.get(i).logWeight() - DEEP) {
              found.set(true);
            }
          });
    }
    return found.get();
  }

  /** Null if the model is impossible there. */
  private static @Nullable Execution halfway(Execution from, Execution to, DrawStepper stepper) {
    DrawLayout layout = DrawLayout.of(to, true);
    double[] start = layout.locate(from, Coordinates.Form.PLAIN, stepper.random).u();
    double[] middle = layout.locate(to, Coordinates.Form.PLAIN, stepper.random).u();
    Arrays.setAll(middle, i -> (start[i] + middle[i]) / 2);
    if (Arrays.stream(middle).anyMatch(Double::isNaN)) {
      return null;
    }
    DrawLayout.Reader reader = layout.reader(middle, Coordinates.Form.PLAIN, true);
    try {
      return stepper.run(at -> reader.takes(at) ? reader.read(at) : stepper.draw(at));
    } catch (TimedOut | OutOfMemory cutShort) {
      throw cutShort;
    } catch (Problem ofTheModel) {
      return null;
    }
  }
}
