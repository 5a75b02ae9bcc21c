package org.lockstep.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.lockstep.inference.actors.Engine;
import org.lockstep.inference.smc.Method;
import org.lockstep.inference.smc.Resampler;
import org.lockstep.language.analysis.Analysis;

class ApiTest {
  private static final Model COIN =
      Model.compile(
              "coin.ppl",
              """
      input flips
      input prior = {a: 1}
      input p ~ beta(prior.a, 1)
      each(function(x) { observe(bernoulli(p), x) }, flips)
      if p > 0.5 then weight(0)
      {p: p, seen: flips}""")
          .with("flips", List.of(true, true, false))
          .with("prior", Map.of("a", 2));

  private static List<String> poolThreads() {
    return Thread.getAllStackTraces().keySet().stream()
        .map(thread -> thread.getName() + thread.hashCode())
        .filter(name -> name.startsWith("lockstep-"))
        .toList();
  }

  @Test
  void everyMethodRunsWithProgressAndTheThreadsEnd() throws InterruptedException {
    List<String> before = poolThreads();
    try (Lockstep lockstep = new Lockstep(2)) {
      for (Options.Method method : Options.Method.values()) {
        boolean isChain = method == Options.Method.PMMH || method == Options.Method.MCMC;
        List<Integer> left = new ArrayList<>();
        Result result =
            lockstep.run(
                COIN,
                new Options()
                    .method(method)
                    .particles(isChain ? 1 : 2000)
                    .seed(1)
                    .keepDraws(true)
                    .progress((done, total) -> left.add(total - done)));
        // The posterior is beta(4, 2), with sd 0.178, and every method has over 500 effective
        // draws.
        assertThat(result.posterior().get("p").mean())
            .isCloseTo(2.0 / 3, within(4.5 * 0.178 / Math.sqrt(500)));
        assertThat(result.logEvidence().isEmpty()).isEqualTo(isChain);
        assertThat(result.draws()).hasSize(isChain ? 8000 : 2000);
        assertThat(result.draws().get(0).values().get("seen"))
            .isEqualTo(isChain ? null : List.of(true, true, false));
        assertThat(left).isSortedAccordingTo(Comparator.reverseOrder()).endsWith(0);
      }
    }
    for (int waits = 0; waits < 1000 && !before.containsAll(poolThreads()); waits++) {
      Thread.sleep(10);
    }
    assertThat(poolThreads()).isSubsetOf(before);
  }

  @Test
  void alignmentDependsOnWhatIsBound() {
    assertThat(COIN.inputs()).containsExactly("flips", "prior", "p");
    assertThat(COIN.alignment(Options.Analysis.CONTEXT).weights())
        .extracting(Alignment.Weight::verdict)
        .containsExactly(Alignment.Verdict.ALIGNED, Alignment.Verdict.DYNAMIC);
    assertThat(COIN.with("p", 0.7).alignment(Options.Analysis.ZERO_CFA).weights())
        .extracting(Alignment.Weight::verdict)
        .containsOnly(Alignment.Verdict.ALIGNED);
  }

  @Test
  void aRunCanBeCancelledInThreeWaysAndOthersGoOn() {
    Model endless = Model.compile("m.ppl", "function f() { f() }\nf()");
    Supplier<Options> patient = () -> new Options().maxSteps(Long.MAX_VALUE);
    AtomicInteger asked = new AtomicInteger();
    Lockstep lockstep = new Lockstep(1);
    assertThatThrownBy(
            () ->
                lockstep.run(endless, patient.get().cancelWhen(() -> asked.incrementAndGet() > 2)))
        .isInstanceOf(CancellationException.class);
    Thread.currentThread().interrupt();
    assertThatThrownBy(() -> lockstep.run(endless, patient.get()))
        .isInstanceOf(CancellationException.class);
    assertThat(Thread.interrupted()).isTrue();
    assertThat(lockstep.run(COIN, new Options().seed(1)).seed()).isEqualTo(1);
    assertThatThrownBy(
            () ->
                lockstep.run(
                    endless,
                    patient
                        .get()
                        .cancelWhen(
                            () -> {
                              if (asked.incrementAndGet() > 5) {
                                lockstep.close();
                              }
                              return false;
                            })))
        .isInstanceOf(CancellationException.class);
  }

  @Test
  void faultsAreOneKindOfException() {
    assertThatThrownBy(() -> Model.compile("m.ppl", "1 +"))
        .isInstanceOfSatisfying(LockstepException.class, e -> assertThat(e.isBadInput()).isTrue())
        .hasMessageStartingWith("m.ppl:1:");
    assertThatThrownBy(() -> COIN.with("flip", 1))
        .isInstanceOf(LockstepException.class)
        .hasMessageContaining("did you mean 'flips'");
    assertThatThrownBy(() -> COIN.with("flips", Set.of())).isInstanceOf(LockstepException.class);
    assertThatThrownBy(() -> new Options().essThreshold(2)).isInstanceOf(LockstepException.class);
    try (Lockstep lockstep = new Lockstep()) {
      assertThatThrownBy(() -> lockstep.run(COIN.with("p", 2), new Options()))
          .isInstanceOfSatisfying(
              LockstepException.class, e -> assertThat(e.isBadInput()).isFalse());
    }
  }

  @Test
  void theOptionsNameEveryInternalChoice() {
    Function<Enum<?>[], List<String>> names =
        constants ->
            Arrays.stream(constants)
                .map(Enum::name)
                .filter(name -> !List.of("PMMH", "MCMC").contains(name))
                .toList();
    assertThat(
            Stream.of(
                    Options.Method.values(),
                    Options.Engine.values(),
                    Options.Analysis.values(),
                    Options.Resampler.values())
                .map(names))
        .isEqualTo(
            Stream.of(Method.values(), Engine.values(), Analysis.values(), Resampler.values())
                .map(names)
                .toList());
  }
}
