package io.landpulse.readers.scene;

import io.landpulse.model.failure.Failure;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** Reads several of a scene's files at once, on a shared pool of threads. */
final class ParallelReads {
  // There are more threads than a small machine has cores, since reads wait for the network. Each
  // thread holds one strip of a file in memory.
  private static final int THREADS = 6;
  private static final ThreadPoolExecutor POOL = pool();

  interface Work<T, R> {
    R on(T item) throws IOException;
  }

  private ParallelReads() {}

  private static ThreadPoolExecutor pool() {
    ThreadPoolExecutor pool =
        new ThreadPoolExecutor(
            THREADS,
            THREADS,
            10,
            TimeUnit.SECONDS,
            new LinkedBlockingQueue<>(),
            task -> {
              Thread thread = new Thread(task, "landpulse-scene");
              thread.setDaemon(true);
              return thread;
            });
    pool.allowCoreThreadTimeOut(true);
    return pool;
  }

  /** Waits for all the work, and then gives the results in order or the first item's error. */
  static <T, R> List<R> map(List<T> items, Work<T, R> work) throws IOException {
    List<R> results = new ArrayList<>();
    try {
      for (Future<R> future :
          POOL.<R>invokeAll(
              items.stream().<Callable<R>>map(item -> () -> work.on(item)).toList())) {
        results.add(future.get());
      }
      return results;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw Failure.of("stopped while reading a scene", e);
    } catch (ExecutionException e) {
      Throwable cause = e.getCause();
      if (cause instanceof UncheckedIOException unchecked) {
        cause = unchecked.getCause();
      }
      if (cause instanceof IOException broken) {
        throw broken;
      }
      if (cause instanceof RuntimeException failure) {
        throw failure;
      }
      if (cause instanceof Error error) {
        throw error;
      }
      throw new IllegalStateException(e);
    }
  }
}
