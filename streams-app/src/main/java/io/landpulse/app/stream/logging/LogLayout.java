package io.landpulse.app.stream.logging;

import ch.qos.logback.classic.PatternLayout;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import com.fasterxml.jackson.databind.node.ObjectNode;

/** Writes an event by its pattern, or as JSON on request, without secrets. See logback.xml. */
public final class LogLayout extends PatternLayout {
  private final boolean json;

  public LogLayout() {
    this(Logs.isJson());
  }

  LogLayout(boolean json) {
    this.json = json;
  }

  @Override
  public String doLayout(ILoggingEvent event) {
    boolean own = event.getLoggerName().startsWith("io.landpulse");
    if (!json) {
      String text = super.doLayout(event);
      return own && event.getThrowableProxy() == null ? text : Secrets.hide(text);
    }
    String message = String.valueOf(event.getFormattedMessage());
    ObjectNode line =
        Logs.event(
            event.getInstant(),
            event.getLevel().toString(),
            event.getLoggerName(),
            event.getThreadName(),
            own ? message : Secrets.hide(message));
    if (event.getThrowableProxy() != null) {
      line.put("exception", Secrets.hide(ThrowableProxyUtil.asString(event.getThrowableProxy())));
    }
    return line + "\n";
  }
}
