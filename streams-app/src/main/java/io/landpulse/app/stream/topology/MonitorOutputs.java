package io.landpulse.app.stream.topology;

import static io.landpulse.app.stream.topics.HeaderNames.header;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.landpulse.app.stream.kafka.OversizedRecords;
import io.landpulse.app.stream.metrics.Metrics;
import io.landpulse.app.stream.topics.HeaderNames;
import io.landpulse.app.stream.topics.ResultTopic;
import io.landpulse.app.stream.topology.MonitorTopology.PartitionedValue;
import io.landpulse.schemas.Alert;
import io.landpulse.schemas.BlockFormat;
import io.landpulse.schemas.InvalidEventException;
import io.landpulse.schemas.Limits;
import io.landpulse.spatial.patch.Patches;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.jspecify.annotations.Nullable;

/**
 * Writes the records of a detection task: alerts, counts, notes, rerouted records and dead letters.
 */
final class MonitorOutputs {
  // A copy must fit Kafka's default limit of 1 MiB with our headers added, though the original
  // may have filled that limit or, compressed, gone far beyond it.
  private static final int VALUE_BYTES = 900_000;
  private static final int KEY_BYTES = 16_384;
  private static final int HEADER_BYTES = 16_384;
  private static final int ORIGIN_BYTES = 2048;
  private static final int HEADER_FRAMING = 10;
  private static final int GATHERED_BYTES = 100_000;
  private static final int MESSAGE_LENGTH = 1000;
  private static final Set<String> NEVER_COPIED =
      Set.of(
          ArrivalTime.STAMP, HeaderNames.ARRIVED, OversizedRecords.HEADER, ReadOnce.PERHAPS_READ);

  private final ProcessorContext<byte[], Object> context;
  private final Metrics metrics;
  private final String reroutedTopic;

  MonitorOutputs(ProcessorContext<byte[], Object> context, Metrics metrics, String reroutedTopic) {
    this.context = context;
    this.metrics = metrics;
    this.reroutedTopic = reroutedTopic;
  }

  void alert(Alert alert) {
    alerts(List.of(alert), true);
  }

  /**
   * Writes alerts. {@code revises} says that they come from a revision of the past, which alone can
   * take a confirmation back.
   */
  void alerts(List<Alert> alerts, boolean revises) {
    // Alerts that can change a patch also go to the task that draws the patches, as JSON Lines.
    Map<String, ByteArrayOutputStream> layers = new LinkedHashMap<>();
    for (Alert alert : alerts) {
      byte[] json = alertAlone(alert);
      if (alert.onGrid() != null
          && (revises || alert.confirmed() != null)
          && Patches.concerns(alert)) {
        String layer = alert.monitor() + "/" + alert.detector() + "/" + alert.onGrid().grid().crs();
        ByteArrayOutputStream lines =
            layers.computeIfAbsent(layer, l -> new ByteArrayOutputStream());
        if (lines.size() > GATHERED_BYTES) {
          gather(layer, lines);
        }
        lines.writeBytes(json);
        lines.write('\n');
      }
    }
    layers.forEach(this::gather);
  }

  /** Writes an alert without telling the patches, and returns its JSON. */
  byte[] alertAlone(Alert alert) {
    byte[] json = ResultTopic.ALERTS.encode(alert);
    send(ResultTopic.ALERTS.label(), ResultTopic.ALERTS.keyOf(alert).getBytes(UTF_8), json, null);
    metrics.alerted(alert);
    return json;
  }

  private void gather(String layer, ByteArrayOutputStream lines) {
    send(MonitorTopology.GATHERED, layer.getBytes(UTF_8), lines.toByteArray(), null);
    lines.reset();
  }

  void note(byte[] key, byte[] value) {
    send(MonitorTopology.NOTES, key, value, null);
  }

  /** Sends a change in a monitor's regional totals to the one task that holds them. */
  void counts(String monitor, byte[] delta) {
    send(MonitorTopology.GATHERED, monitor.getBytes(UTF_8), delta, null);
  }

  void reroute(Record<byte[], byte[]> record, int home) {
    PartitionedValue value = new PartitionedValue(home, record.value());
    String arrived = String.valueOf(ArrivalTime.of(record.headers(), false));
    Headers headers = headersOfCopy(record).add(header(HeaderNames.ARRIVED, arrived));
    send(MonitorTopology.REROUTED, cut(record.key(), KEY_BYTES), value, headers);
    metrics.rerouted();
  }

  void deadLetter(Record<byte[], byte[]> record, InvalidEventException fault) {
    String message = fault.getMessage();
    Headers headers =
        headersOfCopy(record)
            .add(header(HeaderNames.REASON, fault.reason().label()))
            .add(
                header(
                    HeaderNames.MESSAGE,
                    message.substring(0, Math.min(message.length(), MESSAGE_LENGTH))));
    send(
        MonitorTopology.DEAD_LETTERS,
        cut(record.key(), KEY_BYTES),
        cut(record.value(), valueLimit(record)),
        headers);
    metrics.refused(fault.reason());
  }

  private void send(
      String sink, byte @Nullable [] key, @Nullable Object value, @Nullable Headers headers) {
    context.forward(new Record<>(key, value, context.currentSystemTimeMs(), headers), sink);
  }

  /** The producer's own headers as far as they fit, and where the record first arrived. */
  private Headers headersOfCopy(Record<byte[], byte[]> record) {
    RecordMetadata source = context.recordMetadata().orElseThrow();
    boolean alreadyCopied =
        source.topic().equals(reroutedTopic)
            && record.headers().lastHeader(HeaderNames.ORIGIN_TOPIC) != null;
    Headers copy = new RecordHeaders();
    long room = alreadyCopied ? HEADER_BYTES + ORIGIN_BYTES : HEADER_BYTES;
    for (Header header : record.headers()) {
      if (!NEVER_COPIED.contains(header.key())
          && (alreadyCopied || !HeaderNames.OF_THE_SERVICE.contains(header.key()))) {
        room -= HEADER_FRAMING + header.key().getBytes(UTF_8).length + length(header.value());
        if (room >= 0) {
          copy.add(header);
        }
      }
    }
    if (!alreadyCopied) {
      copy.add(header(HeaderNames.ORIGIN_TOPIC, source.topic()))
          .add(header(HeaderNames.ORIGIN_PARTITION, String.valueOf(source.partition())))
          .add(header(HeaderNames.ORIGIN_OFFSET, String.valueOf(source.offset())));
    }
    List<String> truncated = new ArrayList<>();
    if (length(record.key()) > KEY_BYTES) {
      truncated.add("key");
    }
    if (length(record.value()) > valueLimit(record)
        || record.headers().lastHeader(OversizedRecords.HEADER) != null) {
      truncated.add("value");
    }
    if (room < 0) {
      truncated.add("headers");
    }
    return truncated.isEmpty()
        ? copy
        : copy.add(header(HeaderNames.TRUNCATED, String.join(",", truncated)));
  }

  /**
   * How much of a value a dead letter keeps. Any block of a valid size is kept whole, and still
   * fits with its key and headers.
   */
  private static int valueLimit(Record<byte[], byte[]> record) {
    return BlockFormat.isBlock(record.value()) ? Limits.BLOCK_BYTES : VALUE_BYTES;
  }

  private static int length(byte @Nullable [] bytes) {
    return bytes == null ? 0 : bytes.length;
  }

  private static byte @Nullable [] cut(byte @Nullable [] bytes, int limit) {
    return bytes != null && bytes.length > limit ? Arrays.copyOf(bytes, limit) : bytes;
  }
}
