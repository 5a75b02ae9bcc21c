package org.lockstep.phylo.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lockstep.language.analysis.Analysis;
import org.lockstep.language.analysis.Verdict;
import org.lockstep.language.distribution.RandomStream;
import org.lockstep.language.term.Extension;
import org.lockstep.language.term.Program;
import org.lockstep.language.value.ListValue;
import org.lockstep.language.value.RecordValue;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.Values;
import org.lockstep.phylo.tree.NewickWriter;
import org.lockstep.testing.Programs;

class ProcessLikelihoodTest {
  private static final Value TREE = Programs.pitheciids().get("tree");

  private static double log(String process) {
    return Processes.logLikelihood(TREE, Processes.value(process));
  }

  /**
   * On the left are processes that the solver must work for, and on the right ones that are the
   * same by reasoning.
   */
  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      textBlock =
          """
      {birth: [0.3, 0.3], death: 0.1, change: [[0, 1], [2, 0]], sampling: 0.6} => {birth: 0.3, death: 0.1, sampling: 0.6}
      {birth: [0.3, 0.3], death: 0.9, sampling: 0.01} => {birth: 0.3, death: 0.9, sampling: 0.01}
      {birth: function(age) { 0.2 * exp(0.1 * (5 - age)) }} => {birth: {value: 0.2, z: 0.1, since: 5}}
      {birth: [40, 40], death: 39.9, sampling: 0.5} => {birth: 40, death: 39.9, sampling: 0.5}
      {birth: [1e7, 1e7], death: 1e7} => {birth: 1e7, death: 1e7}
      {birth: [1e5, 1e5], death: 2e4, sampling: 1e-6, change: [[0, 3], [1, 0]]} => {birth: 1e5, death: 2e4, sampling: 1e-6}
      {birth: [{value: 1, z: 0.7, since: 18}, {value: 1, z: 0.7, since: 18}], sampling: 0.5} => {birth: {value: 1, z: 0.7, since: 18}, sampling: 0.5}
      {birth: [0.1, 0.5], death: [0.2, 0.1], change: [[0, 1e7], [3e7, 0]], sampling: 0.6} => {birth: 0.2, death: 0.175, sampling: 0.6}
      {birth: [0.1, 0.5], death: [0.2, 0.1], change: [[0, 1e20], [3e20, 0]], sampling: 0.6} => {birth: 0.2, death: 0.175, sampling: 0.6}
      {birth: [steps([4], [0.1, 0.5]), 0.5], change: [[0, 1e7], [1e7, 0]], sampling: 0.6} => {birth: steps([4], [0.3, 0.5]), sampling: 0.6}
      {birth: [0.3, 1e6], death: [0.1, 0], root: [1, 0]} => {birth: 0.3, death: 0.1}
      {birth: [0.3, 0], death: [0, 1e7], change: [[0, 0.1], [0, 0]], root: [1, 0], sampling: [0.6, 0]} => {birth: 0.3, death: 0.1, sampling: 0.6}
      {birth: 0.3, sampling: 0.8, extinctions: [{age: 0, survival: 0.5}, {age: 99, survival: 0}]} => {birth: 0.3, sampling: 0.4}
      {birth: function(age) { if age * age < 10 then 0.3 else 0.1 }, death: 0.05} => {birth: steps([sqrt(10)], [0.3, 0.1]), death: 0.05}
      {birth: 0.3, death: function(age) { if abs(age - 6) < 0.001 then 500 else 0 }} => {birth: 0.3, death: steps([5.999, 6.001], [0, 500, 0])}
      {birth: 0.3, death: function(age) { if age > 6 && age < 6.00001 then 1e5 else 0 }} => {birth: 0.3, extinctions: [{age: 6, survival: exp(-1)}]}
      {birth: function(age) { 0.1 + 0.02 * abs(age - 2 * pi) }} => {birth: curve([20, 2 * pi, 0], [0.5 - 0.04 * pi, 0.1, 0.1 + 0.04 * pi])}
      """)
  void equalProcessesHaveEqualLikelihoods(String solved, String same) {
    double exact = log(same);
    assertThat(exact).isFinite();
    assertThat(log(solved)).isCloseTo(exact, within(2e-4 + 1e-7 * Math.abs(exact)));
  }

  @Test
  void aPulseThatIsMissedIsReported() {
    Value process =
        Processes.value(
            "{birth: 0.3, death: function(age) { if abs(age * age - 40) < 0.1 then 90 else 0 }}");
    List<Value> arguments = List.of(TREE, process);
    Extension.Audit audit =
        Processes.SOLVER.audit(
            List.of(
                new Extension.Call(
                    Processes.SOLVER,
                    arguments,
                    Processes.SOLVER.apply(arguments, Processes.FREE))),
            Processes.FREE);
    assertThat(audit.error()).isGreaterThan(1);
    assertThat(audit.warnings()).singleElement().asString().contains("steps or curve");
  }

  @Test
  void theErrorIsSmallAtAnyRatesThatAPriorDraws() {
    RandomStream random = new RandomStream(1);
    Map<String, String> seen = new HashMap<>();
    NewickWriter.tips(TREE)
        .orElseThrow()
        .forEach(tip -> seen.put(tip, random.nextBoolean() ? "0" : "1"));
    Supplier<Value> rates =
        () ->
            ListValue.ofNumbers(
                new double[] {Math.exp(5 * random.normal()), Math.exp(5 * random.normal())});
    for (int trial = 0; trial < 60; trial++) {
      Value process =
          RecordValue.copyOf(
              Map.of(
                  "birth",
                  rates.get(),
                  "death",
                  rates.get(),
                  "change",
                  ListValue.of(rates.get(), rates.get()),
                  "sampling",
                  new Value.Num(0.7),
                  "tips",
                  Processes.tips(seen, 2)));
      List<Value> arguments = List.of(TREE, process);
      Value result = Processes.SOLVER.apply(arguments, Processes.FREE);
      assertThat(Values.number(result)).isLessThan(0);
      assertThat(
              Processes.SOLVER
                  .audit(
                      List.of(new Extension.Call(Processes.SOLVER, arguments, result)),
                      Processes.FREE)
                  .error())
          .as("%s", arguments.get(1))
          .isLessThan(1e-3 + 1e-5 * Math.abs(Values.number(result)));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '`',
      textBlock =
          """
      {birth: -0.1} => birth must be finite and not negative, but is -0.1
      {birth: 1, death: function(age) { 1 - age }} => death must not be negative
      {birth: 1, deaths: 1} => no field 'deaths'; did you mean 'death'?
      {death: 1} => needs the field 'birth'
      {birth: [1, 2], death: [1, 2, 3]} => death needs one item for each state
      {birth: [1, 2], change: [[0, 1], [1]]} => a row of change needs one item
      {birth: [1, 2], root: [0.5, 0.6]} => must add up to 1
      {birth: [1, 2], splits: [{from: 0, to: [0, 1], chance: 0.6}, {from: 0, to: [1, 1], chance: 0.6}]} => add up to 1.2
      {birth: [1, 2], splits: [{from: 0, to: [0, 2], chance: 0.6}]} => a state from 0 to 1
      {birth: [1, 2], tips: [{name: "nobody", chances: [1, 0]}]} => tips must have every tip of the tree, but lacks
      {birth: 1, clades: [{tips: ["nobody"], sampling: 0.5}]} => the tree has no tip 'nobody'
      {birth: 1, sampling: 60} => sampling must be from 0 to 1
      {birth: 1, condition: "alive"} => "sampled" or "living"
      {birth: function(age) { sample(exponential(1)) }} => must not draw or weigh
      {birth: function(age) { weight(0); 1 }} => must not draw or weigh
      {birth: steps([2, 1], [1, 2, 3])} => must run from the youngest
      {birth: steps([1], [1])} => one more value than ages
      {birth: curve([1, 1], [1, 2])} => two points at the age 1
      """)
  void aBadProcessIsRefused(String process, String message) {
    assertThatThrownBy(() -> log(process)).hasMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      textBlock =
          """
      {birth: function(age) { x }} => DYNAMIC
      {birth: [1, steps([1], [1, x])]} => DYNAMIC
      withDefaults({birth: 1}, {death: curve([x], [1])}) => DYNAMIC
      {birth: function(age) { age }, death: steps([1], [1, 2])} => ALIGNED
      """)
  void theAnalysisSeesChanceInsideARatesFunction(String process, Verdict.Kind kind) {
    Program program =
        Programs.compile(
            "input tree; x = sample(exponential(1)); if processLogLikelihood(tree, "
                + process
                + ") < 0 then weight(0)");
    for (Analysis analysis : Analysis.values()) {
      assertThat(analysis.run(program, Set.of("tree")).weights().get(0).kind()).isEqualTo(kind);
    }
  }
}
