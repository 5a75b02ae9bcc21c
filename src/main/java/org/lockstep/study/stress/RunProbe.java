package org.lockstep.study.stress;

import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import org.HdrHistogram.Recorder;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.BehaviorInterceptor;
import org.apache.pekko.actor.typed.PostStop;
import org.apache.pekko.actor.typed.Signal;
import org.apache.pekko.actor.typed.TypedActorContext;
import org.apache.pekko.actor.typed.javadsl.Adapter;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.jspecify.annotations.Nullable;
import org.lockstep.inference.actors.Engine;
import org.lockstep.inference.actors.RunHooks;
import org.lockstep.inference.actors.Runner;
import org.lockstep.inference.actors.StopParticle;
import org.lockstep.inference.smc.Job;
import org.lockstep.inference.smc.RunOutcome;

/** Disturbs one run, and keeps books of its own from what the actors really do. */
class RunProbe implements RunHooks {
  /** Asks an actor whether it is still there. One that was told to stop never gets the second. */
  private enum Knock {
    FIRST,
    SECOND
  }

  final Faults faults;
  final AtomicLong clones = new AtomicLong();
  final AtomicReference<@Nullable String> violation = new AtomicReference<>();

  private final Scenario scenario;
  private final Recorder latencies;
  private final AtomicIntegerArray counted;
  private final AtomicLong stops = new AtomicLong();
  private final AtomicLong starts = new AtomicLong();
  private final AtomicLong kills = new AtomicLong();

  /** Every live worker, with the last round in which it ran. */
  private final Map<ActorRef<Object>, Integer> alive = new ConcurrentHashMap<>();

  /** The threads whose actor is being killed in mid-step, so that its report is lost. */
  private final Set<Thread> silenced = ConcurrentHashMap.newKeySet();

  private volatile int round;
  private volatile long roundBegan = System.nanoTime();

  RunProbe(Scenario scenario, Faults faults, Recorder latencies) {
    this.scenario = scenario;
    this.latencies = latencies;
    this.faults = faults;
    this.counted = new AtomicIntegerArray(scenario.particles());
  }

  CompletableFuture<RunOutcome> start(Runner runner, Job job, long seed, int replicate) {
    return runner.start(job, seed, replicate, scenario.engine(), this);
  }

  @Override
  public <T> Behavior<T> worker(Behavior<T> behavior) {
    return Behaviors.intercept(() -> new Watcher<T>(), behavior).narrow();
  }

  @Override
  public void send(Runnable delivery) {
    if (silenced.contains(Thread.currentThread())) {
      faults.happened(Fault.KILLED_IN_STEP);
    } else {
      faults.send(delivery, round);
    }
  }

  @Override
  public void stop(Runnable stopping) {
    stops.incrementAndGet();
    stopping.run();
  }

  @Override
  public boolean counts(int slot, boolean awaited) {
    if (awaited) {
      counted.incrementAndGet(slot);
    }
    return awaited;
  }

  @Override
  public void cloned() {
    clones.incrementAndGet();
  }

  @Override
  public void barrierReached(int barrier) {
    long now = System.nanoTime();
    latencies.recordValue((now - roundBegan) / 1000);
    if (scenario.engine() == Engine.ACTORS) {
      checkParticles(barrier);
    }
    faults.closeRound();
    round = barrier + 1;
    roundBegan = System.nanoTime();
  }

  private void checkParticles(int barrier) {
    int ran = 0;
    for (Map.Entry<ActorRef<Object>, Integer> particle : alive.entrySet()) {
      if (particle.getValue() == barrier) {
        ran++;
      } else {
        particle.getKey().tell(Knock.FIRST);
      }
    }
    require(ran == scenario.particles(), ran + " live particles reached barrier " + barrier);
    for (int slot = 0; slot < counted.length(); slot++) {
      int reports = counted.getAndSet(slot, 0);
      if (reports != 1) {
        require(
            false,
            reports + " reports were counted for particle " + slot + " at barrier " + barrier);
      }
    }
    long spawned = starts.get() - kills.get() - scenario.particles();
    require(
        clones.get() == stops.get() && spawned == stops.get(),
        clones
            + " clones, "
            + spawned
            + " new actors and "
            + stops
            + " stops by barrier "
            + barrier);
  }

  private void require(boolean holds, String otherwise) {
    if (!holds) {
      violation.compareAndSet(null, otherwise);
    }
  }

  private final class Watcher<T> extends BehaviorInterceptor<Object, T> {
    Watcher() {
      super(Object.class);
    }

    @Override
    public Behavior<T> aroundStart(TypedActorContext<Object> context, PreStartTarget<T> target) {
      starts.incrementAndGet();
      if (faults.strikes(Fault.KILLED_AT_START)) {
        faults.happened(Fault.KILLED_AT_START);
        countKill(context);
        // This overtakes the first message, so the actor never runs a step.
        Adapter.toClassic(context.asJava()).stop(Adapter.toClassic(context.asJava().getSelf()));
      }
      return target.start(context);
    }

    @Override
    @SuppressWarnings(
        "unchecked") // Anything but a knock was sent through the actor's typed reference.
    public Behavior<T> aroundReceive(
        TypedActorContext<Object> context, Object message, ReceiveTarget<T> target) {
      if (message instanceof Knock) {
        require(message == Knock.FIRST, "a particle without offspring was not stopped");
        context.asJava().getSelf().tell(Knock.SECOND);
        return Behaviors.same();
      } else if (message instanceof StopParticle) {
        return target.apply(context, (T) message);
      }
      alive.put(context.asJava().getSelf(), round);
      if (!faults.strikes(Fault.KILLED_IN_STEP)) {
        return target.apply(context, (T) message);
      }
      silenced.add(Thread.currentThread());
      target.apply(context, (T) message);
      silenced.remove(Thread.currentThread());
      countKill(context);
      return Behaviors.stopped();
    }

    private void countKill(TypedActorContext<Object> context) {
      kills.incrementAndGet();
      alive.remove(context.asJava().getSelf());
    }

    @Override
    public Behavior<T> aroundSignal(
        TypedActorContext<Object> context, Signal signal, SignalTarget<T> target) {
      if (signal instanceof PostStop) {
        alive.remove(context.asJava().getSelf());
      }
      return target.apply(context, signal);
    }
  }

  int round() {
    return round;
  }
}
