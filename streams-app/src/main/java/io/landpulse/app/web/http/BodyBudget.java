package io.landpulse.app.web.http;

import io.javalin.http.Context;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/**
 * Bounds the heap that the bodies of all requests take together. A body is charged as its bytes
 * arrive, so a sender that stalls holds only what it has sent, and that only until a deadline.
 */
public final class BodyBudget {
  private static final Duration SEND_WITHIN = Duration.ofMinutes(1);
  private static final Duration WAIT_FOR_TURN = Duration.ofSeconds(5);
  // A buffer that grows by doubling takes up to three times its content, and the parsed
  // observations with their sends up to some fifteen times. Each stage so gets a quarter of the
  // heap at most.
  private static final int ARRIVING_SHARE = 12;
  private static final int HANDLED_SHARE = 60;
  private static final int LARGEST_SHARE = 24;
  private static final int BUFFER_BYTES = 16 << 10;

  /** Acts on a whole body. */
  @FunctionalInterface
  public interface BodyHandler {
    void handle(byte[] body) throws IOException;
  }

  private final int mostBytes;
  private final String limit;
  private final Duration sendWithin;
  private final int handledBytes;
  private final Semaphore arriving;
  private final Semaphore handled;

  public BodyBudget(HttpSettings http) {
    this(http.bodyKilobytes() << 10, Runtime.getRuntime().maxMemory(), SEND_WITHIN);
  }

  BodyBudget(int allowedBytes, long heapBytes, Duration sendWithin) {
    long heap = Math.min(heapBytes, 16L << 30);
    mostBytes = (int) Math.min(allowedBytes, heap / LARGEST_SHARE);
    limit = mostBytes == allowedBytes ? "http.bodyKilobytes" : "what the service's heap allows";
    this.sendWithin = sendWithin;
    handledBytes = (int) (heap / HANDLED_SHARE);
    arriving = new Semaphore((int) (heap / ARRIVING_SHARE));
    handled = new Semaphore(handledBytes, true);
  }

  /** Reads a request's body and hands it on, or throws the {@link HttpProblem} that refuses it. */
  public void take(Context request, BodyHandler handler) throws IOException {
    if (request.req().getContentLengthLong() > mostBytes) {
      throw tooLarge();
    }
    take(request.req().getInputStream(), handler);
  }

  void take(InputStream in, BodyHandler handler) throws IOException {
    byte[] body = receive(in);
    // A body that is larger than the whole share is handled alone.
    int weight = Math.min(body.length, handledBytes);
    try {
      if (!handled.tryAcquire(weight, WAIT_FOR_TURN.toMillis(), TimeUnit.MILLISECONDS)) {
        throw busy();
      }
      try {
        handler.handle(body);
      } finally {
        handled.release(weight);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw HttpProblem.unavailable("the service is stopping; nothing was sent");
    } finally {
      arriving.release(body.length);
    }
  }

  /** Returns a whole body, whose bytes stay charged. */
  private byte[] receive(InputStream in) {
    long deadline = System.nanoTime() + sendWithin.toNanos();
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    byte[] buffer = new byte[BUFFER_BYTES];
    long received = 0;
    int charged = 0;
    try {
      for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
        received += count;
        if (received > mostBytes) {
          throw tooLarge();
        }
        if (System.nanoTime() - deadline > 0) {
          throw tooSlow();
        }
        if (body != null && arriving.tryAcquire(count)) {
          charged += count;
          body.write(buffer, 0, count);
        } else {
          // The rest is read and dropped, since a client that is still sending would miss the
          // answer.
          arriving.release(charged);
          charged = 0;
          body = null;
        }
      }
      if (body == null) {
        throw busy();
      }
      byte[] whole = body.toByteArray();
      charged = 0;
      return whole;
    } catch (IOException silentOrGone) {
      throw tooSlow();
    } finally {
      arriving.release(charged);
    }
  }

  private HttpProblem tooLarge() {
    return new HttpProblem(
        413, "the body is over " + (mostBytes >> 10) + " kB (" + limit + "); nothing was sent");
  }

  private HttpProblem tooSlow() {
    return new HttpProblem(
        408, "the body broke off, or took over " + sendWithin.toSeconds() + " s; nothing was sent");
  }

  private static HttpProblem busy() {
    return HttpProblem.unavailable("too many bodies are being taken at once; nothing was sent");
  }
}
