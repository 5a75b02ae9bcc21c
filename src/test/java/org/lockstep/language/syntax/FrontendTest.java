package org.lockstep.language.syntax;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lockstep.support.Problem;
import org.lockstep.testing.Generator;
import org.lockstep.testing.Programs;

class FrontendTest {
  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '`',
      textBlock =
          """
          (1 + ) => 1:6: expected an expression but found ')'
          x = [1, 2 => 1:5: this '[' is never closed
          if true { 1 } => 1:9: expected 'then' but found '{'; write a branch as: if condition then a else b
          1 2 => 1:3: expected a new line or ';' but found '2'
          rate = 1; rtae => 1:11: unknown name 'rtae'; did you mean 'rate'?
          normal(1) => 1:1: 'normal' takes 2 arguments but is given 1
          {a: 1, a: 2} => 1:8: the field 'a' appears twice
          { input x } => 1:9: an input must be declared at the top level
          input x; input x => 1:16: input 'x' is already declared at m.ppl:1:7
          2 ^ 3 => 1:3: unexpected character '^'; write pow(a, b) for a power
          "abc => 1:1: this string is not closed on its line
          """)
  void refuses(String text, String message) {
    assertThatThrownBy(() -> Programs.compile(text))
        .hasMessageStartingWith("m.ppl:" + message + "\n  " + text + "\n")
        .hasMessageEndingWith("^");
  }

  @ParameterizedTest
  @ValueSource(strings = {"(", "[", "{", "-", "1 + ", "if true then ", "function f() {"})
  void absurdNestingIsAPositionedError(String opening) {
    assertThatThrownBy(() -> Programs.compile(opening.repeat(100_000) + "1"))
        .hasMessageStartingWith("m.ppl:1:")
        .hasMessageContaining("nests more than");
  }

  @Test
  @Tag("slow")
  void everyMutationGivesAProgramOrAPositionedError() {
    SplittableRandom random = new SplittableRandom(1);
    String alphabet = "(){}[],.;:=~!&|\"'\\/*-\n e1λ\ud83d";
    int accepted = 0;
    for (int trial = 0; trial < 3000; trial++) {
      StringBuilder text =
          new StringBuilder(
              trial % 2 == 0 ? Generator.program(trial) : Programs.example("shared-helper.ppl"));
      for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
        int at = random.nextInt(text.length());
        text.replace(
            at,
            at + random.nextInt(4),
            String.valueOf(alphabet.charAt(random.nextInt(alphabet.length()))));
      }
      try {
        Programs.compile(text.toString());
        accepted++;
      } catch (Problem problem) {
        assertThat(problem.getMessage()).as(text.toString()).containsPattern("^m.ppl:\\d+:\\d+: ");
      }
    }
    assertThat(accepted).isBetween(1, 2999);
  }
}
