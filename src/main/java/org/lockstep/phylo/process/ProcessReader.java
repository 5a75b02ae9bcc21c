package org.lockstep.phylo.process;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import org.lockstep.language.term.Extension.Meter;
import org.lockstep.language.value.ListValue;
import org.lockstep.language.value.RecordValue;
import org.lockstep.language.value.Strings;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.ValueException;
import org.lockstep.language.value.Values;
import org.lockstep.phylo.pruning.SolverArguments;
import org.lockstep.support.Words;

/**
 * Reads the record by which a program describes a process. {@link SeenTree} reads its tips and
 * clades.
 */
public final class ProcessReader {
  private static final List<String> FIELDS =
      List.of(
          "birth",
          "death",
          "fossil",
          "change",
          "splits",
          "root",
          "tips",
          "sampling",
          "clades",
          "extinctions",
          "condition",
          "names");

  private static final List<String> BY_STATE =
      List.of("birth", "death", "fossil", "change", "root", "sampling", "names");

  /** How far from 1 rounded chances may sum. */
  private static final double ROUNDING = 1e-6;

  private static final int MOST_STATES = 256;

  private final RecordValue process;
  private final double rootAge;
  private final int thoroughness;
  private final Meter meter;
  private final int states;

  /** One function may serve several states. */
  private final IdentityHashMap<Value, AgeRate> tabulated = new IdentityHashMap<>(2);

  private ProcessReader(Value value, double rootAge, int thoroughness, Meter meter) {
    process = SolverArguments.record(value, "a process", FIELDS);
    this.rootAge = rootAge;
    this.thoroughness = thoroughness;
    this.meter = meter;
    states = countStates();
  }

  /** Its rates hold from the present to the root's age. */
  public static BirthDeath read(Value process, double rootAge, Meter meter) {
    return read(process, rootAge, 1, meter);
  }

  static BirthDeath read(Value process, double rootAge, int thoroughness, Meter meter) {
    return new ProcessReader(process, rootAge, thoroughness, meter).read();
  }

  private BirthDeath read() {
    if (process.get("birth") == null) {
      throw new ValueException("a process needs the field 'birth', its rate of speciation");
    }
    Value sampling = process.get("sampling");
    return new BirthDeath(
        rates("birth"),
        rates("death"),
        rates("fossil"),
        changes(),
        splits(),
        root(),
        chances("sampling", sampling == null ? new Value.Num(1) : sampling, states),
        extinctions(),
        mustLive(),
        names());
  }

  /** Empty if the process lacks the field. */
  static List<Value> items(RecordValue process, String field) {
    Value value = process.get(field);
    if (value != null && !(value instanceof ListValue)) {
      throw Values.expected("a list for " + field, value);
    }
    return value == null ? List.of() : Values.list(value).items();
  }

  private int countStates() {
    String first = null;
    int count = 1;
    for (String field : BY_STATE) {
      if (process.get(field) instanceof ListValue list) {
        if (first != null && list.size() != count) {
          throw mismatch(field, list.size(), first + " has " + count);
        }
        first = field;
        count = list.size();
      }
    }
    if (first == null
        && process.get("tips") instanceof ListValue tips
        && tips.size() > 0
        && RecordValue.field(tips.get(0), "chances") instanceof ListValue chances) {
      count = chances.size();
    }
    if (count < 1 || count > MOST_STATES) {
      throw new ValueException(
          "a process has from 1 to " + MOST_STATES + " states, but this has " + count);
    }
    return count;
  }

  private static ValueException mismatch(String what, int found, String wanted) {
    return new ValueException(
        what + " needs one item for each state, but has " + found + " where " + wanted);
  }

  private static List<Value> each(String what, Value value, int states) {
    if (!(value instanceof ListValue list)) {
      return Collections.nCopies(states, value);
    }
    if (list.size() != states) {
      throw mismatch(what, list.size(), "the process has " + Words.count(states, "state"));
    }
    return list.items();
  }

  /** One for each state, from a list of them or one for all. */
  static double[] chances(String what, Value value, int states) {
    List<Value> items = each(what, value, states);
    double[] chances = new double[states];
    for (int i = 0; i < states; i++) {
      chances[i] = SolverArguments.probability(what, items.get(i));
    }
    return chances;
  }

  private List<AgeRate> rates(String field) {
    Value value = process.get(field);
    if (!(value instanceof ListValue list)) {
      return Collections.nCopies(states, value == null ? ExponentialRate.ZERO : rate(field, value));
    }
    List<AgeRate> rates = new ArrayList<>(states);
    for (Value item : list.items()) {
      rates.add(rate(field, item));
    }
    return rates;
  }

  private AgeRate rate(String what, Value value) {
    if (value instanceof Value.Fun) {
      return tabulated.computeIfAbsent(
          value, function -> RateTabulator.tabulate(what, function, rootAge, thoroughness, meter));
    } else if (value instanceof RecordValue) {
      SolverArguments.record(value, "an exponential rate", List.of("value", "z", "since"));
      return new ExponentialRate(
          SolverArguments.rate(what, RecordValue.field(value, "value")),
          SolverArguments.finite("z", RecordValue.field(value, "z")),
          SolverArguments.finite("since", RecordValue.field(value, "since")));
    }
    return ExponentialRate.constant(SolverArguments.rate(what, value));
  }

  private List<BirthDeath.Change> changes() {
    List<BirthDeath.Change> changes = new ArrayList<>();
    List<Value> rows = items(process, "change");
    for (int from = 0; from < rows.size(); from++) {
      if (!(rows.get(from) instanceof ListValue)) {
        throw Values.expected("a row of the matrix change", rows.get(from));
      }
      List<Value> row = each("a row of change", rows.get(from), states);
      for (int to = 0; to < states; to++) {
        AgeRate rate = to == from ? ExponentialRate.ZERO : rate("a rate of change", row.get(to));
        if (!rate.isZero()) {
          changes.add(new BirthDeath.Change(from, to, rate));
        }
      }
    }
    return changes;
  }

  private List<BirthDeath.Split> splits() {
    List<BirthDeath.Split> splits = new ArrayList<>();
    double[] taken = new double[states];
    for (Value item : items(process, "splits")) {
      SolverArguments.record(item, "an item of splits", List.of("from", "to", "chance"));
      Value to = RecordValue.field(item, "to");
      if (!(to instanceof ListValue pair && pair.size() == 2)) {
        throw Values.expected("a list of the two daughters' states", to);
      }
      BirthDeath.Split split =
          new BirthDeath.Split(
              state(RecordValue.field(item, "from")),
              state(pair.get(0)),
              state(pair.get(1)),
              SolverArguments.probability(
                  "the chance of a split", RecordValue.field(item, "chance")));
      taken[split.from()] += split.chance();
      splits.add(split);
    }
    for (int state = 0; state < states; state++) {
      if (taken[state] > 1 + ROUNDING) {
        throw new ValueException(
            "the chances of the splits from state "
                + state
                + " add up to "
                + Value.Num.format(taken[state])
                + ", which is more than 1");
      } else if (taken[state] < 1) {
        splits.add(new BirthDeath.Split(state, state, state, 1 - taken[state]));
      }
    }
    splits.replaceAll(
        split ->
            new BirthDeath.Split(
                split.from(),
                split.left(),
                split.right(),
                split.chance() / Math.max(1, taken[split.from()])));
    return splits;
  }

  private int state(Value value) {
    if (value instanceof Value.Num number
        && number.value() == (int) number.value()
        && number.value() >= 0
        && number.value() < states) {
      return (int) number.value();
    }
    throw Values.expected("a state from 0 to " + (states - 1) + " in splits", value);
  }

  private double[] root() {
    Value given = process.get("root");
    double[] root =
        chances("a chance in root", given == null ? new Value.Num(1.0 / states) : given, states);
    double sum = 0;
    for (double chance : root) {
      sum += chance;
    }
    if (Math.abs(sum - 1) > ROUNDING) {
      throw new ValueException(
          "the chances in root must add up to 1, but add up to " + Value.Num.format(sum));
    }
    return root;
  }

  private List<BirthDeath.Extinction> extinctions() {
    List<BirthDeath.Extinction> events = new ArrayList<>();
    for (Value item : items(process, "extinctions")) {
      SolverArguments.record(item, "a mass extinction", List.of("age", "survival"));
      events.add(
          new BirthDeath.Extinction(
              SolverArguments.notNegative(
                  "the age of a mass extinction", RecordValue.field(item, "age")),
              chances("survival", RecordValue.field(item, "survival"), states)));
    }
    events.removeIf(event -> event.age() >= rootAge);
    events.sort(Comparator.comparingDouble(BirthDeath.Extinction::age));
    return events;
  }

  private boolean mustLive() {
    Value given = process.get("condition");
    if (given != null
        && !(given instanceof Value.Str word
            && List.of("sampled", "living").contains(word.value()))) {
      throw Values.expected("\"sampled\" or \"living\" for condition", given);
    }
    return new Value.Str("living").equals(given);
  }

  private List<String> names() {
    return process.get("names") == null
        ? List.of()
        : items(process, "names").stream().map(Strings::line).toList();
  }
}
