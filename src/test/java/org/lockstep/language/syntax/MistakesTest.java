package org.lockstep.language.syntax;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lockstep.phylo.BundledModels;
import org.lockstep.testing.Programs;

class MistakesTest {
  @ParameterizedTest
  @CsvSource(
      delimiterString = "==>",
      quoteCharacter = '`',
      textBlock =
          """
          p = 0.5; p <- 0.9; p ==> 1:10: 'p <- ...' binds nothing
          p = 1; each(function(x) { p <- p + x }, [1]); p ==> 1:27: 'p <- ...' binds nothing
          p = 1; p == 2; p ==> 1:10: this statement computes a value that nothing uses; '=='
          x = 1¶- 2¶x ==> 2:1: this statement computes
          normal(0, 1); 1 ==> 1:1: this statement computes a value that nothing uses; write x = sample
          if flip() then logpdf(normal(0, 1), 2) else weight(0); 1 ==> 1:16: this statement computes
          each(function(x) { logpdf(normal(0, 1), x) }, [1]); 1 ==> 1:1: this statement computes
          function f(x) { x + 1 }; f(1); 2 ==> 1:26: this statement computes
          sample(normal(0, 1)); 2 ==> 1:1: this statement computes
          function f() { weight(0) }; f; 2 ==> 1:29: this statement computes
          xs = [1]; append(xs, [2]); xs ==> 1:11: this statement computes
          t = 0; each(function(x) { t = t + x }, [1]); t ==> 1:27: nothing reads this new 't'
          t = 0; if flip() then { t = 1 }; t ==> 1:25: nothing reads this new 't'
          t = 0; function f() { t }; t = 1; f() ==> 1:28: nothing reads this new 't'
          import "crbd"; rho = 0.5; 1 ==> 1:16: binding 'rho' does not change the input
          import "crbd"; rho = sample(beta(5, 5)); {rho: rho} ==> 1:16: binding 'rho' does not change
          import "regimes"; tree = tree.left; tree.age ==> 1:19: binding 'tree' does not change
          rho = 0.5; import "regimes"; rho ==> 1:19: binding 'rho' does not change
          """)
  void warnsOnce(String text, String warning) {
    assertThat(Programs.compile(text.replace('¶', '\n')).warnings())
        .singleElement()
        .asString()
        .startsWith("m.ppl:" + warning);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "x = 1; x = x + 1; x",
        "input x; x = log(x); x",
        "import \"regimes\"; import \"clads\"; function f(t) { tree = t.left; tree.age }; f(tree)",
        "unused = 1; log = 2; _ = 3; _ = 4",
        "filter(function(x) { x<-1 }, [1])",
        "flip() && { weight(0); true }; 1",
        "if flip() then weight(0) else 0; 1",
        "map(function(x) { weight(x); x }, [1]); 1",
        "function run(f) { f(); 1 }; run(flip)",
        "function a() { b() } function b() { weight(0) } a(); 1",
        "function wait(n) { if n > 0 then wait(n - 1) }; wait(9); 1",
        "r = {f: weight}; r.f(1); 2"
      })
  void leavesSoundProgramsAlone(String text) {
    assertThat(Programs.compile(text).warnings()).isEmpty();
  }

  @Test
  void theShippedModelsDrawNoWarning() throws IOException {
    assertThat(BundledModels.names())
        .isNotEmpty()
        .allSatisfy(name -> assertThat(Programs.bundled(name).warnings()).isEmpty());
    try (Stream<Path> files = Files.walk(Path.of("experiments"))) {
      assertThat(files.map(Path::toString).filter(name -> name.endsWith(".ppl")))
          .isNotEmpty()
          .allSatisfy(name -> assertThat(Programs.bundled(name).warnings()).isEmpty());
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "==>",
      quoteCharacter = '`',
      textBlock =
          """
          for (i in 1:3) { i } ==> there are no loops
          for (var i = 0; i < 3; i++) { i } ==> there are no loops
          while (true) { 1 } ==> there are no loops
          x = c(1, 2) ==> write a list as [1, 2, 3]
          x = TRUE ==> write true
          r$a ==> write r.name
          rnorm(1, 0, 1) ==> write sample(normal(mean, sd))
          dpois(1, 2) ==> write logpdf(poisson(rate), x)
          x ~ normal(0, 1) ==> write x = sample(
          if (x) { 1 } else { 2 } ==> if condition then a else b
          if (x)¶{ 1 } ==> if condition then a else b
          y = if (x) 1 else 2 ==> if condition then a else b
          if x = 1 then 2 ==> compare with ==
          f = x => x ==> function(x) { ... }
          x => x ==> function(x) { ... }
          map((a, b) => a, xs) ==> function(x) { ... }
          f = function(x) x + 1 ==> function(x) { ... }
          function f(x) { return x } ==> there is no 'return'
          function f(x) { return(x) } ==> there is no 'return'
          var x = 1 ==> with '=' alone
          x <- 1 ==> write x = ...
          x <<- 1 ==> with '=' alone
          x += 1 ==> values never change
          x++¶y = 1 ==> values never change
          xs[0] = 1 ==> replaceAt
          m[0, 1] ==> m[i][j]
          normal(0, sd = 1) ==> arguments have no names
          xs = 1:10 ==> range(n)
          a === b ==> compare with ==
          a & b ==> write && for
          a ? b : c ==> if condition then a else b
          a %% b ==> a % b
          a %*% b ==> matMul
          1 %in% [1] ==> indexOf
          Math.log(2) ==> write log(x)
          """)
  void hintsAtTheFormsOfOtherLanguages(String text, String hint) {
    assertThatThrownBy(() -> Programs.compile(text.replace('¶', '\n'))).hasMessageContaining(hint);
  }
}
