package org.lockstep.phylo.pruning;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import org.lockstep.language.term.Extension.Meter;

/** The most recently used values of a pure function, which threads share the work of computing. */
public final class Memo<K, V> {
  private static final int POLL_MILLISECONDS = 20;

  private final long capacity;
  private final ToLongFunction<K> sizes;
  private long held;
  private final Map<K, CompletableFuture<V>> entries = new LinkedHashMap<>(16, 0.75f, true);

  public Memo(int capacity) {
    this(capacity, key -> 1);
  }

  /** It holds values up to a total size, and always the latest. */
  public Memo(long capacity, ToLongFunction<K> sizes) {
    this.capacity = capacity;
    this.sizes = sizes;
  }

  public V get(K key, Function<K, V> function, Meter meter) {
    return getAll(List.of(key), function, meter).get(0);
  }

  /** Computes every value that no other thread has begun, and only then waits for the rest. */
  public List<V> getAll(List<K> keys, Function<K, V> function, Meter meter) {
    List<CompletableFuture<V>> begun = keys.stream().map(key -> begin(key, function)).toList();
    List<V> values = new ArrayList<>();
    for (int i = 0; i < keys.size(); i++) {
      CompletableFuture<V> entry = begun.get(i);
      while (values.size() == i) {
        try {
          values.add(entry.get(POLL_MILLISECONDS, TimeUnit.MILLISECONDS));
        } catch (TimeoutException e) {
          meter.spend(0);
        } catch (ExecutionException e) {
          // The other thread's run may have been cancelled, which need not end ours.
          entry = begin(keys.get(i), function);
        } catch (InterruptedException e) {
          Thread.currentThread().interrupt();
          throw new CancellationException();
        }
      }
    }
    return values;
  }

  private CompletableFuture<V> begin(K key, Function<K, V> function) {
    CompletableFuture<V> entry = new CompletableFuture<>();
    synchronized (entries) {
      CompletableFuture<V> known = entries.putIfAbsent(key, entry);
      if (known != null) {
        return known;
      }
      held += sizes.applyAsLong(key);
      while (held > capacity && entries.size() > 1) {
        K oldest = entries.keySet().iterator().next();
        entries.remove(oldest);
        held -= sizes.applyAsLong(oldest);
      }
    }
    try {
      entry.complete(function.apply(key));
      return entry;
    } finally {
      if (!entry.isDone()) {
        synchronized (entries) {
          held -= entries.remove(key, entry) ? sizes.applyAsLong(key) : 0;
        }
        entry.completeExceptionally(new IllegalStateException("abandoned"));
      }
    }
  }
}
