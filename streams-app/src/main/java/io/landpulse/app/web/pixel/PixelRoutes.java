package io.landpulse.app.web.pixel;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.http.Context;
import io.landpulse.app.web.http.AccessControl;
import io.landpulse.app.web.http.AccessControl.Right;
import io.landpulse.app.web.http.HttpProblem;
import io.landpulse.app.web.http.JsonReplies;
import io.landpulse.app.web.http.Routes;
import io.landpulse.app.web.index.IndexQuery;
import io.landpulse.app.web.index.ResultCollection;
import io.landpulse.app.web.index.ResultIndex;
import io.landpulse.app.web.pixel.LocalPixels.WantedPixel;
import io.landpulse.model.engine.Monitor;
import io.landpulse.schemas.Limits;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsMetadata;
import org.apache.kafka.streams.state.HostInfo;
import org.jspecify.annotations.Nullable;

/** One pixel's story, from whichever instance holds it, with its committed alerts. */
public final class PixelRoutes {
  private static final String INTERNAL = "/internal/v1/pixels/";
  private static final Duration PATIENCE = Duration.ofSeconds(10);

  /** One instance's answer; null if it has no such pixel. */
  @FunctionalInterface
  interface PixelSource {
    @Nullable ObjectNode find() throws InterruptedException;
  }

  private final List<Monitor> monitors;
  private final Supplier<ResultIndex> index;
  private final LocalPixels local;
  private final AccessControl gate;
  private final Supplier<HostInfo> self;
  private @Nullable HttpClient client;

  /** {@code self} is where other instances reach this one. */
  public PixelRoutes(
      List<Monitor> monitors,
      Supplier<ResultIndex> index,
      Supplier<@Nullable KafkaStreams> streams,
      AccessControl gate,
      Supplier<HostInfo> self) {
    this.monitors = monitors;
    this.index = index;
    this.local = new LocalPixels(streams);
    this.gate = gate;
    this.self = self;
  }

  public void addTo(Routes routes) {
    routes.get(
        "/api/v1/pixels/{monitor}",
        Right.READ,
        request -> answer(request, wanted(request, request.queryParam("id"))));
    routes.get(
        "/api/v1/pixels/{monitor}/<pixel>",
        Right.READ,
        request -> answer(request, wanted(request, request.pathParam("pixel"))));
    routes.get(
        INTERNAL + "{monitor}",
        Right.CLUSTER,
        request -> {
          ObjectNode found = local.find(wanted(request, request.queryParam("id")));
          if (found == null) {
            request.status(204);
          } else {
            JsonReplies.send(request, found);
          }
        });
  }

  private WantedPixel wanted(Context request, @Nullable String pixel) {
    Monitor monitor =
        monitors.stream()
            .filter(candidate -> candidate.name().equals(request.pathParam("monitor")))
            .findFirst()
            .orElseThrow(
                () ->
                    HttpProblem.notFound("there is no such monitor; /api/v1/monitors lists them"));
    if (pixel != null && pixel.length() > Limits.PIXEL_ID_LENGTH) {
      throw HttpProblem.badRequest(
          "a pixel's id has at most " + Limits.PIXEL_ID_LENGTH + " characters");
    }
    return pixel != null
        ? new WantedPixel(monitor, pixel, 0, 0)
        : new WantedPixel(monitor, null, degrees(request, "lon", 180), degrees(request, "lat", 90));
  }

  private static double degrees(Context request, String name, int most) {
    String text = request.queryParam(name);
    double value =
        text != null && text.matches("-?\\d{1,3}(\\.\\d{1,20})?([eE]-\\d{1,2})?")
            ? Double.parseDouble(text)
            : Double.NaN;
    if (!(Math.abs(value) <= most)) {
      throw HttpProblem.badRequest(
          "give a pixel's id, or lon and lat in degrees; "
              + name
              + " is from -"
              + most
              + " to "
              + most);
    }
    return value;
  }

  private void answer(Context request, WantedPixel wanted) throws InterruptedException {
    List<PixelSource> holders = new ArrayList<>(List.of(() -> local.find(wanted)));
    for (StreamsMetadata other : local.running().metadataForAllStreamsClients()) {
      if (!other.hostInfo().equals(self.get()) && !other.topicPartitions().isEmpty()) {
        holders.add(() -> ask(other.hostInfo(), wanted));
      }
    }
    ObjectNode best = nearest(holders);
    if (best == null) {
      throw HttpProblem.notFound(
          wanted.pixel() != null
              ? "the monitor has had no observation of that pixel"
              : "the monitor has had no observation at that place");
    }
    best.remove("distance");
    List<ObjectNode> alerts = new ArrayList<>();
    IndexQuery own =
        new IndexQuery(
            ResultCollection.ALERTS,
            group -> group.monitor().equals(wanted.monitor().name()),
            List.of(),
            IndexQuery.FIRST_DAY,
            IndexQuery.LAST_DAY,
            Set.of(best.path("pixel").asText()));
    index.get().find(own, new byte[0], (cursor, json) -> alerts.add(JsonReplies.parse(json)));
    alerts.sort(
        Comparator.comparing(
            alert -> alert.path("firstSeen").asText() + alert.path("id").asText()));
    ArrayNode listed = best.putArray("alerts");
    alerts.forEach(listed::add);
    JsonReplies.send(request, best);
  }

  /**
   * The story of the nearest pixel. An instance that cannot answer fails the request only if no
   * other has the exact pixel.
   */
  static @Nullable ObjectNode nearest(List<PixelSource> holders) throws InterruptedException {
    ObjectNode best = null;
    HttpProblem unanswered = null;
    for (PixelSource holder : holders) {
      try {
        ObjectNode found = holder.find();
        if (found != null && distance(found) == 0) {
          return found;
        }
        if (found != null && (best == null || distance(found) < distance(best))) {
          best = found;
        }
      } catch (HttpProblem problem) {
        unanswered = problem;
      }
    }
    if (unanswered != null) {
      throw unanswered;
    }
    return best;
  }

  private static double distance(ObjectNode story) {
    return story.path("distance").asDouble();
  }

  private @Nullable ObjectNode ask(HostInfo other, WantedPixel wanted) throws InterruptedException {
    String query =
        wanted.pixel() != null
            ? "id=" + URLEncoder.encode(wanted.pixel(), UTF_8)
            : "lon=" + wanted.lon() + "&lat=" + wanted.lat();
    String address =
        (other.host().contains(":") ? "[" + other.host() + "]" : other.host()) + ":" + other.port();
    HttpRequest.Builder request =
        HttpRequest.newBuilder(
                URI.create(
                    "http://"
                        + address
                        + INTERNAL
                        + URLEncoder.encode(wanted.monitor().name(), UTF_8)
                        + "?"
                        + query))
            .timeout(PATIENCE);
    String authorization = gate.clusterAuthorization();
    if (authorization != null) {
      request.header("Authorization", authorization);
    }
    HttpResponse<byte[]> answer;
    try {
      answer = client().send(request.build(), HttpResponse.BodyHandlers.ofByteArray());
    } catch (IOException e) {
      throw HttpProblem.unavailable(
          "the instance at " + address + " may hold the pixel, and does not answer");
    }
    return switch (answer.statusCode()) {
      case 200 -> JsonReplies.parse(answer.body());
      case 204 -> null;
      case 401, 403 ->
          throw new HttpProblem(
              502,
              "the instance at " + address + " refused this one; give all the same cluster token");
      default ->
          throw HttpProblem.unavailable(
              "the instance at "
                  + address
                  + " may hold the pixel, and is restoring its state or busy; try again shortly");
    };
  }

  // The client is made on first use, since a lone instance never needs it.
  private synchronized HttpClient client() {
    if (client == null) {
      client =
          HttpClient.newBuilder()
              .version(HttpClient.Version.HTTP_1_1)
              .proxy(HttpClient.Builder.NO_PROXY)
              .connectTimeout(PATIENCE)
              .build();
    }
    return client;
  }
}
