package org.lockstep.inference.metropolis;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** All that has been learned of how to move a model's executions. One thread uses it at a time. */
public final class Kernel {
  /** What the measures of the moves still count for, once the proposals have been fitted anew. */
  private static final double MEMORY = 0.6;

  /** At this size, every Student t step is a new draw. */
  private static final double LARGEST_JOINT_SIZE = 3;

  /** Joint proposals, and how often to make each. */
  record Joint(JointProposals proposals, MoveMix mix) {}

  /** For redrawing the whole execution. */
  final StepTuning whole;

  /** Its strides are those of the joint proposals. */
  private final StepTuning together;

  private final List<StepTuning> aligned = new ArrayList<>();
  private final Map<Integer, StepTuning> dynamic = new HashMap<>();
  @Nullable Joint joint;

  public Kernel() {
    whole = new StepTuning();
    together = new StepTuning();
  }

  public Kernel(Kernel original) {
    whole = new StepTuning(original.whole);
    together = new StepTuning(original.together);
    original.aligned.forEach(tuning -> aligned.add(new StepTuning(tuning)));
    original.dynamic.forEach((site, tuning) -> dynamic.put(site, new StepTuning(tuning)));
    Joint old = original.joint;
    joint =
        old == null ? null : new Joint(old.proposals, new MoveMix(old.proposals).after(old.mix, 1));
  }

  StepTuning aligned(int ordinal) {
    if (ordinal == aligned.size()) {
      aligned.add(new StepTuning());
    }
    return aligned.get(ordinal);
  }

  StepTuning dynamic(int site) {
    return dynamic.computeIfAbsent(site, key -> new StepTuning());
  }

  StepTuning.Stride jointStride(int kind) {
    StepTuning.Stride stride = together.stride(kind, false);
    stride.size = Math.min(stride.size, LARGEST_JOINT_SIZE);
    return stride;
  }

  /** Takes joint proposals into use, or with null gives them up. */
  public void use(@Nullable JointProposals proposals) {
    Joint old = joint;
    together.loosen();
    if (proposals == null) {
      joint = null;
    } else {
      MoveMix mix = new MoveMix(proposals);
      joint =
          new Joint(
              proposals,
              old != null && old.mix.suits(proposals) ? mix.after(old.mix, MEMORY) : mix);
    }
  }

  /** Lets the steps of single draws adapt quickly again, because the target has changed. */
  public void loosen() {
    whole.loosen();
    aligned.forEach(StepTuning::loosen);
    dynamic.values().forEach(StepTuning::loosen);
  }

  /** Chooses how often to make each kind of move, from what they have done so far. */
  public void rebalance() {
    if (joint != null) {
      joint.mix.rebalance(joint.proposals);
    }
  }
}
