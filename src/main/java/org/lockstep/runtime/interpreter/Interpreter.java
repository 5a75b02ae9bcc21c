package org.lockstep.runtime.interpreter;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.Values;
import org.lockstep.runtime.ir.Instruction;
import org.lockstep.runtime.ir.Operand;
import org.lockstep.runtime.ir.Routine;

/** Runs a routine's instructions one by one. This defines what generated code must do. */
final class Interpreter extends Code {
  /** Its share of {@link Machine#STACK_BUDGET} per call. */
  private static final int STACK_COST = 3;

  private final Instruction[] code;
  private final SlotAllocator slots;
  private final IntFunction<Procedure> procedures;

  Interpreter(Routine routine, IntFunction<Procedure> procedures) {
    this.code = routine.code().toArray(new Instruction[0]);
    this.slots = new SlotAllocator(routine);
    this.procedures = procedures;
  }

  @Override
  public @Nullable Value call(
      Machine machine, Closure self, @Nullable CallContext context, int depth, Value[] arguments) {
    if (depth > Machine.STACK_BUDGET) {
      return machine.postpone(self, context, arguments);
    }
    machine.step(self.procedure, depth);
    return new Activation(self, context, Arrays.copyOf(arguments, slots.count()), 0)
        .run(machine, depth);
  }

  /** One call in progress. When it is saved as a frame it stops changing, and copies of it run. */
  private final class Activation extends Continuation {
    private final Closure self;
    private final @Nullable CallContext context;
    private final Value[] values;
    private int place;

    Activation(Closure self, @Nullable CallContext context, Value[] values, int place) {
      this.self = self;
      this.context = context;
      this.values = values;
      this.place = place;
    }

    @Override
    protected @Nullable Value resume(Machine machine, Value value) {
      Activation copy = new Activation(self, context, values.clone(), place + 1);
      if (code[place] instanceof Instruction.Call call) {
        copy.set(call.target(), value);
      } else if (code[place] instanceof Instruction.Draw draw) {
        copy.set(draw.target(), value);
      }
      return copy.run(machine, 0);
    }

    @Override
    @SuppressWarnings("ReferenceEquality")
    protected boolean holdsSame(Continuation frame) {
      Activation other = (Activation) frame;
      boolean same = self == other.self && context == other.context && place == other.place;
      for (int i = 0; same && i < values.length; i++) {
        same = sameObject(values[i], other.values[i]);
      }
      return same;
    }

    @Override
    protected Closure closure() {
      return self;
    }

    @Override
    protected int place() {
      return place;
    }

    @Nullable Value run(Machine machine, int depth) {
      try {
        return loop(machine, depth);
      } catch (RuntimeException | OutOfMemoryError failure) {
        machine.blame(self, place);
        throw failure;
      }
    }

    private @Nullable Value loop(Machine machine, int depth) {
      for (; ; place++) {
        Instruction instruction = code[place];
        if (instruction instanceof Instruction.Compute compute) {
          set(compute.target(), compute.operation().apply(machine, getAll(compute.operands())));
        } else if (instruction instanceof Instruction.Call call) {
          Value result = machine.boxed(invoke(machine, call, depth));
          if (call.tail()) {
            return result;
          } else if (result == null) {
            return machine.save(this);
          }
          set(call.target(), result);
        } else if (instruction instanceof Instruction.Weigh weigh) {
          double logWeight = Values.number(get(weigh.logWeight()));
          if (machine.weigh(logWeight, weigh.site(), CallContext.pauses(context, weigh.site()))) {
            return machine.save(this);
          }
        } else if (instruction instanceof Instruction.Draw draw) {
          machine.offer(
              get(draw.distribution()), draw.site(), CallContext.pauses(context, draw.site()));
          return machine.save(this);
        } else if (instruction instanceof Instruction.JumpUnless jump) {
          if (!Values.bool(get(jump.condition()))) {
            place = jump.destination() - 1;
          }
        } else if (instruction instanceof Instruction.Jump jump) {
          place = jump.destination() - 1;
        } else if (instruction instanceof Instruction.Move move) {
          set(move.target(), get(move.source()));
        } else if (instruction instanceof Instruction.MakeClosures make) {
          makeClosures(make);
        } else {
          return get(((Instruction.Return) instruction).result());
        }
      }
    }

    private @Nullable Value invoke(Machine machine, Instruction.Call call, int depth) {
      return Closure.call(
          machine,
          get(call.callee()),
          context,
          call.site(),
          depth + STACK_COST,
          getAll(call.arguments()));
    }

    private void makeClosures(Instruction.MakeClosures make) {
      Closure[] closures = new Closure[make.targets().size()];
      for (int i = 0; i < closures.length; i++) {
        closures[i] =
            new Closure(procedures.apply(make.routines().get(i)), make.captures().get(i).size());
        set(make.targets().get(i), closures[i]);
      }
      for (int i = 0; i < closures.length; i++) {
        fill(closures[i].captured, make.captures().get(i));
      }
    }

    private Value[] getAll(List<Operand> operands) {
      return fill(new Value[operands.size()], operands);
    }

    private Value[] fill(Value[] array, List<Operand> operands) {
      for (int i = 0; i < array.length; i++) {
        array[i] = get(operands.get(i));
      }
      return array;
    }

    private Value get(Operand operand) {
      if (operand instanceof Operand.Register register) {
        return values[slots.of(register.index())];
      } else if (operand instanceof Operand.Literal literal) {
        return literal.value();
      }
      return operand instanceof Operand.Captured captured ? self.captured[captured.index()] : self;
    }

    private void set(int register, Value value) {
      values[slots.of(register)] = value;
    }
  }
}
