package io.landpulse.app.stream.topology;

import io.landpulse.app.stream.logging.RecordPlace;
import io.landpulse.app.stream.topics.KnownTopics;
import io.landpulse.model.engine.CheckedStore;
import io.landpulse.schemas.InvalidEventException;
import io.landpulse.schemas.InvalidEventException.Reason;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps from a processor every record that it has had before. Kafka forgets a group's offsets after
 * a long stop, and anyone can reset them, so they cannot be trusted to say what is in the state.
 */
final class ReadOnce implements Processor<byte[], byte[], byte[], Object> {
  private static final Logger LOG = LoggerFactory.getLogger(ReadOnce.class);

  /** Marks a record that release 1 has probably processed. The header is never written. */
  static final String PERHAPS_READ = "landpulse.perhaps-read";

  /** The task's partition of one topic. */
  private static final class Input {
    final byte[] key;
    final long readByRelease1;
    final long perhapsReadByRelease1;
    ReadMark mark;
    boolean repeatLogged;

    Input(TopicPartition partition, KnownTopics topics, CheckedStore store) {
      key = ReadMark.key(partition.topic());
      readByRelease1 = topics.readBefore().getOrDefault(partition, 0L);
      perhapsReadByRelease1 = topics.perhapsReadBefore().getOrDefault(partition, 0L);
      Uuid id = topics.id(partition.topic());
      ReadMark stored = ReadMark.load(store, partition.topic(), id);
      mark = stored == null ? new ReadMark(id, 0, Long.MIN_VALUE) : stored;
    }
  }

  private final Processor<byte[], byte[], byte[], Object> inner;
  private final String storeName;
  private final KnownTopics topics;
  private final Map<String, Input> inputs = new HashMap<>();
  private ProcessorContext<byte[], Object> context;
  private CheckedStore store;

  @SuppressWarnings("NullAway.Init")
  ReadOnce(Processor<byte[], byte[], byte[], Object> inner, String storeName, KnownTopics topics) {
    this.inner = inner;
    this.storeName = storeName;
    this.topics = topics;
  }

  @Override
  public void init(ProcessorContext<byte[], Object> context) {
    this.context = context;
    store = new CheckedStore(new TaskStore(context.getStateStore(storeName)));
    inputs.clear();
    inner.init(context);
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    RecordMetadata source = context.recordMetadata().orElseThrow();
    try {
      processOnce(record, source);
    } catch (RuntimeException | OutOfMemoryError e) {
      // Streams acts on the type of an exception, so the place is attached and not wrapped round.
      e.addSuppressed(new RecordPlace(source.topic(), source.partition(), source.offset()));
      throw e;
    }
  }

  private void processOnce(Record<byte[], byte[]> record, RecordMetadata source) {
    Input input = inputs.get(source.topic());
    if (input == null) {
      input = new Input(new TopicPartition(source.topic(), source.partition()), topics, store);
      inputs.put(source.topic(), input);
    }
    long offset = source.offset();
    long timestamp = ArrivalTime.of(record.headers(), false);
    if (offset >= input.readByRelease1 && !input.mark.covers(offset, timestamp)) {
      if (offset < input.perhapsReadByRelease1) {
        record.headers().add(PERHAPS_READ, null);
      }
      inner.process(record);
      input.mark = input.mark.after(offset, timestamp);
      // The store's cache makes one write of all those between two commits.
      store.put(input.key, input.mark.toBytes());
    } else if (!input.repeatLogged) {
      input.repeatLogged = true;
      LOG.info(
          "Passing over {}-{} up to offset {}, which has been processed before.",
          source.topic(),
          source.partition(),
          Math.max(input.readByRelease1, input.mark.next()));
    }
  }

  /** Whether a record is refused only because its cell has moved on since it was first taken in. */
  static boolean hasAgedSinceItWasRead(Record<?, ?> record, InvalidEventException fault) {
    return fault.reason() == Reason.TOO_OLD && record.headers().lastHeader(PERHAPS_READ) != null;
  }

  @Override
  public void close() {
    inner.close();
  }
}
