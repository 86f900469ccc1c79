package io.landpulse.app.web.webhook;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.landpulse.app.stream.kafka.Cluster;
import io.landpulse.app.stream.threads.RetryingThread;
import io.landpulse.app.web.http.JsonReplies;
import io.landpulse.model.failure.Failure;
import java.io.IOException;
import java.io.InputStream;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.security.GeneralSecurityException;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Posts notices to one receiver, in order and at least once. It has a consumer group and a thread
 * of its own, so a receiver that is down holds up nothing but its own notices.
 */
public final class WebhookSender implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(WebhookSender.class);
  private static final Duration POLL = Duration.ofMillis(200);
  private static final Duration PATIENCE = Duration.ofSeconds(15);
  private static final Duration FIRST_WAIT = Duration.ofSeconds(1);
  private static final Duration LONGEST_WAIT = Duration.ofMinutes(5);

  private final WebhookSettings hook;
  private final SecretKeySpec key;
  private final HttpClient client =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).connectTimeout(PATIENCE).build();
  private @Nullable RetryingThread thread;
  private Duration wait = Duration.ZERO;

  /** Fails if the hook has no key. */
  public WebhookSender(WebhookSettings hook) {
    this.hook = hook;
    String secret = hook.secret().load();
    if (secret == null) {
      throw Failure.badInput(
          "webhooks.%s needs a key to sign with: set secretFile, or %s"
              .formatted(hook.name(), hook.secret().variable()));
    }
    try {
      key =
          new SecretKeySpec(
              secret.startsWith("whsec_")
                  ? Base64.getDecoder().decode(secret.substring(6))
                  : secret.getBytes(UTF_8),
              "HmacSHA256");
    } catch (IllegalArgumentException e) {
      throw Failure.badInput(
          "the key of webhooks." + hook.name() + " starts with whsec_, so Base64 must follow");
    }
  }

  public void start(Cluster cluster) {
    thread = new RetryingThread("webhook " + hook.name(), running -> deliver(cluster, running));
    thread.start();
  }

  private void deliver(Cluster cluster, BooleanSupplier running) {
    try (Consumer<byte[], byte[]> consumer =
            cluster.member(cluster.topics().prefix() + ".webhook." + hook.name());
        DeliveryMark delivered = new DeliveryMark(cluster, hook.name())) {
      consumer.subscribe(List.of(cluster.topics().notices()), loading(delivered, consumer));
      long retryAt = System.nanoTime();
      while (running.getAsBoolean()) {
        // The consumer keeps polling while it is paused, so that the group does not take it for
        // dead.
        if (System.nanoTime() - retryAt >= 0) {
          consumer.resume(consumer.assignment());
        }
        for (ConsumerRecord<byte[], byte[]> notice : consumer.poll(POLL)) {
          TopicPartition partition = new TopicPartition(notice.topic(), notice.partition());
          boolean old = delivered.covers(notice);
          if (old || post(notice.value())) {
            if (!old) {
              delivered.pass(notice.offset(), notice.timestamp());
            }
            consumer.commitSync(Map.of(partition, new OffsetAndMetadata(notice.offset() + 1)));
          } else {
            consumer.seek(partition, notice.offset());
            consumer.pause(consumer.assignment());
            retryAt = System.nanoTime() + wait.toNanos();
          }
        }
        delivered.saveIfDue();
      }
    }
  }

  private static ConsumerRebalanceListener loading(DeliveryMark mark, Consumer<?, ?> consumer) {
    return new ConsumerRebalanceListener() {
      @Override
      public void onPartitionsAssigned(Collection<TopicPartition> partitions) {
        for (TopicPartition partition : partitions) {
          OffsetAndMetadata committed = consumer.committed(Set.of(partition)).get(partition);
          mark.load(committed == null ? 0 : committed.offset());
        }
      }

      @Override
      public void onPartitionsRevoked(Collection<TopicPartition> partitions) {
        // The next sender starts from the group's offset, which is committed with each notice.
      }
    };
  }

  /** Posts a notice if the receiver wants it. Returns true once it needs no further try. */
  private boolean post(byte @Nullable [] body) {
    JsonNode notice = parse(body);
    if (body == null
        || !hook.events().contains(notice.path("type").asText())
        || !(hook.monitors().isEmpty()
            || hook.monitors().contains(notice.at("/data/monitor").asText()))) {
      return true;
    }
    String id = notice.path("id").asText();
    String time = Long.toString(Instant.now().getEpochSecond());
    HttpRequest request =
        HttpRequest.newBuilder(hook.url())
            .timeout(PATIENCE)
            .header("Content-Type", "application/json")
            .header("webhook-id", id)
            .header("webhook-timestamp", time)
            .header("webhook-signature", "v1," + signature(id + "." + time + ".", body))
            .POST(HttpRequest.BodyPublishers.ofByteArray(body))
            .build();
    try {
      // The answer's body is never read, so a receiver cannot hold the thread with it.
      HttpResponse<InputStream> answer =
          client.send(request, HttpResponse.BodyHandlers.ofInputStream());
      answer.body().close();
      if (answer.statusCode() / 100 == 2) {
        wait = Duration.ZERO;
        return true;
      }
      backOff(
          "answered " + answer.statusCode(), answer.headers().firstValue("Retry-After").orElse(""));
    } catch (IOException e) {
      backOff("cannot be reached (" + e.getClass().getSimpleName() + ")", "");
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    return false;
  }

  private static JsonNode parse(byte @Nullable [] body) {
    try {
      return body == null ? JsonReplies.object() : JsonReplies.JSON.readTree(body);
    } catch (IOException e) {
      // A record that landpulse did not write has no type, so no receiver wants it.
      return JsonReplies.object();
    }
  }

  private void backOff(String fault, String retryAfter) {
    long seconds =
        Math.max(
            Math.max(FIRST_WAIT.toSeconds(), 2 * wait.toSeconds()),
            retryAfter.matches("\\d{1,6}") ? Long.parseLong(retryAfter) : 0);
    wait = Duration.ofSeconds(Math.min(seconds, LONGEST_WAIT.toSeconds()));
    LOG.warn(
        "The receiver of webhook {} {}; trying again in {} s",
        hook.name(),
        fault,
        wait.toSeconds());
  }

  private String signature(String lead, byte[] body) {
    try {
      Mac mac = Mac.getInstance(key.getAlgorithm());
      mac.init(key);
      mac.update(lead.getBytes(UTF_8));
      return Base64.getEncoder().encodeToString(mac.doFinal(body));
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("every Java runtime has HmacSHA256", e);
    }
  }

  @Override
  public void close() {
    if (thread != null) {
      thread.close();
    }
  }
}
