package io.landpulse.app.analysis.output;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import java.util.function.Function;

/** Works on all cores, and hands the results on in order. Only a few wait in memory at a time. */
public final class ParallelInOrder {
  private static final int WAITING_PER_THREAD = 8;

  private ParallelInOrder() {}

  /** The sink runs on the calling thread. */
  public static <T, R> void map(Iterable<T> items, Function<T, R> work, Consumer<R> sink)
      throws InterruptedException {
    map(items, WAITING_PER_THREAD, work, sink);
  }

  /**
   * The same for large results, of which fewer may wait. With 0 waiting, one result is made at a
   * time.
   */
  public static <T, R> void map(
      Iterable<T> items, int waitingPerThread, Function<T, R> work, Consumer<R> sink)
      throws InterruptedException {
    int threads = Runtime.getRuntime().availableProcessors();
    ExecutorService pool = Executors.newFixedThreadPool(threads);
    try {
      Deque<Future<R>> waiting = new ArrayDeque<>();
      for (T item : items) {
        waiting.add(pool.submit(() -> work.apply(item)));
        if (waiting.size() > waitingPerThread * threads) {
          sink.accept(result(waiting.remove()));
        }
      }
      while (!waiting.isEmpty()) {
        sink.accept(result(waiting.remove()));
      }
    } finally {
      pool.shutdownNow();
    }
  }

  private static <R> R result(Future<R> future) throws InterruptedException {
    try {
      return future.get();
    } catch (ExecutionException e) {
      if (e.getCause() instanceof RuntimeException failure) {
        throw failure;
      }
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw new IllegalStateException(e);
    }
  }
}
