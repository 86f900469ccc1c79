package io.landpulse.app.stream.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.landpulse.schemas.InvalidEventException;
import io.landpulse.schemas.InvalidEventException.Reason;
import io.landpulse.schemas.Limits;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.record.TimestampType;
import org.apache.kafka.common.serialization.Deserializer;

/**
 * Lets the service's consumer get past a record that does not fit the heap.
 *
 * <p>Kafka limits only the compressed size of a batch, and a broker checks a batch without keeping
 * its values. A consumer allocates each whole record inside {@code poll}, before any code of ours
 * sees it. That one allocation fails without harm to the process, so the record is then looked for
 * with a second consumer, and handed on as an empty stand-in with the header {@link #HEADER}.
 */
public final class OversizedRecords implements InvocationHandler {
  /** Marks a record whose value was cut or left out, and says why. It is never written. */
  public static final String HEADER = "landpulse.oversized";

  /** A value or key that is longer is cut to this, so that it is not in memory twice. */
  private static final int KEPT_BYTES = 2 * Limits.BLOCK_BYTES;

  private static final Duration POLL = Duration.ofMillis(100);
  private static final Duration SEARCH_WITHIN = Duration.ofSeconds(20);

  private final Consumer<byte[], byte[]> consumer;
  private final Cluster cluster;
  private final int recordsInAPoll;

  private OversizedRecords(Map<String, Object> config, Cluster cluster) {
    this.cluster = cluster;
    consumer = new KafkaConsumer<>(config, new Cutting(), new Cutting());
    Object most = config.getOrDefault(ConsumerConfig.MAX_POLL_RECORDS_CONFIG, 1000);
    recordsInAPoll = Integer.parseInt(most.toString().strip());
  }

  @SuppressWarnings("unchecked")
  static Consumer<byte[], byte[]> consumer(Map<String, Object> config, Cluster cluster) {
    return (Consumer<byte[], byte[]>)
        Proxy.newProxyInstance(
            Consumer.class.getClassLoader(),
            new Class<?>[] {Consumer.class},
            new OversizedRecords(config, cluster));
  }

  /** Throws for a record that was cut or left out. */
  public static void check(Headers headers) throws InvalidEventException {
    Header why = headers.lastHeader(HEADER);
    if (why != null && why.value() != null) {
      throw new InvalidEventException(Reason.TOO_LARGE, new String(why.value(), UTF_8));
    }
  }

  @Override
  public Object invoke(Object proxy, Method method, Object[] args) throws Throwable {
    if (method.getName().equals("poll")) {
      return poll((Duration) args[0]);
    }
    try {
      return method.invoke(consumer, args);
    } catch (InvocationTargetException e) {
      throw e.getCause();
    }
  }

  private ConsumerRecords<byte[], byte[]> poll(Duration timeout) {
    Map<TopicPartition, Long> before = new HashMap<>();
    for (TopicPartition partition : flowing()) {
      try {
        before.put(partition, consumer.position(partition, Duration.ZERO));
      } catch (TimeoutException e) {
        // Its position is not known yet, so it has handed nothing on since the last commit.
      }
    }
    try {
      return consumer.poll(timeout);
    } catch (OutOfMemoryError e) {
      return pollAgain(before, e);
    }
  }

  /** Streams pauses a partition that it is given during a poll, so that one gives no records. */
  private Set<TopicPartition> flowing() {
    Set<TopicPartition> partitions = new HashSet<>(consumer.assignment());
    partitions.removeAll(consumer.paused());
    return partitions;
  }

  /** The failed poll may have moved past records of any partition, so all are wound back. */
  private ConsumerRecords<byte[], byte[]> pollAgain(
      Map<TopicPartition, Long> before, OutOfMemoryError error) {
    Map<TopicPartition, List<ConsumerRecord<byte[], byte[]>>> records = new HashMap<>();
    Map<TopicPartition, OffsetAndMetadata> next = new HashMap<>();
    try {
      for (TopicPartition partition : flowing()) {
        long from = before.containsKey(partition) ? before.get(partition) : committed(partition);
        List<ConsumerRecord<byte[], byte[]>> found = upToOversized(partition, from);
        if (!found.isEmpty()) {
          from = found.get(found.size() - 1).offset() + 1;
          records.put(partition, found);
          next.put(partition, new OffsetAndMetadata(from));
        }
        consumer.seek(partition, from);
      }
    } catch (KafkaException e) {
      // Streams would ride out some of these and poll on, past the records that were dropped.
      throw new IllegalStateException("cannot look for a record that does not fit the heap", e);
    }
    if (records.isEmpty()) {
      throw error;
    }
    return new ConsumerRecords<>(records, next);
  }

  private long committed(TopicPartition partition) {
    OffsetAndMetadata at = consumer.committed(Set.of(partition)).get(partition);
    return at == null
        ? consumer.beginningOffsets(Set.of(partition)).getOrDefault(partition, 0L)
        : at.offset();
  }

  /** The records up to the first oversized one, or none if one poll would not reach such a one. */
  private List<ConsumerRecord<byte[], byte[]>> upToOversized(TopicPartition partition, long from) {
    List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>();
    // With one record in a poll, the position at a failure is that of the record that caused it.
    try (Consumer<byte[], byte[]> single =
        cluster.consumer(
            Map.of(
                ConsumerConfig.MAX_POLL_RECORDS_CONFIG, 1,
                ConsumerConfig.KEY_DESERIALIZER_CLASS_CONFIG, Cutting.class,
                ConsumerConfig.VALUE_DESERIALIZER_CLASS_CONFIG, Cutting.class))) {
      single.assign(List.of(partition));
      single.seek(partition, from);
      long end = single.endOffsets(List.of(partition)).getOrDefault(partition, 0L);
      long start = System.nanoTime();
      while (records.size() < recordsInAPoll && single.position(partition) < end) {
        if (System.nanoTime() - start > SEARCH_WITHIN.toNanos()) {
          throw new TimeoutException("no records of " + partition + " came");
        }
        try {
          for (ConsumerRecord<byte[], byte[]> record : single.poll(POLL)) {
            records.add(record);
            if (record.headers().lastHeader(HEADER) != null) {
              return records;
            }
          }
        } catch (OutOfMemoryError e) {
          // Any other shortage of memory is no fault of this record's.
          if (!hasRoomForAnyValidRecord()) {
            throw e;
          }
          records.add(standIn(partition, single.position(partition)));
          return records;
        }
      }
    }
    return List.of();
  }

  private static boolean hasRoomForAnyValidRecord() {
    Runtime heap = Runtime.getRuntime();
    return heap.maxMemory() - heap.totalMemory() + heap.freeMemory() > 16L * KEPT_BYTES;
  }

  private static ConsumerRecord<byte[], byte[]> standIn(TopicPartition partition, long offset) {
    Headers headers = new RecordHeaders();
    String why = "the record, or one before it in its compressed batch, does not fit the heap";
    headers.add(HEADER, why.getBytes(UTF_8));
    // Its timestamp is unknown. An early one lets it be recognised if it is read again.
    return new ConsumerRecord<>(
        partition.topic(),
        partition.partition(),
        offset,
        0,
        TimestampType.CREATE_TIME,
        0,
        0,
        new byte[0],
        new byte[0],
        headers,
        Optional.empty());
  }

  /** Copies at most {@link #KEPT_BYTES} of a key or value. */
  public static final class Cutting implements Deserializer<byte[]> {
    @Override
    public byte[] deserialize(String topic, byte[] data) {
      return data;
    }

    @Override
    public byte[] deserialize(String topic, Headers headers, ByteBuffer data) {
      if (data.remaining() > KEPT_BYTES) {
        headers.add(HEADER, ("the record has " + data.remaining() + " bytes").getBytes(UTF_8));
      }
      byte[] kept = new byte[Math.min(data.remaining(), KEPT_BYTES)];
      data.get(data.position(), kept);
      return kept;
    }
  }
}
