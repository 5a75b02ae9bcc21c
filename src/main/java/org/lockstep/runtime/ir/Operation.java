package org.lockstep.runtime.ir;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lockstep.language.distribution.Distribution;
import org.lockstep.language.distribution.Family;
import org.lockstep.language.distribution.RandomStream;
import org.lockstep.language.term.Builtin;
import org.lockstep.language.term.Extension;
import org.lockstep.language.value.ListValue;
import org.lockstep.language.value.RecordValue;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.Values;
import org.lockstep.language.value.Work;
import org.lockstep.support.Position;

/** A computation that calls no function, and so never pauses. */
public sealed interface Operation {
  /** What an operation can ask of the particle that runs it. */
  interface Effects extends Extension.Meter, Work {
    RandomStream random();

    /** Keeps what the program prints. */
    void print(Position position, Value value);

    /** Keeps a call whose numerical error may be measured later. */
    void remember(Extension.Call call);

    /** Whether a call that has a numerical error is only checked and kept, and counts as 0. */
    boolean skipsSolvers();

    /** The value that a guide drew for this particle's input of that index, or null. */
    @Nullable Value supplied(int input);

    /** Notes that a fix has begun (1) or been tied (-1). */
    void countFix(int change);
  }

  /** Takes {@code operands} over: the caller must not use the array again. */
  Value apply(Effects effects, Value[] operands);

  record Primitive(Builtin builtin) implements Operation {
    @Override
    public Value apply(Effects effects, Value[] operands) {
      return builtin.apply(effects, operands);
    }
  }

  record Print(Position position) implements Operation {
    @Override
    public Value apply(Effects effects, Value[] operands) {
      effects.print(position, operands[0]);
      return operands[0];
    }
  }

  record External(Extension function) implements Operation {
    @Override
    public Value apply(Effects effects, Value[] operands) {
      List<Value> arguments = List.of(operands);
      if (!(function instanceof Extension.Approximate solver)) {
        return function.apply(arguments, effects);
      } else if (effects.skipsSolvers()) {
        solver.check(arguments, effects);
      }
      Value result = effects.skipsSolvers() ? new Value.Num(0) : solver.apply(arguments, effects);
      effects.remember(new Extension.Call(solver, arguments, result));
      return result;
    }
  }

  /** A guide's value for an input with a prior, or else the operand. */
  record Supplied(int input) implements Operation {
    @Override
    public Value apply(Effects effects, Value[] operands) {
      Value value = effects.supplied(input);
      return value == null ? operands[0] : value;
    }
  }

  record MakeDistribution(Family family) implements Operation {
    @Override
    public Value apply(Effects effects, Value[] operands) {
      return family.create(effects, operands);
    }
  }

  record Sample() implements Operation {
    @Override
    public Value apply(Effects effects, Value[] operands) {
      return Distribution.from(effects, operands[0]).sample(effects.random());
    }
  }

  record MakeList() implements Operation {
    @Override
    public Value apply(Effects effects, Value[] operands) {
      return ListValue.of(operands);
    }
  }

  record MakeRecord(RecordValue.Shape shape) implements Operation {
    @Override
    public Value apply(Effects effects, Value[] operands) {
      return new RecordValue(shape, operands);
    }
  }

  record Field(String name) implements Operation {
    public Field {
      name = name.intern();
    }

    @Override
    public Value apply(Effects effects, Value[] operands) {
      return RecordValue.field(operands[0], name);
    }
  }

  /** Whether an input has a value. */
  record IsGiven() implements Operation {
    /** What the top level captures for an input that was not given. Programs never see it. */
    public static final Value ABSENT = new FixSelf();

    @Override
    @SuppressWarnings("ReferenceEquality")
    public Value apply(Effects effects, Value[] operands) {
      return Value.Bool.of(operands[0] != ABSENT);
    }
  }

  record OpenFix() implements Operation {
    @Override
    public Value apply(Effects effects, Value[] operands) {
      effects.countFix(1);
      return new FixSelf();
    }
  }

  /** Points a stand-in, the first operand, at the function that is the second. */
  record CloseFix() implements Operation {
    @Override
    public Value apply(Effects effects, Value[] operands) {
      if (!(operands[1] instanceof Value.Fun function)) {
        throw Values.expected("fix's argument to return a function", operands[1]);
      }
      ((FixSelf) operands[0]).tie(function);
      effects.countFix(-1);
      return function;
    }
  }
}
