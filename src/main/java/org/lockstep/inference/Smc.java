package org.lockstep.inference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lockstep.distribution.RandomStream;
import org.lockstep.interpreter.Continuation;
import org.lockstep.interpreter.Machine;
import org.lockstep.source.Problem;
import org.lockstep.value.Value;

/**
 * One SMC run as a state machine, which every engine drives. A round is resample, move, reweight
 * for each chunk of slots, and then {@link #closeBarrier}.
 *
 * <p>Within a round, different chunks or slots may be worked on at once, in any order, and again
 * after a loss: a round only reads the previous round's arrays.
 */
public final class Smc {
  /** The index of the resampling offset's stream, beside those of slots 0 to N - 1. */
  private static final int OFFSET_STREAM = -1;

  private static final int NONE = -2;

  /** What one chunk's particles did: where the live ones stand, and the last weight of any. */
  private record Sites(int paused, int other, boolean anyPaused, int lastWeight) {}

  private final Job job;
  private final long key;
  private final int size;
  private final int[] ancestors;
  private final int[] sites;
  private final int[] lastWeights;
  private final int[] survivors;
  private final Sites[] chunkSites;
  private final List<Outcome.Step> steps = new ArrayList<>();

  /**
   * By chunk. Small new arrays die young with their particles; one large old array would make every
   * collection slow.
   */
  private Continuation[][] previous;

  private Continuation[][] current;
  private Weights previousWeights;
  private Weights weights;
  private int barrier;
  private long barrierKey;
  private double offset;
  private double logEvidence;
  private int lastSite = Machine.END;

  /** Every stream of the run is derived from the seed, the replicate, the barrier and the slot. */
  public Smc(Job job, long seed, int replicate) {
    this.job = job;
    this.key = RandomStream.derive(RandomStream.derive(0, seed), replicate);
    this.size = job.settings().particles();
    ancestors = new int[size];
    sites = new int[size];
    lastWeights = new int[size];
    previous = new Continuation[][] {{job.start()}};
    previousWeights = new Weights(size);
    weights = new Weights(size);
    current = new Continuation[chunks()][];
    survivors = new int[chunks()];
    chunkSites = new Sites[chunks()];
    barrierKey = RandomStream.derive(key, 0);
  }

  /** Runs on the calling thread, with no actors: the reference that the engines must equal. */
  public Outcome runSequentially() {
    Machine machine = new Machine(job.settings().limits(), () -> false);
    Outcome outcome = null;
    while (outcome == null) {
      advanceAll(machine);
      outcome = closeBarrier();
    }
    return outcome;
  }

  public Settings settings() {
    return job.settings();
  }

  public int chunks() {
    return weights.chunks();
  }

  /** How many barriers have been closed. */
  public int barrier() {
    return barrier;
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
      Continuation next = machine.advance(parent(slot), streamKey(slot));
      report(slot, next, machine.logWeight(), machine.site(), machine.lastWeightSite());
    }
    seal(chunk);
  }

  /** Chooses the ancestors of a chunk's slots. */
  public void resample(int chunk) {
    current[chunk] = new Continuation[weights.end(chunk) - chunk * Weights.CHUNK];
    if (barrier > 0) {
      survivors[chunk] = previousWeights.resample(chunk, offset, ancestors);
    }
  }

  /** The slot of the last round that this one descends from. Ancestors rise with the slot. */
  public int ancestor(int slot) {
    return ancestors[slot];
  }

  public Continuation parent(int slot) {
    int ancestor = ancestors[slot];
    return previous[ancestor / Weights.CHUNK][ancestor % Weights.CHUNK];
  }

  public long streamKey(int slot) {
    return RandomStream.derive(barrierKey, slot);
  }

  public void report(int slot, Continuation next, double logWeight, int site, int lastWeight) {
    current[slot / Weights.CHUNK][slot % Weights.CHUNK] = next;
    weights.set(slot, logWeight);
    sites[slot] = next.isDead() ? NONE : site;
    lastWeights[slot] = lastWeight;
  }

  /** Sums up a chunk whose slots have all reported. */
  public void seal(int chunk) {
    weights.seal(chunk);
    int paused = NONE;
    int other = NONE;
    boolean anyPaused = false;
    int lastWeight = Machine.END;
    for (int slot = weights.end(chunk) - 1; slot >= chunk * Weights.CHUNK; slot--) {
      int site = sites[slot];
      if (site != paused && site != NONE) {
        other = paused;
        paused = site;
        anyPaused |= site != Machine.END;
      }
      lastWeight = lastWeights[slot] == Machine.END ? lastWeight : lastWeights[slot];
    }
    chunkSites[chunk] = new Sites(paused, other, anyPaused, lastWeight);
  }

  /** Ends a round whose chunks are all sealed. Returns the outcome if it was the last. */
  public @Nullable Outcome closeBarrier() {
    recordStep();
    int pause = commonSite();
    boolean goesOn = false;
    lastSite = Machine.END;
    for (Sites chunk : chunkSites) {
      goesOn |= chunk.anyPaused;
      lastSite = lastSite == Machine.END ? chunk.lastWeight : lastSite;
    }
    lastSite = pause >= 0 ? pause : lastSite;
    double gain = weights.close();
    logEvidence += gain;
    if (gain == Double.NEGATIVE_INFINITY) {
      steps.add(new Outcome.Step(lastSite, 0, 0));
      return new Outcome(gain, List.of(), steps);
    } else if (Double.isInfinite(logEvidence)) {
      throw Problem.run(
          job.executable().position(lastSite),
          "the log weights add up to more than a number can hold");
    } else if (goesOn
        && (barrier >= settings().maxBarriers()
            || (barrier == Scout.SETS_OUT_AT
                && Scout.passesLimit(job, RandomStream.derive(key, -1))))) {
      throw Problem.run(
          job.executable().position(lastSite),
          "the model pauses more than "
              + settings().maxBarriers()
              + " times and seems to loop for ever. If it needs more pauses, raise --max-barriers");
    }
    beginRound();
    return goesOn ? null : finish();
  }

  /** The same-site check. Under unaligned SMC it only picks a site for messages. */
  private int commonSite() {
    int site = NONE;
    for (Sites chunk : chunkSites) {
      site = site == NONE ? chunk.paused : site;
      int stray = chunk.paused != site ? chunk.paused : chunk.other;
      if (stray != NONE && settings().method() != Method.UNALIGNED) {
        throw Problem.run(
            job.executable().position(Math.max(site, stray)),
            "internal error: particles paused both here and at "
                + job.executable().position(Math.min(site, stray))
                + ", so the alignment is wrong. Please report this model; --method importance needs"
                + " no alignment");
      }
    }
    return site;
  }

  private void beginRound() {
    offset = (streamKey(OFFSET_STREAM) >>> 11) * 0x1p-53;
    barrier++;
    barrierKey = RandomStream.derive(key, barrier);
    previous = current;
    current = new Continuation[chunks()][];
    Weights spareWeights = previousWeights;
    previousWeights = weights;
    weights = spareWeights;
  }

  /** A barrier's survivors are only known once the next round has resampled. */
  private void recordStep() {
    if (barrier > 0) {
      steps.add(
          new Outcome.Step(
              lastSite, previousWeights.effectiveSampleSize(), Arrays.stream(survivors).sum()));
    }
  }

  private Outcome finish() {
    for (int chunk = 0; chunk < chunks(); chunk++) {
      resample(chunk);
    }
    recordStep();
    List<Value> draws = new ArrayList<>(size);
    for (int slot = 0; slot < size; slot++) {
      draws.add(parent(slot).result());
    }
    return new Outcome(logEvidence, draws, steps);
  }
}
