package io.landpulse.model.store;

import java.nio.BufferUnderflowException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Makes the exception for stored bytes that cannot be read. Its type belongs to the public API. */
@FunctionalInterface
public interface StateFaults {
  RuntimeException unreadable(String message, @Nullable Throwable cause);

  /** Runs a decoder, and reports bytes that are not what the layout says as damage to a subject. */
  default <T> T decoding(Supplier<String> subject, Supplier<T> decoder) {
    try {
      return decoder.get();
    } catch (BufferUnderflowException
        | IllegalArgumentException
        | IndexOutOfBoundsException
        | ArithmeticException e) {
      throw unreadable("The stored " + subject.get() + " is damaged", e);
    }
  }
}
