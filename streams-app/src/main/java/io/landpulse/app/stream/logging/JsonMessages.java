package io.landpulse.app.stream.logging;

import java.io.IOException;
import java.io.Writer;
import java.time.Instant;

/** Turns each message of a command into a JSON line. A message ends where it is flushed. */
final class JsonMessages extends Writer {
  private static final String ERROR = "landpulse: ";
  private static final String WARNING = "warning: ";

  private final Writer out;
  private final StringBuilder pending = new StringBuilder();

  JsonMessages(Writer out) {
    this.out = out;
  }

  @Override
  public synchronized void write(char[] text, int from, int length) {
    pending.append(text, from, length);
  }

  @Override
  public synchronized void flush() throws IOException {
    String text = pending.toString();
    pending.setLength(0);
    // A progress bar draws itself with a carriage return.
    if (text.isBlank() || text.startsWith("\r")) {
      return;
    }
    String level = "INFO";
    if (text.startsWith(ERROR)) {
      level = "ERROR";
      text = text.substring(ERROR.length());
    } else if (text.startsWith(WARNING)) {
      level = "WARN";
      text = text.substring(WARNING.length());
    }
    String thread = Thread.currentThread().getName();
    out.write(Logs.event(Instant.now(), level, "io.landpulse", thread, text.strip()) + "\n");
    out.flush();
  }

  @Override
  public void close() throws IOException {
    flush();
  }
}
