package org.lockstep.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

class ClientKeywordTest {
  private static final CommandSpec RUN = new CommandLine(RunCommand.class).getCommandSpec();

  @ParameterizedTest
  @CsvSource({
    "max_steps, 1e+09, --max-steps=1000000000",
    "seed, -9007199254740993, --seed=-9007199254740993",
    "warmup, 100.0, --warmup=100",
    "precision, 1e-05, --precision=1e-05",
    "method, \"alive\", --method=alive",
    "resolve_polytomies, True, --resolve-polytomies",
    "resolve_polytomies, false, ''",
    "lambda, 0.5, --param=lambda=0.5",
    "samples, 3, --param=samples=3",
    "burn_in, 3, --param=burn_in=3"
  })
  void aKeywordIsAFlagOnlyIfTheCommandHasIt(String name, String value, String argument) {
    assertThat(
            new ClientKeyword(name, value, false, false)
                .arguments(RUN, input -> false)
                .collect(Collectors.joining()))
        .isEqualTo(argument);
  }

  @Test
  void nothingLeavesAFlagOutButIsAValueOfAnInput() {
    assertThat(new ClientKeyword("seed", "null.json", true, true).arguments(RUN, input -> false))
        .isEmpty();
    assertThat(new ClientKeyword("x", "null.json", true, true).arguments(RUN, input -> false))
        .containsExactly("--data=x=null.json");
  }

  @Test
  void aFlagRefusesAList() {
    assertThatThrownBy(
            () ->
                new ClientKeyword("particles", "list.json", true, false)
                    .arguments(RUN, input -> false))
        .hasMessage("particles takes one value");
  }
}
