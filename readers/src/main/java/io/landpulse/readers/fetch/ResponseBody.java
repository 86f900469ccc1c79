package io.landpulse.readers.fetch;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.http.HttpResponse.BodySubscriber;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.WritableByteChannel;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Flow;
import org.jspecify.annotations.Nullable;

/** Receives one response's body up to a limit, and knows when it has stalled. */
final class ResponseBody implements BodySubscriber<ResponseBody> {
  // Without a least rate, a server that sends a byte now and then could hold a request open for
  // ever.
  private static final long LEAST_BYTES_A_SECOND = 4096;

  private final CompletableFuture<ResponseBody> done = new CompletableFuture<>();
  private final ByteArrayOutputStream memory = new ByteArrayOutputStream();
  private final long started = System.nanoTime();
  private WritableByteChannel target = Channels.newChannel(memory);
  private Flow.@Nullable Subscription subscription;
  private @Nullable IOException writeFailure;
  private long lastArrival = started;
  private long limit;
  private long received;

  /** Says how much to take, and where to put it if not in memory. */
  synchronized ResponseBody expect(long limit, @Nullable WritableByteChannel file) {
    this.limit = limit;
    target = file == null ? target : file;
    lastArrival = System.nanoTime();
    return this;
  }

  @Override
  public synchronized void onSubscribe(Flow.Subscription subscription) {
    this.subscription = subscription;
    subscription.request(Long.MAX_VALUE);
  }

  @Override
  public synchronized void onNext(List<ByteBuffer> buffers) {
    lastArrival = System.nanoTime();
    try {
      for (ByteBuffer buffer : buffers) {
        received += buffer.remaining();
        if (overflowed() || done.isDone()) {
          stop();
          return;
        }
        while (buffer.hasRemaining()) {
          target.write(buffer);
        }
      }
    } catch (IOException e) {
      writeFailure = e;
      stop();
    }
  }

  @Override
  public void onError(Throwable error) {
    done.completeExceptionally(error);
  }

  @Override
  public void onComplete() {
    done.complete(this);
  }

  @Override
  public CompletionStage<ResponseBody> getBody() {
    return done;
  }

  private void stop() {
    done.complete(this);
    if (subscription != null) {
      subscription.cancel();
    }
  }

  synchronized boolean overflowed() {
    return received > limit;
  }

  synchronized boolean stalled(Duration timeout) {
    long now = System.nanoTime();
    return now - lastArrival > timeout.toNanos()
        || now - started > timeout.plusSeconds(received / LEAST_BYTES_A_SECOND).toNanos();
  }

  /** Why the file could not be written, such as a full disk. */
  synchronized @Nullable IOException writeFailure() {
    return writeFailure;
  }

  synchronized byte[] bytes() {
    return memory.toByteArray();
  }
}
