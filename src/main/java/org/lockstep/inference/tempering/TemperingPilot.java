package org.lockstep.inference.tempering;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lockstep.inference.actors.Lanes;
import org.lockstep.inference.actors.Scheduler;
import org.lockstep.inference.estimate.DrawPool;
import org.lockstep.inference.estimate.Evidence;
import org.lockstep.inference.estimate.Sample;
import org.lockstep.inference.metropolis.DrawCloud;
import org.lockstep.inference.metropolis.DrawLayout;
import org.lockstep.inference.metropolis.DrawStepper;
import org.lockstep.inference.metropolis.Execution;
import org.lockstep.inference.metropolis.JointProposals;
import org.lockstep.inference.metropolis.Kernel;
import org.lockstep.inference.metropolis.MetropolisSampler;
import org.lockstep.inference.smc.Job;
import org.lockstep.language.distribution.RandomStream;
import org.lockstep.support.LimitReached;
import org.lockstep.support.Problem;
import org.lockstep.support.Words;

/**
 * A run of tempering that chooses its steps and tunes its moves as it goes. That biases its own
 * evidence, so real runs repeat its {@link Schedule} with nothing left to choose.
 */
public final class TemperingPilot implements Pilot {
  /**
   * The particles are shared out over a fixed number of lanes, so that threads change no number.
   */
  private static final int LANES = 4;

  private static final int MOST_LEVELS = 3000;
  private static final int TRIES_PER_PARTICLE = 50;
  private static final int SHORTEST_CHAIN = 2;
  private static final int LONGEST_CHAIN = 24;

  /** A particle's last few states all count toward the next step and its proposals. */
  private static final int KEPT_STATES = 4;

  /**
   * Chains go on until the ranks of their weights are no more alike than this to those at their
   * starts.
   */
  private static final double FORGOTTEN = 0.3;

  /** One thread's particles, with the moves that it tunes on them. */
  private final class Lane {
    final DrawStepper stepper;
    final MetropolisSampler sampler;
    final Kernel kernel = new Kernel();

    Lane(long key, BooleanSupplier cancelled) {
      stepper = new DrawStepper(job, key, cancelled);
      sampler = MetropolisSampler.tempered(stepper);
    }
  }

  private final Job job;
  private final int particles;
  private final List<Lane> lanes;
  private final Consumer<IntConsumer> eachLane;
  private final RandomStream random;
  private final List<Schedule.Level> levels = new ArrayList<>();
  private final Landmarks landmarks = new Landmarks();
  private List<Execution> states = List.of();
  private double power;
  private double logEvidence;

  private TemperingPilot(
      Job job,
      long key,
      int particles,
      int count,
      Consumer<IntConsumer> eachLane,
      BooleanSupplier cancelled) {
    this.job = job;
    this.particles = particles;
    this.eachLane = eachLane;
    this.random = new RandomStream(key);
    this.lanes =
        IntStream.range(0, count)
            .mapToObj(i -> new Lane(RandomStream.derive(key, i), cancelled))
            .toList();
  }

  /** Runs on the scheduler's threads, for as long as {@code goesOn} says so after each step. */
  public static TemperingPilot run(
      Job job, long key, int particles, Scheduler scheduler, Predicate<TemperingPilot> goesOn) {
    try (Lanes threads = new Lanes(LANES, scheduler)) {
      return new TemperingPilot(job, key, particles, LANES, threads::run, threads::isClosed)
          .run(goesOn);
    }
  }

  /** The same on the calling thread alone. */
  public static TemperingPilot runAlone(
      Job job,
      long key,
      int particles,
      BooleanSupplier cancelled,
      Predicate<TemperingPilot> goesOn) {
    return new TemperingPilot(job, key, particles, 1, part -> part.accept(0), cancelled)
        .run(goesOn);
  }

  private TemperingPilot run(Predicate<TemperingPilot> goesOn) {
    drawFromPrior();
    while (power < 1 && !states.isEmpty() && goesOn.test(this)) {
      if (levels.size() == MOST_LEVELS) {
        throw Problem.run(
            "tempering has not reached the posterior after "
                + Words.groupedCount(MOST_LEVELS, "step")
                + ". The weight may have no upper bound");
      }
      move(raisePower());
    }
    return this;
  }

  private void drawFromPrior() {
    @Nullable Execution[] drawn = new Execution[2 * particles];
    eachLane.accept(
        lane -> {
          DrawStepper stepper = lanes.get(lane).stepper;
          for (int i = lane; i < drawn.length; i += lanes.size()) {
            for (int tries = 0; drawn[i] == null && tries < TRIES_PER_PARTICLE; tries++) {
              try {
                drawn[i] = stepper.fromPrior();
              } catch (LimitReached reached) {
                if (!reached.isOverflow()) {
                  throw reached;
                }
              }
            }
          }
        });
    states = Arrays.stream(drawn).filter(Objects::nonNull).toList();
    logEvidence = Math.log((double) states.size() / runs());
  }

  /** Takes the step that halves the states' worth, and returns them resampled. */
  private List<Execution> raisePower() {
    double left = 1 - power;
    double[] logs = states.stream().mapToDouble(state -> left * state.logWeight()).toArray();
    double share = Evidence.highestPower(logs, logs.length / 2.0);
    power = share == 1 ? 1 : power + share * left;
    Arrays.setAll(logs, i -> share * logs[i]);
    logEvidence += Evidence.pool(logs).log();
    double top = Arrays.stream(logs).max().orElseThrow();
    DrawPool<Execution> pool = new DrawPool<>();
    for (int i = 0; i < logs.length; i++) {
      pool.add(logs[i] - top, List.of(states.get(i)));
    }
    return pool.draws(logs.length);
  }

  private void move(List<Execution> cloud) {
    JointProposals proposals =
        JointProposals.fit(
            new DrawCloud(DrawLayout.of(cloud.get(0), false), DrawCloud.QUICK_FORMS)
                .addAll(cloud, random));
    for (Lane lane : lanes) {
      lane.kernel.use(proposals);
      lane.kernel.loosen();
    }
    List<List<Execution>> chains =
        Sample.evenIndices(particles, cloud.size())
            .<List<Execution>>mapToObj(i -> new ArrayList<>(List.of(cloud.get(i))))
            .toList();
    double[] atStart = ranks(chains);
    long runsBefore = runs();
    int length = 0;
    while (length < SHORTEST_CHAIN
        || (length < LONGEST_CHAIN && correlation(atStart, ranks(chains)) > FORGOTTEN)) {
      boolean forgets = length == 0 || length >= KEPT_STATES;
      eachLane.accept(lane -> iterate(lane, chains, forgets));
      length++;
    }
    states = chains.stream().flatMap(List::stream).toList();
    landmarks.add(chains.stream().map(chain -> chain.get(chain.size() - 1)).toList());
    levels.add(
        new Schedule.Level(
            power, new Kernel(kernel()), length, (double) (runs() - runsBefore) / particles));
  }

  private void iterate(int index, List<List<Execution>> chains, boolean forgetsOldest) {
    Lane lane = lanes.get(index);
    for (int i = index; i < chains.size(); i += lanes.size()) {
      List<Execution> chain = chains.get(i);
      lane.sampler.startAt(chain.get(chain.size() - 1), lane.kernel, power);
      lane.sampler.iterate(true);
      chain.add(lane.sampler.state());
      if (forgetsOldest) {
        chain.remove(0);
      }
    }
    lane.kernel.rebalance();
  }

  /** Of the weights of the chains' last states. Equal weights have equal ranks. */
  private static double[] ranks(List<List<Execution>> chains) {
    double[] logs =
        chains.stream().mapToDouble(chain -> chain.get(chain.size() - 1).logWeight()).toArray();
    double[] sorted = Arrays.stream(logs).sorted().toArray();
    return Arrays.stream(logs).map(log -> Arrays.binarySearch(sorted, log)).toArray();
  }

  /** NaN if either does not vary. */
  private static double correlation(double[] a, double[] b) {
    Sample first = new Sample(a);
    Sample second = new Sample(b);
    double products = IntStream.range(0, a.length).mapToDouble(i -> a[i] * b[i]).sum();
    double spread = (a.length - 1) * first.sd() * second.sd();
    return spread > 0 ? (products - a.length * first.mean() * second.mean()) / spread : Double.NaN;
  }

  /** Whether it came all the way from the prior to the posterior. */
  public boolean hasArrived() {
    return power == 1;
  }

  /** Equally weighted executions, at the power that it has reached. None if all died. */
  @Override
  public List<Execution> states() {
    return states;
  }

  /** Whether it has been on both sides of a valley. This runs the model a few dozen times. */
  public boolean sawSeveralModes(Scheduler scheduler) {
    return !levels.isEmpty() && landmarks.showSeveralModes(job, scheduler);
  }

  /** The moves as they are tuned now. */
  public Kernel kernel() {
    return lanes.get(0).kernel;
  }

  /** A rough value, which tends to be too high. */
  @Override
  public double logEvidence() {
    return logEvidence;
  }

  /** About the standard error of that, since each step halves the worth of the states. */
  @Override
  public double error() {
    return Math.sqrt((double) levels.size() / particles);
  }

  @Override
  public long runs() {
    return lanes.stream().mapToLong(lane -> lane.stepper.runs()).sum();
  }

  public int particles() {
    return particles;
  }

  /** If it has not arrived, the last step goes all the way at once. */
  public Schedule schedule() {
    List<Schedule.Level> all = new ArrayList<>(levels);
    if (!hasArrived()) {
      all.add(new Schedule.Level(1, new Kernel(kernel()), SHORTEST_CHAIN, 1));
    }
    return new Schedule(job, List.copyOf(all), execution -> new double[0]);
  }
}
