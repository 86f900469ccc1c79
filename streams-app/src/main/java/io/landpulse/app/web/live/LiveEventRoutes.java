package io.landpulse.app.web.live;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.javalin.http.Context;
import io.landpulse.app.web.http.AccessControl.Right;
import io.landpulse.app.web.http.HttpProblem;
import io.landpulse.app.web.http.Routes;
import io.landpulse.app.web.index.ResultIndex;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;

/** Sends each new committed record to those who listen, as server-sent events. */
public final class LiveEventRoutes implements AutoCloseable {
  private static final int MOST_LISTENERS = 64;
  private static final long MOST_WAITING_BYTES = 4 << 20;
  private static final int HEARTBEAT_SECONDS = 15;
  private static final byte[] HEARTBEAT = ":\n\n".getBytes(UTF_8);
  private static final byte[] MISSED = "event: missed\ndata: {}\n\n".getBytes(UTF_8);
  private static final byte[] END = {};

  /** One client's queue. A slow client loses events, and is told; it holds nobody else up. */
  private static final class Subscriber {
    final BlockingQueue<byte[]> queue = new LinkedBlockingQueue<>();
    final AtomicLong bytes = new AtomicLong();
    boolean missing;

    void offer(byte[] event) {
      boolean fits = bytes.get() + event.length <= MOST_WAITING_BYTES;
      if (fits || !missing) {
        byte[] next = fits ? event : MISSED;
        bytes.addAndGet(next.length);
        queue.add(next);
      }
      missing = !fits;
    }
  }

  private final Set<Subscriber> listeners = ConcurrentHashMap.newKeySet();
  private final Semaphore places = new Semaphore(MOST_LISTENERS);

  public void addTo(Routes routes) {
    routes.get("/api/v1/events", Right.READ, this::listen);
  }

  public boolean hasListeners() {
    return !listeners.isEmpty();
  }

  /** Queues a record for every listener, and never waits. Only one thread may call it. */
  public void tell(ResultIndex.Update update) {
    if (listeners.isEmpty() || update.json() == null) {
      return;
    }
    String name = update.kind().topic().recordName();
    String json = new String(update.json(), UTF_8).replace('\n', ' ').replace('\r', ' ');
    byte[] event = ("event: " + name + "\ndata: " + json + "\n\n").getBytes(UTF_8);
    listeners.forEach(listener -> listener.offer(event));
  }

  private void listen(Context request) throws InterruptedException {
    if (!places.tryAcquire()) {
      throw HttpProblem.unavailable("this instance already has " + MOST_LISTENERS + " listeners");
    }
    Subscriber listener = new Subscriber();
    listeners.add(listener);
    try {
      request.contentType("text/event-stream; charset=utf-8").header("X-Accel-Buffering", "no");
      OutputStream out = request.res().getOutputStream();
      for (byte[] event = HEARTBEAT;
          event == null || event.length > 0;
          event = listener.queue.poll(HEARTBEAT_SECONDS, TimeUnit.SECONDS)) {
        out.write(event == null ? HEARTBEAT : event);
        listener.bytes.addAndGet(event == null ? 0 : -event.length);
        if (listener.queue.isEmpty()) {
          out.flush();
        }
      }
    } catch (IOException e) {
      // The client has left.
    } finally {
      listeners.remove(listener);
      places.release();
    }
  }

  @Override
  public void close() {
    listeners.forEach(listener -> listener.queue.add(END));
  }
}
