package org.lockstep.inference.mcmc;

import java.util.ArrayDeque;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.function.BooleanSupplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lockstep.inference.actors.Lanes;
import org.lockstep.inference.actors.Scheduler;
import org.lockstep.inference.metropolis.Execution;
import org.lockstep.inference.metropolis.MetropolisSampler;
import org.lockstep.inference.prior.Priors;
import org.lockstep.inference.smc.Job;
import org.lockstep.inference.smc.Method;
import org.lockstep.inference.smc.Settings;
import org.lockstep.language.term.Program;
import org.lockstep.language.term.Term;
import org.lockstep.language.value.Value;
import org.lockstep.runtime.interpreter.Machine;
import org.lockstep.runtime.interpreter.PrintCall;
import org.lockstep.support.Problem;

/**
 * Runs chains of aligned Metropolis-Hastings over all of a model's draws, each on one thread at a
 * time.
 */
public final class Mcmc {
  /**
   * Chains meet after each round of iterations, to hand over their draws. Its length changes no
   * result.
   */
  private static final int LONGEST_ROUND = 1024;

  private static final long ROUND_NANOS = 100_000_000;

  private final Program program;
  private final Job job;
  private final ChainLength length;
  private final UnaryOperator<Value> digest;

  private final List<String> inputs;

  /** {@code digest} is as for {@link org.lockstep.inference.estimate.Quantities}. */
  public Mcmc(
      Program program,
      Map<String, Value> given,
      Settings settings,
      ChainLength length,
      UnaryOperator<Value> digest) {

    this.program = program;
    this.job =
        Job.prepare(program, given, settings.with(Method.TEMPERED, 0, settings.resampling()))
            .with(settings, null);

    this.length = length;
    this.digest = digest;
    this.inputs = Priors.free(program, given.keySet()).stream().map(Term.Input::name).toList();
  }

  /** It pauses at draws, so SMC cannot run it. */
  public Job job() {
    return job;
  }

  /** One chain, and what it did in the last round. */
  private final class Lane {
    final int number;
    final ChainRecorder recorder =
        new ChainRecorder(
            program, inputs, name -> !job.alignment().isFixed(name), length.iterations(), digest);
    final MetropolisSampler sampler;
    final Queue<ChainState> states = new ArrayDeque<>();
    final SettledDraws discrete = new SettledDraws();
    final BooleanSupplier cancelled;
    @Nullable WarmUp warmUp;
    int done;
    @Nullable Problem failure;

    Lane(long seed, int index, BooleanSupplier cancelled) {
      number = index + 1;
      this.cancelled = cancelled;
      sampler = new MetropolisSampler(job, PmmhChain.key(seed, index), recorder::count, cancelled);
    }

    void runTo(int end) {
      try {
        if (warmUp == null) {
          warmUp = new WarmUp(job, sampler, length.warmup(), cancelled);
        }
        Execution state = sampler.state();
        for (; done < end; done++) {
          if (done < length.warmup()) {
            warmUp.iterate(done);
          } else {
            sampler.iterate(false);
            discrete.add(state);
            states.add(
                new ChainState(
                    state.end().inputs(),
                    state.logPrior(),
                    state.logWeight(),
                    state.result(),
                    job.approximates() ? state.approximations() : List.of()));
          }
        }
      } catch (Problem problem) {
        failure = problem;
      }
    }

    void print(Stream<PrintCall> calls, ChainListener listener) {
      calls
          .limit(Machine.MOST_PRINTED)
          .forEach(
              call ->
                  listener.printed(call.position() + " (chain " + number + "): " + call.text()));
    }
  }

  public FinishedChains run(int count, long seed, Scheduler scheduler, ChainListener listener) {
    long began = System.nanoTime();
    Lanes threads = new Lanes(count, scheduler);
    List<Lane> lanes =
        IntStream.range(0, count).mapToObj(i -> new Lane(seed, i, threads::isClosed)).toList();
    try (threads) {
      // The first round only finds the starts.
      int round = 0;
      for (int done = 0; done < length.total(); ) {
        long roundBegan = System.nanoTime();
        int end = done + Math.min(round, length.total() - done);
        threads.run(lane -> lanes.get(lane).runTo(end));
        handOver(lanes, done, listener);
        if (round == 0) {
          lanes.get(0).print(lanes.get(0).sampler.state().printed(), listener);
        }
        listener.progressed(end, length.total());
        done = end;
        round =
            Math.max(
                1,
                System.nanoTime() - roundBegan < ROUND_NANOS
                    ? Math.min(LONGEST_ROUND, 2 * round)
                    : round / 2);
      }
    }
    lanes.forEach(lane -> lane.recorder.settled = lane.discrete.values(job.executable()::position));
    return ChainRecorder.finish(
        lanes.stream().map(lane -> lane.recorder).toList(),
        chain -> Double.NaN,
        0,
        (System.nanoTime() - began) / 1e9);
  }

  /**
   * Records the iterations that all chains have made, and throws the failure that came earliest in
   * its chain.
   */
  private void handOver(List<Lane> lanes, int from, ChainListener listener) {
    int reached = lanes.stream().mapToInt(lane -> lane.done).min().orElseThrow();
    for (int done = Math.max(from, length.warmup()); done < reached; done++) {
      int iteration = done + 1 - length.warmup();
      listener.drew(
          lanes.stream()
              .map(lane -> lane.recorder.add(lane.number, iteration, lane.states.remove()))
              .toList());
    }
    for (Lane lane : lanes) {
      if (lane.failure != null && lane.done == reached) {
        lane.print(lane.sampler.lastWords().stream(), listener);
        throw lane.failure;
      }
    }
  }
}
