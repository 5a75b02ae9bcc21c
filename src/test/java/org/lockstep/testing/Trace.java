package org.lockstep.testing;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.lockstep.language.value.Value;
import org.lockstep.runtime.interpreter.Continuation;
import org.lockstep.runtime.interpreter.Executable;
import org.lockstep.runtime.interpreter.Limits;
import org.lockstep.runtime.interpreter.Machine;

/** One particle, run to its end. Its stream's key goes up by one at each pause. */
public record Trace(List<Integer> pauses, List<Double> increments, Value result) {
  public static Trace of(Executable executable, long key) {
    Machine machine = new Machine(Limits.DEFAULT, () -> false);
    List<Integer> pauses = new ArrayList<>();
    List<Double> increments = new ArrayList<>();
    Continuation particle = executable.start(Map.of());
    while (true) {
      particle = machine.advance(particle, key + pauses.size());
      increments.add(machine.logWeight());
      if (particle.isFinished()) {
        return new Trace(pauses, increments, particle.result());
      }
      pauses.add(machine.site());
    }
  }
}
