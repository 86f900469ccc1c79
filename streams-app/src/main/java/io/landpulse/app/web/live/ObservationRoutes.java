package io.landpulse.app.web.live;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import io.javalin.http.Context;
import io.landpulse.app.stream.client.Batch;
import io.landpulse.app.stream.kafka.Cluster;
import io.landpulse.app.web.http.AccessControl.Right;
import io.landpulse.app.web.http.BodyBudget;
import io.landpulse.app.web.http.HttpProblem;
import io.landpulse.app.web.http.HttpSettings;
import io.landpulse.app.web.http.JsonReplies;
import io.landpulse.app.web.http.Routes;
import io.landpulse.model.engine.Monitor;
import io.landpulse.model.series.FutureDates;
import io.landpulse.schemas.InvalidEventException;
import io.landpulse.schemas.Observation;
import io.landpulse.schemas.ObservationJson;
import java.io.IOException;
import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/**
 * Takes observations over HTTP, for users with no Kafka client. All are checked before any is sent.
 */
public final class ObservationRoutes implements AutoCloseable {
  // A page on another site cannot send these types without a CORS preflight, which is never
  // granted.
  private static final String TYPES = "(?i)application/(json|x-ndjson|jsonl)\\s*(;.*)?";

  private final List<String> monitors;
  private final BodyBudget bodies;
  private final Supplier<Cluster> cluster;
  private @Nullable Producer<byte[], byte[]> producer;

  /** The supplier throws a {@link HttpProblem} until there is a broker. */
  public ObservationRoutes(List<Monitor> monitors, HttpSettings http, Supplier<Cluster> cluster) {
    this.monitors = monitors.stream().map(Monitor::name).toList();
    bodies = new BodyBudget(http);
    this.cluster = cluster;
  }

  public void addTo(Routes routes) {
    routes.post("/api/v1/observations", Right.WRITE, this::take);
  }

  private void take(Context request) throws IOException {
    if (!String.valueOf(request.contentType()).matches(TYPES)) {
      throw new HttpProblem(415, "send Content-Type: application/json, or application/x-ndjson");
    }
    bodies.take(request, body -> store(body, request));
  }

  private void store(byte[] body, Context request) throws IOException {
    List<Observation> observations = read(body);
    Cluster kafka = cluster.get();
    // A single observation is one change as it is.
    Batch batch = observations.size() > 1 ? new Batch() : null;
    try {
      for (Future<?> sent :
          send(producer(kafka), kafka.topics().observations(), observations, batch)) {
        kafka.await(
            sent,
            "store the observations, though some may be stored; it is safe to send all again");
      }
    } finally {
      if (batch != null) {
        batch.endQuietly(producer(kafka));
      }
    }
    JsonReplies.send(
        request.status(202), JsonReplies.object().put("accepted", observations.size()));
  }

  /**
   * Sends the observations, and stops at the first refusal. With no broker, each further record
   * would block for as long again.
   */
  static List<Future<?>> send(
      Producer<byte[], byte[]> producer,
      String topic,
      List<Observation> observations,
      @Nullable Batch batch) {
    List<Header> headers = batch == null ? List.of() : List.of(batch.header());
    List<Future<?>> sent = new ArrayList<>();
    AtomicBoolean refused = new AtomicBoolean();
    for (int i = 0; i < observations.size() && !refused.get(); i++) {
      Observation next = observations.get(i);
      var record =
          new ProducerRecord<>(
              topic, null, next.pixel().getBytes(UTF_8), ObservationJson.write(next), headers);
      sent.add(
          producer.send(
              record,
              (stored, fault) -> {
                if (fault != null) {
                  refused.set(true);
                } else if (batch != null) {
                  batch.add(record, stored.partition());
                }
              }));
    }
    return sent;
  }

  /** Reads a body that holds one observation, an array of them, or one on each line. */
  private List<Observation> read(byte[] body) throws IOException {
    List<Observation> observations = new ArrayList<>();
    try (JsonParser parser = JsonReplies.JSON.createParser(body)) {
      parser.enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS.mappedFeature());
      for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
        long start = parser.currentTokenLocation().getByteOffset();
        if (start < 0
            || (token != JsonToken.START_OBJECT
                && !token.isStructEnd()
                && token != JsonToken.START_ARRAY)) {
          throw refuse(observations, "it is not a JSON object in UTF-8");
        }
        if (token == JsonToken.START_OBJECT) {
          int end = (int) parser.skipChildren().currentTokenLocation().getByteOffset() + 1;
          observations.add(
              checked(ObservationJson.read(Arrays.copyOfRange(body, (int) start, end))));
        }
      }
    } catch (JsonProcessingException e) {
      throw refuse(observations, "it is not valid JSON, or is nested too deeply");
    } catch (InvalidEventException e) {
      throw refuse(observations, e.getMessage());
    }
    if (observations.isEmpty()) {
      throw HttpProblem.badRequest("the body has no observation");
    }
    return observations;
  }

  private Observation checked(Observation observation) throws InvalidEventException {
    if (observation.monitor() == null
        ? monitors.size() > 1
        : !monitors.contains(observation.monitor())) {
      throw new InvalidEventException(
          InvalidEventException.Reason.UNKNOWN_MONITOR,
          "monitor must be one of " + String.join(", ", monitors));
    }
    if (FutureDates.isTooFarAhead(observation.time(), LocalDate.now(ZoneOffset.UTC))) {
      throw new InvalidEventException(
          InvalidEventException.Reason.FUTURE_DATE,
          "time " + observation.time() + " is in the future");
    }
    return observation;
  }

  private static HttpProblem refuse(List<Observation> before, String cause) {
    return HttpProblem.badRequest(
        "observation " + (before.size() + 1) + ": " + cause + ". Nothing was sent");
  }

  private synchronized Producer<byte[], byte[]> producer(Cluster kafka) {
    if (producer == null) {
      producer = kafka.producer();
    }
    return producer;
  }

  @Override
  public synchronized void close() {
    if (producer != null) {
      producer.close(Duration.ofSeconds(2));
      producer = null;
    }
  }
}
