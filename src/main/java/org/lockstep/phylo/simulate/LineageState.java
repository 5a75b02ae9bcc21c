package org.lockstep.phylo.simulate;

import java.util.List;
import org.lockstep.language.distribution.Continuous;
import org.lockstep.language.distribution.RandomStream;
import org.lockstep.language.value.RecordValue;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.ValueException;
import org.lockstep.language.value.Values;
import org.lockstep.phylo.clads.CladsProcess;
import org.lockstep.phylo.process.AgeRate;
import org.lockstep.phylo.process.BirthDeath;
import org.lockstep.phylo.process.ExponentialRate;

/** What a process says of one lineage, read forward in time. */
interface LineageState {
  AgeRate birth();

  AgeRate death();

  /** The chance that it is in the tree, if it lives at the present. */
  double sampling();

  default AgeRate fossil() {
    return ExponentialRate.ZERO;
  }

  /** Its number, under a process with states. */
  default int index() {
    return 0;
  }

  default boolean isPossible() {
    return true;
  }

  /** The age of its next change along a branch. It is not above 0 if there is none. */
  default double nextChange(double age, RandomStream random) {
    return Double.NEGATIVE_INFINITY;
  }

  default LineageState changed(double age, RandomStream random) {
    return this;
  }

  /** What a split draws for both daughters together. */
  default List<LineageState> daughters(RandomStream random) {
    return List.of(this, this);
  }

  /** What each daughter then draws for herself. */
  default LineageState born(RandomStream random) {
    return this;
  }

  /** Of {@code cladsLogLikelihood}, with the factor f. */
  record Drifting(
      CladsProcess process, double sampling, double factor, AgeRate birth, AgeRate death)
      implements LineageState {
    static Drifting of(CladsProcess process, double sampling, double factor) {
      return new Drifting(
          process,
          sampling,
          factor,
          ExponentialRate.constant(process.lambda() * factor),
          ExponentialRate.constant(process.mu() + process.epsilon() * process.lambda() * factor));
    }

    @Override
    public boolean isPossible() {
      return factor >= 1 / CladsProcess.LARGEST_FACTOR && factor <= CladsProcess.LARGEST_FACTOR;
    }

    @Override
    public LineageState born(RandomStream random) {
      return of(
          process,
          sampling,
          factor * Math.exp(process.logAlpha() + process.sigma() * random.normal()));
    }
  }

  /** Of {@code shiftsLogLikelihood}. */
  record Shifting(AgeRate shifts, Value redrawn, double sampling, AgeRate birth, AgeRate death)
      implements LineageState {
    /** The regime's fields are numbers or distributions. */
    static Shifting of(
        AgeRate shifts,
        Value redrawn,
        double sampling,
        Value regime,
        double age,
        RandomStream random) {
      double lambda = draw(regime, "lambda", random);
      double epsilon = draw(regime, "epsilon", random);
      if (lambda < 0 || epsilon < 0) {
        throw new ValueException(
            "a shift cannot draw a negative lambda or epsilon, but their priors allow that");
      }
      return new Shifting(
          shifts,
          redrawn,
          sampling,
          new ExponentialRate(lambda, draw(regime, "z", random), age),
          ExponentialRate.constant(lambda * epsilon));
    }

    private static double draw(Value regime, String name, RandomStream random) {
      Value field = RecordValue.field(regime, name);
      return field instanceof Continuous prior ? prior.draw(random) : Values.number(field);
    }

    @Override
    public double nextChange(double age, RandomStream random) {
      return shifts.nextEvent(age, random);
    }

    @Override
    public LineageState changed(double age, RandomStream random) {
      return of(shifts, redrawn, sampling, redrawn, age, random);
    }
  }

  /** Of {@code processLogLikelihood}. */
  record Numbered(BirthDeath process, int index) implements LineageState {
    @Override
    public AgeRate birth() {
      return process.birth().get(index);
    }

    @Override
    public AgeRate death() {
      return process.death().get(index);
    }

    @Override
    public AgeRate fossil() {
      return process.fossil().get(index);
    }

    @Override
    public double sampling() {
      return process.sampling()[index];
    }

    @Override
    public double nextChange(double age, RandomStream random) {
      double next = Double.NEGATIVE_INFINITY;
      for (BirthDeath.Change change : process.changes()) {
        next = change.from() == index ? Math.max(next, change.rate().nextEvent(age, random)) : next;
      }
      return next;
    }

    @Override
    public LineageState changed(double age, RandomStream random) {
      double[] rates =
          process.changes().stream()
              .mapToDouble(
                  change -> change.from() == index ? change.rate().at(age) + Double.MIN_NORMAL : 0)
              .toArray();
      return new Numbered(process, process.changes().get(random.pick(rates, 0, rates.length)).to());
    }

    @Override
    public List<LineageState> daughters(RandomStream random) {
      if (process.inherits()) {
        return List.of(this, this);
      }
      double[] chances =
          process.splits().stream()
              .mapToDouble(split -> split.from() == index ? split.chance() : 0)
              .toArray();
      BirthDeath.Split split = process.splits().get(random.pick(chances, 0, chances.length));
      LineageState one = new Numbered(process, split.left());
      LineageState other = new Numbered(process, split.right());
      return random.nextBoolean() ? List.of(one, other) : List.of(other, one);
    }
  }
}
