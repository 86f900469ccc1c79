package io.landpulse.app.stream.deadletters;

import static io.landpulse.readers.progress.Counts.count;

import io.landpulse.app.stream.kafka.Cluster;
import io.landpulse.model.failure.Failure;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;

/** One run of {@code dead-letters --resend}. */
public final class DeadLetterResender implements AutoCloseable {
  private final Cluster cluster;
  private final ResendMarks resent;
  private final boolean again;
  private final PrintWriter err;
  private final Producer<byte[], byte[]> producer;
  private final AtomicReference<@Nullable Exception> error = new AtomicReference<>();
  private long sent;
  private long passed;
  private long refused;

  /** With {@code again}, it also takes the letters that earlier runs have handled. */
  public DeadLetterResender(Cluster cluster, ResendMarks resent, boolean again, PrintWriter err) {
    this.cluster = cluster;
    this.resent = resent;
    this.again = again;
    this.err = err;
    producer = cluster.producer();
  }

  @SuppressWarnings("FutureReturnValueIgnored")
  public void take(DeadLetter letter) {
    if (!again && resent.covers(letter)) {
      passed++;
      return;
    }
    String obstacle = letter.obstacle(cluster.topics());
    if (obstacle != null) {
      refused++;
      err.printf(
          "warning: the dead letter at offset %s is not sent: %s%n",
          letter.record().offset(), obstacle);
    } else {
      try {
        producer.send(letter.original(), (stored, fault) -> error.compareAndSet(null, fault));
      } catch (KafkaException e) {
        error.compareAndSet(null, e);
      }
      throwIfFailed();
      sent++;
    }
    resent.mark(letter);
  }

  public void finish() {
    producer.flush();
    throwIfFailed();
    resent.save();
    err.println("Sent " + count(sent, "dead letter") + " again.");
    if (passed > 0) {
      err.println("Left out " + count(passed) + " that an earlier run took; --again repeats them.");
    }
    if (refused > 0) {
      throw Failure.badInput(count(refused, "dead letter") + " could not be sent, as named above.");
    }
  }

  private void throwIfFailed() {
    Exception fault = error.get();
    if (fault != null) {
      throw cluster
          .failure("send the dead letters again", fault)
          .and("Run the command again: a repeated observation counts once.");
    }
  }

  @Override
  public void close() {
    producer.close(Duration.ZERO);
  }
}
