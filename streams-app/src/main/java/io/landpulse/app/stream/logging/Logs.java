package io.landpulse.app.stream.logging;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.landpulse.model.failure.Failure;
import java.io.PrintWriter;
import java.io.Writer;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.slf4j.LoggerFactory;

/** The form of stderr: plain text, or one JSON object a line. */
public final class Logs {
  private static final String FORMAT = "LANDPULSE_LOG_FORMAT";
  private static final List<String> LEVELS =
      List.of("off", "error", "warn", "info", "debug", "trace");
  private static final DateTimeFormatter TIME =
      new DateTimeFormatterBuilder().appendInstant(3).toFormatter(Locale.ROOT);

  private Logs() {}

  static boolean isJson() {
    return "json".equalsIgnoreCase(System.getenv().getOrDefault(FORMAT, "").strip());
  }

  /** Refuses a mistyped variable. Logback would take an unknown level for DEBUG. */
  public static void check(Map<String, String> environment) {
    require(environment, FORMAT, List.of("text", "json"));
    require(environment, "LANDPULSE_LOG", LEVELS);
    require(environment, "LANDPULSE_LIBRARY_LOG", LEVELS);
  }

  private static void require(Map<String, String> environment, String name, List<String> allowed) {
    String value = environment.getOrDefault(name, "").strip();
    if (!value.isEmpty() && !allowed.contains(value.toLowerCase(Locale.ROOT))) {
      throw Failure.badInput(
          "%s is '%s'; use one of %s".formatted(name, value, String.join(", ", allowed)));
    }
  }

  /** Where a command writes its messages, so that they take the same form as the log. */
  public static PrintWriter messages(Writer stderr) {
    return new PrintWriter(isJson() ? new JsonMessages(stderr) : stderr, true);
  }

  /** Sends an error that ends a thread to the log, where Java would print it as plain text. */
  public static void catchUncaught() {
    Thread.setDefaultUncaughtExceptionHandler(
        (thread, error) -> LoggerFactory.getLogger(Logs.class).error("A thread failed", error));
  }

  static ObjectNode event(Instant time, String level, String logger, String thread, String text) {
    return JsonNodeFactory.instance
        .objectNode()
        .put("time", TIME.format(time))
        .put("level", level)
        .put("logger", logger)
        .put("thread", thread)
        .put("message", text);
  }
}
