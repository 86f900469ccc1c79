package io.landpulse.app.stream.logging;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.turbo.TurboFilter;
import ch.qos.logback.core.spi.FilterReply;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.slf4j.Marker;

/**
 * Notices that some thread ran out of heap. Jetty, Javalin, Kafka's clients and its broker catch
 * the error, log it and go on, so this looks at each warning and error, even where their log is
 * off. An error that ends a thread comes there through {@link Logs#catchUncaught}.
 */
public final class HeapErrors extends TurboFilter implements AutoCloseable {
  private volatile boolean any;

  public HeapErrors() {
    if (LoggerFactory.getILoggerFactory() instanceof LoggerContext logs) {
      start();
      logs.addTurboFilter(this);
    }
  }

  public boolean any() {
    return any;
  }

  @Override
  public FilterReply decide(
      @Nullable Marker marker,
      Logger logger,
      Level level,
      @Nullable String format,
      @Nullable Object @Nullable [] arguments,
      @Nullable Throwable error) {
    Object last =
        arguments == null || arguments.length == 0 ? null : arguments[arguments.length - 1];
    // Code that has dealt with the error, as with one oversized record, logs it at a lower level.
    if (level.isGreaterOrEqual(Level.WARN) && (isOutOfHeap(error) || isOutOfHeap(last))) {
      any = true;
    }
    return FilterReply.NEUTRAL;
  }

  private static boolean isOutOfHeap(@Nullable Object logged) {
    return logged instanceof Throwable error && Errors.causedBy(error, OutOfMemoryError.class);
  }

  @Override
  public void close() {
    if (LoggerFactory.getILoggerFactory() instanceof LoggerContext logs) {
      logs.getTurboFilterList().remove(this);
    }
  }
}
