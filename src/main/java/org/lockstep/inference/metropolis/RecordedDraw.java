package org.lockstep.inference.metropolis;

import java.util.Objects;
import org.lockstep.language.distribution.Distribution;
import org.lockstep.language.value.Value;
import org.lockstep.runtime.interpreter.DrawPoint;

/**
 * One draw of an execution.
 *
 * @param logDensity as {@link DrawReuse#logDensity} gives it
 * @param next where the value led
 */
record RecordedDraw(DrawPoint at, Value value, double logDensity, DrawPoint next) {
  Distribution distribution() {
    return Objects.requireNonNull(at.distribution());
  }
}
