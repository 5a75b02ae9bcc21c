package org.lockstep.study.rates;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.lockstep.language.value.Value;
import org.lockstep.phylo.rates.RateKind;
import org.lockstep.phylo.rates.RateMap;
import org.lockstep.phylo.rates.ShiftPrior;
import org.lockstep.phylo.tree.BranchList;
import org.lockstep.support.CsvText;
import org.lockstep.support.Json;

/** The rows that the CSV files and the JSON share. Tips and branches count from 1. */
final class RateTables {
  static final String STATE = "state_";
  static final String SHIFT_CHANCE = "shift_probability";
  static final String SHIFT_PRIOR = "shift_prior";
  static final String SHIFT_FACTOR = "shift_bayes_factor";

  final List<Map<String, Object>> tips = new ArrayList<>();
  final List<Map<String, Object>> branches = new ArrayList<>();
  final List<Map<String, Object>> throughTime = new ArrayList<>();

  final List<Map<String, Object>> states = new ArrayList<>();
  final List<Map<String, Object>> clades = new ArrayList<>();

  RateTables(RateMap rates, @Nullable ShiftPrior prior) {
    BranchList tree = rates.tree();
    for (int i = 0; i < tree.names().size(); i++) {
      Map<String, Object> row = Json.object("name", tree.names().get(i));
      addRates(row, rates.tips().get(i));
      row.put("speciation_error", rounded(rates.tipErrors().get(i), 2));
      tips.add(row);
    }
    RateMap.Shifts shifts = rates.shifts();
    for (int i = 0; i < tree.branches().size(); i++) {
      BranchList.Branch branch = tree.branches().get(i);
      Map<String, Object> row =
          Json.object(
              "branch",
              i + 1,
              "parent",
              branch.parent() + 1,
              "first_tip",
              branch.firstTip() + 1,
              "last_tip",
              branch.lastTip() + 1,
              "first_name",
              tree.names().get(branch.firstTip()),
              "last_name",
              tree.names().get(branch.lastTip()),
              "start_age",
              age(branch.older()),
              "end_age",
              age(branch.younger()));
      addRates(row, rates.branches().get(i));
      if (shifts != null && prior != null) {
        double chance = shifts.chances().get(i);
        row.put(SHIFT_CHANCE, figure(chance));
        row.put(SHIFT_PRIOR, figure(prior.chance(branch.length())));
        row.put(
            SHIFT_FACTOR, figure(prior.bayesFactor(branch.length(), chance, rates.histories())));
      }
      for (int state = 0; state < rates.states().size(); state++) {
        row.put(STATE + state, figure(rates.states().get(state).chances().get(i)));
      }
      branches.add(row);
    }
    for (RateMap.State state : rates.states()) {
      Map<String, Object> row = Json.object("state", states.size(), "name", state.name());
      addRates(row, state.rates());
      states.add(row);
    }
    for (RateMap.CladeMean clade : rates.clades()) {
      Map<String, Object> row = Json.object("name", clade.name(), "tips", clade.tips());
      addRates(row, clade.rates());
      clades.add(row);
    }
    for (int i = 0; i < rates.ages().size(); i++) {
      double age = rates.ages().get(i);
      Map<String, Object> row = Json.object("age", age(age), "lineages", tree.lineagesAt(age));
      addRates(row, rates.throughTime().get(i));
      throughTime.add(row);
    }
  }

  private static void addRates(Map<String, Object> row, RateMap.Rates rates) {
    for (RateKind rate : RateKind.values()) {
      row.put(rate.column(), figure(rates.get(rate).mean()));
    }
    for (RateKind rate : RateKind.values()) {
      row.put(rate.column() + "_low", figure(rates.get(rate).low()));
      row.put(rate.column() + "_high", figure(rates.get(rate).high()));
    }
  }

  /** More digits would only be noise. */
  static double figure(double number) {
    return rounded(number, 5);
  }

  /** Without the last bits, which come of adding and subtracting branch lengths. */
  static double age(double age) {
    return rounded(age, 12);
  }

  private static double rounded(double number, int digits) {
    return Double.isFinite(number)
        ? new BigDecimal(number).round(new MathContext(digits)).doubleValue()
        : number;
  }

  static String csv(List<Map<String, Object>> rows) {
    return CsvText.row(List.copyOf(rows.get(0).keySet()))
        + rows.stream()
            .map(row -> CsvText.row(row.values().stream().map(RateTables::cell).toList()))
            .collect(Collectors.joining());
  }

  private static String cell(Object value) {
    return value instanceof Number number
        ? Value.Num.format(number.doubleValue())
        : CsvText.text(value.toString());
  }
}
