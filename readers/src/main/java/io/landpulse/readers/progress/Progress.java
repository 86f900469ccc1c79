package io.landpulse.readers.progress;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;

/** One stage's progress: a bar that redraws on a terminal, and a line now and then in a log. */
public final class Progress implements AutoCloseable {
  private static final int WIDTH = 79;
  private static final Duration REDRAW = Duration.ofMillis(200);
  private static final Duration LOG_LINE = Duration.ofSeconds(5);

  private final PrintWriter err;
  private final boolean terminal;
  private final ProgressBar bar;
  private long lastLine = System.nanoTime();
  private boolean closed;

  public Progress(
      PrintWriter err, boolean terminal, String stage, long total, String unit, long size) {
    this.err = err;
    this.terminal = terminal;
    bar =
        new ProgressBarBuilder()
            .setTaskName(stage)
            .setInitialMax(Math.max(1, total))
            .setUnit(unit, size)
            .setStyle(ProgressBarStyle.ASCII)
            .setUpdateIntervalMillis((int) REDRAW.toMillis())
            .continuousUpdate()
            .setConsumer(new DelegatingProgressBarConsumer(this::draw, WIDTH))
            .build();
  }

  /**
   * Asks about stderr itself, since {@code System.console()} looks only at stdin and stdout, which
   * are often redirected.
   */
  public static boolean stderrIsTerminal() {
    return isTerminal(2);
  }

  public static boolean stdoutIsTerminal() {
    return isTerminal(1);
  }

  @SuppressWarnings("SystemConsoleNull") // At worst, a log off Linux gets a redrawn bar.
  private static boolean isTerminal(int stream) {
    try {
      String device = Files.readSymbolicLink(Path.of("/proc/self/fd/" + stream)).toString();
      return device.startsWith("/dev/pts/") || device.startsWith("/dev/tty");
    } catch (IOException | UnsupportedOperationException e) {
      return System.console() != null;
    }
  }

  public void step() {
    bar.step();
  }

  public void stepTo(long done) {
    bar.stepTo(done);
  }

  /** Prints a message on a line of its own. */
  public synchronized void say(String line) {
    if (terminal) {
      draw(" ".repeat(WIDTH) + "\r");
    }
    err.println(line);
  }

  private synchronized void draw(String line) {
    if (closed) {
      return;
    }
    if (terminal) {
      err.print("\r" + line);
      err.flush();
    } else if (System.nanoTime() - lastLine >= LOG_LINE.toNanos()) {
      lastLine = System.nanoTime();
      err.println(line.strip());
    }
  }

  /** Clears the bar, so that the next message has the line to itself. */
  @Override
  public void close() {
    bar.close();
    synchronized (this) {
      if (terminal) {
        draw(" ".repeat(WIDTH) + "\r");
      }
      closed = true;
    }
  }
}
