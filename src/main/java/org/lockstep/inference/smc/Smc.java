package org.lockstep.inference.smc;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleToIntFunction;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lockstep.inference.estimate.Ancestry;
import org.lockstep.inference.estimate.Evidence;
import org.lockstep.inference.estimate.Sample;
import org.lockstep.inference.prior.PriorConflict;
import org.lockstep.language.distribution.RandomStream;
import org.lockstep.language.term.Extension;
import org.lockstep.language.value.Value;
import org.lockstep.runtime.interpreter.Continuation;
import org.lockstep.runtime.interpreter.Machine;
import org.lockstep.support.Problem;
import org.lockstep.support.Words;

/**
 * One SMC run as a state machine, which every engine drives. A round is resample, move, reweight
 * for each chunk of slots, and then {@link #closeBarrier}.
 *
 * <p>Within a round, different chunks or slots may be worked on at once, in any order, and again
 * after a loss: a round only reads the previous round's arrays.
 */
public final class Smc {
  /** The index of the resampler's stream, beside those of the slots. */
  private static final int RESAMPLER_STREAM = -1;

  /** How many draws keep their calls to solvers. */
  private static final int KEPT_CALLS = 1024;

  private final Job job;
  private final @Nullable PrintLog transcript;
  private final long key;
  private final int size;
  private final int[] ancestors;
  private final int[] sites;
  private final int[] lastWeights;
  private final int[] deaths;
  private final Genealogy genealogy;
  private final PauseSites[] chunkSites;
  private final List<RunOutcome.Step> steps = new ArrayList<>();

  /**
   * By chunk. Small new arrays die young with their particles; one large old array would make every
   * collection slow.
   */
  private Continuation[][] previous;

  private Continuation[][] current;
  private Weights previousWeights;
  private Weights weights;

  /** Chooses this round's ancestors. In the first round all are slot 0, the program's start. */
  private Resampler.Choice choice = (from, to, into) -> {};

  /** Whether this round goes on from the last one's weights, because it did not resample. */
  private boolean carries;

  private ParticleStep.Rule rule;
  private int barrier;
  private double logEvidence;
  private int lastSite = Machine.END;
  private volatile boolean overflowed;

  /** Every stream of the run is derived from the seed, the replicate, the barrier and the slot. */
  public Smc(Job job, long seed, int replicate) {
    this(job, seed, replicate, null);
  }

  public Smc(Job job, long seed, int replicate, @Nullable PrintLog transcript) {
    this.transcript = transcript;
    this.job = job;
    this.key = RandomStream.derive(RandomStream.derive(0, seed), replicate);
    this.size = job.settings().particles();
    ancestors = new int[size];
    sites = new int[size];
    lastWeights = new int[size];
    deaths = new int[isAlive() ? size : 0];
    previous = new Continuation[][] {{job.start()}};
    previousWeights = new Weights(size);
    weights = new Weights(size);
    current = new Continuation[chunks()][];
    genealogy = new Genealogy(size, chunks(), isAlive());
    chunkSites = new PauseSites[chunks()];
    rule = newRule(uniform -> 0, slot -> job.start());
  }

  /** Runs on the calling thread, with no actors: the reference that the engines must equal. */
  public RunOutcome runSequentially() {
    return runSequentially(() -> {});
  }

  /** The same, with a look at each round once its particles have moved. */
  public RunOutcome runSequentially(Runnable afterMoves) {
    Machine machine = new Machine(settings().limits(), () -> false);
    RunOutcome outcome = null;
    while (outcome == null) {
      advanceAll(machine);
      afterMoves.run();
      outcome = closeBarrier();
    }
    return outcome;
  }

  public Settings settings() {
    return job.settings();
  }

  private boolean isAlive() {
    return settings().method() == Method.ALIVE;
  }

  public int chunks() {
    return weights.chunks();
  }

  /** How many barriers have been closed. */
  public int barrier() {
    return barrier;
  }

  /** How this round moves a particle. */
  public ParticleStep.Rule rule() {
    return rule;
  }

  /** Does a whole round in slot order, so that the first error is that of the lowest slot. */
  public void advanceAll(Machine machine) {
    for (int chunk = 0; chunk < chunks(); chunk++) {
      advanceChunk(chunk, machine);
    }
  }

  public void advanceChunk(int chunk, Machine machine) {
    resample(chunk);
    int end = weights.end(chunk);
    for (int slot = chunk * Weights.CHUNK; slot < end; slot++) {
      report(slot, rule.apply(machine, parent(slot), slot));
    }
    seal(chunk);
  }

  /** Chooses the ancestors of a chunk's slots. */
  public void resample(int chunk) {
    int start = chunk * Weights.CHUNK;
    int end = weights.end(chunk);
    current[chunk] = new Continuation[end - start];
    choice.fill(start, end, ancestors);
    if (barrier > 0) {
      genealogy.inherit(chunk, start, end, ancestors);
    }
  }

  /** The slot of the last round that this one descends from. Ancestors rise with the slot. */
  public int ancestor(int slot) {
    return ancestors[slot];
  }

  /** How many slots of this round the alive filter had to try again. */
  public long retried() {
    return Arrays.stream(deaths).filter(count -> count > 0).count();
  }

  public Continuation parent(int slot) {
    return particle(previous, ancestors[slot]);
  }

  private static Continuation particle(Continuation[][] chunks, int slot) {
    return chunks[slot / Weights.CHUNK][slot % Weights.CHUNK];
  }

  public void report(int slot, ParticleStep move) {
    current[slot / Weights.CHUNK][slot % Weights.CHUNK] = move.next();
    weights.set(
        slot, carries ? previousWeights.logRelative(slot) + move.logWeight() : move.logWeight());
    sites[slot] = move.next().isDead() ? PauseSites.DEAD : move.site();
    lastWeights[slot] = move.lastWeight();
    if (deaths.length > 0) {
      ParticleStep.Retries retries = move.retries();
      deaths[slot] = retries == null ? 0 : retries.deaths();
      if (retries != null && retries.ancestor() >= 0 && barrier > 0) {
        genealogy.adopt(slot, retries.ancestor());
      }
    }
    if (move.overflowed()) {
      overflowed = true;
    }
  }

  /** Sums up a chunk whose slots have all reported. */
  public void seal(int chunk) {
    weights.seal(chunk);
    chunkSites[chunk] =
        PauseSites.of(sites, lastWeights, chunk * Weights.CHUNK, weights.end(chunk));
  }

  /** Ends a round whose chunks are all sealed. Returns the outcome if it was the last. */
  public @Nullable RunOutcome closeBarrier() {
    if (transcript != null) {
      transcript.closeRound();
    }
    recordStep();
    PauseSites all = Arrays.stream(chunkSites).reduce(PauseSites::then).orElseThrow();
    if (settings().method() != Method.UNALIGNED) {
      all.requireOne(job.executable());
    }
    lastSite = all.blamed();
    // The alive filter divides by its attempts less one, which is N plus the deaths.
    double gain =
        weights.close() - Math.log1p(Arrays.stream(deaths).asLongStream().sum() / (double) size);
    logEvidence += gain;
    if (gain == Double.NEGATIVE_INFINITY) {
      steps.add(new RunOutcome.Step(lastSite, 0, 0));
      return new RunOutcome(
          gain, List.of(), steps, Ancestry.NONE, List.of(), List.of(), List.of(), overflowed);
    }
    checkBounds(all.anyPaused());
    beginRound(all.anyPaused());
    return all.anyPaused() ? null : finish();
  }

  private void checkBounds(boolean goesOn) {
    int most = settings().caps().maxBarriers();
    if (Double.isInfinite(logEvidence)) {
      throw Problem.run(
          job.executable().position(lastSite),
          "the log weights add up to more than a number can hold");
    } else if (goesOn
        && (barrier >= most
            || (job.mover() == null
                && EndlessPauseCheck.setsOut(settings().method(), barrier)
                && EndlessPauseCheck.passesLimit(
                    job,
                    Arrays.stream(current).flatMap(Arrays::stream).toList(),
                    barrier,
                    RandomStream.derive(key, -1))))) {
      throw Problem.run(
          job.executable().position(lastSite),
          "the model pauses more than "
              + Words.count(most, "time")
              + " and seems to loop for ever. If it needs more pauses, raise --max-barriers");
    }
  }

  private void beginRound(boolean goesOn) {
    Weights closed = weights;
    Continuation[][] parents = current;
    Resampling resampling = settings().resampling();
    long stream = RandomStream.derive(RandomStream.derive(key, barrier), RESAMPLER_STREAM);
    carries =
        goesOn
            && resampling.essThreshold() < 1
            && closed.effectiveSampleSize() >= resampling.essThreshold() * size;
    if (isAlive() && goesOn) {
      choice = Resampler.MULTINOMIAL.choose(closed, stream);
    } else {
      choice =
          carries || closed.areEqual()
              ? Resampler.Choice.KEEP
              : resampling.resampler().choose(closed, stream);
    }
    barrier++;
    genealogy.nextRound();
    previous = parents;
    current = new Continuation[chunks()][];
    // An alive round's rule reads the closed weights, so they cannot be written over later.
    weights = isAlive() ? new Weights(size) : previousWeights;
    previousWeights = closed;
    rule =
        newRule(
            isAlive() && goesOn ? closed.drawing() : uniform -> 0, slot -> particle(parents, slot));
  }

  private ParticleStep.Rule newRule(
      DoubleToIntFunction byWeight, IntFunction<Continuation> parents) {
    int round = barrier;
    long roundKey = RandomStream.derive(key, round);
    ParticleStep.Attempt attempt = attempt(round);
    ParticleStep.Rule plain =
        isAlive()
            ? new AliveRound(job, roundKey, attempt, byWeight, parents)
            : (machine, from, slot) ->
                attempt.make(machine, from, RandomStream.derive(roundKey, slot));
    return transcript == null ? plain : transcript.watch(plain);
  }

  private ParticleStep.Attempt attempt(int round) {
    if (settings().method() == Method.TEMPERED) {
      Mover mover = Objects.requireNonNull(job.mover());
      return (machine, from, stream) ->
          from.isDead()
              ? ParticleStep.dead(Machine.END, false)
              : mover.move(machine, from, round, stream);
    }
    return job.guide() != null || job.approximates()
        ? (machine, from, stream) -> TrackedParticle.advance(job, round, machine, from, stream)
        : (machine, from, stream) -> ParticleStep.of(machine, machine.advance(from, stream));
  }

  /** A barrier's ancestors are only known once the next round has resampled. */
  private void recordStep() {
    if (barrier > 0) {
      steps.add(
          new RunOutcome.Step(lastSite, previousWeights.effectiveSampleSize(), genealogy.close()));
    }
  }

  private RunOutcome finish() {
    IntStream.range(0, chunks()).forEach(this::resample);
    recordStep();
    List<Value> draws = new ArrayList<>(size);
    for (int slot = 0; slot < size; slot++) {
      draws.add(TrackedParticle.unpacked(parent(slot)).result());
    }
    int audited = job.approximates() ? Math.min(KEPT_CALLS, size) : 0;
    List<List<Extension.Call>> approximations =
        IntStream.range(0, audited)
            .mapToObj(
                i -> ((TrackedParticle) parent((int) ((i + 0.5) * size / audited))).approximations)
            .toList();
    Guide guide = job.guide();
    return new RunOutcome(
        logEvidence,
        draws,
        steps,
        genealogy.ancestry(),
        approximations,
        Sample.evenIndices(Math.min(PriorConflict.DRAWS, size), size)
            .mapToObj(slot -> TrackedParticle.unpacked(parent(slot)).inputs())
            .toList(),
        job.mover() != null || (guide != null && guide.isPilot()) ? starts() : List.of(),
        overflowed);
  }

  /** From the weights before the last resampling, which would lose the small ones. */
  private List<RunOutcome.Weighted> starts() {
    Map<Guide.Start, Double> shares = new LinkedHashMap<>();
    for (int slot = 0; slot < size; slot++) {
      if (particle(previous, slot) instanceof TrackedParticle tracked && tracked.start != null) {
        shares.merge(
            tracked.start,
            previousWeights.logRelative(slot) - Math.log(size),
            (a, b) -> Evidence.logSum(new double[] {a, b}));
      }
    }
    return shares.entrySet().stream()
        .map(entry -> new RunOutcome.Weighted(entry.getKey(), entry.getValue()))
        .toList();
  }
}
