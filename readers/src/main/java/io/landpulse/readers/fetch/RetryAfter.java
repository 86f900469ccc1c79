package io.landpulse.readers.fetch;

import java.net.http.HttpHeaders;
import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.Optional;

/** The wait that a server asks for, in seconds or as a date. */
final class RetryAfter {
  private RetryAfter() {}

  /** Returns the wait, or zero if the server asks for none that can be read. */
  static Duration of(HttpHeaders headers) {
    String value = headers.firstValue("Retry-After").orElse("").strip();
    if (value.matches("[0-9]+(\\.[0-9]+)?")) {
      return Duration.ofMillis((long) (Double.parseDouble(value) * 1000));
    }
    // A date is by the server's clock, which may differ from ours.
    Instant now = headers.firstValue("Date").flatMap(RetryAfter::date).orElseGet(Instant::now);
    return date(value)
        .filter(now::isBefore)
        .map(t -> Duration.between(now, t))
        .orElse(Duration.ZERO);
  }

  private static Optional<Instant> date(String text) {
    try {
      return Optional.of(DateTimeFormatter.RFC_1123_DATE_TIME.parse(text, Instant::from));
    } catch (DateTimeParseException e) {
      return Optional.empty();
    }
  }
}
