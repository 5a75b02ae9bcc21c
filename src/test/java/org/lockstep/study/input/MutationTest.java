package org.lockstep.study.input;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.lockstep.language.data.Document;
import org.lockstep.support.Problem;
import org.lockstep.support.Source;

/** Whatever is done to a file, its reader gives a value or an error with a position. */
class MutationTest {
  private static final int TRIALS = Integer.getInteger("mutations", 200);
  private static final List<String> INSERTS =
      Stream.concat(
              "()[]{}<>,.;:=&#|\"'\\/*-+_!?%\n\t e019λ\u00a0\u0001\ud83d"
                  .chars()
                  .mapToObj(Character::toString),
              Stream.of("", "\n\n", "e999", "e-999", "99999999999", "NA", "null"))
          .toList();

  static Stream<String> files() {
    return Stream.of(
            TreeFormsTest.FORMS,
            AlignmentFilesTest.FORMS,
            List.of(
                "[&U][&clockrate=0.5] ((a:1.33,'b':1.34):8.66,c:10);¶(a:1,b:1);",
                "# note¶Birds, Peru¶¶name,mass,seen¶\"A, b\",1.5,true¶c,NA,false¶",
                "sep=;¶a;b¶1,5;2¶",
                "y¶1¶\"\"¶¶3¶",
                "{\"a\": [1, -2.5e3, null, true], \"b\": {\"c\": \"\\n\"}}"))
        .flatMap(List::stream);
  }

  @ParameterizedTest
  @MethodSource("files")
  void dataFiles(String text) {
    mutate(text, changed -> Read.of("f", changed));
  }

  @Test
  void configs() {
    mutate(
        "models: [a, {b: 'c'}]\nparams:\n  n: 1_000\n  x:\n    - NO\n    - -.5e3 # note\nt: \"u\"\n",
        changed -> Document.config(new Source("f", changed)));
  }

  private static void mutate(String original, Consumer<String> reader) {
    reader.accept(original);
    SplittableRandom random = new SplittableRandom(1);
    int refused = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
      StringBuilder text = new StringBuilder(original);
      for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
        int at = random.nextInt(text.length() + 1);
        int end = random.nextInt(20) == 0 ? text.length() : at + random.nextInt(4);
        text.replace(at, end, INSERTS.get(random.nextInt(INSERTS.size())));
      }
      try {
        reader.accept(text.toString());
      } catch (Problem problem) {
        refused++;
        assertThat(problem.getMessage()).as("%s", text).containsPattern("^f:\\d+:\\d+: ");
      } catch (RuntimeException e) {
        throw new AssertionError("crashed on: " + text, e);
      }
    }
    assertThat(refused).isPositive();
  }
}
