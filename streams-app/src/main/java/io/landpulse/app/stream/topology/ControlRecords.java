package io.landpulse.app.stream.topology;

import static io.landpulse.app.stream.topics.HeaderNames.header;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.landpulse.app.stream.topics.HeaderNames;
import io.landpulse.app.stream.topology.MonitorTopology.PartitionedValue;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;

/**
 * The control records that a task writes.
 *
 * @param ownInput the sink that leads back to the task's own partition
 * @param progress the sink of the progress topic
 */
record ControlRecords(ProcessorContext<byte[], Object> context, String ownInput, String progress) {
  /** Sends a tick to this task itself. */
  void tick(String id) {
    PartitionedValue value = new PartitionedValue(context.taskId().partition(), id.getBytes(UTF_8));
    Headers headers = new RecordHeaders().add(header(HeaderNames.CONTROL, HeaderNames.TICK));
    context.forward(
        new Record<byte[], Object>(null, value, context.currentSystemTimeMs(), headers), ownInput);
  }

  void acknowledge(String barrier) {
    byte[] partition = String.valueOf(context.taskId().partition()).getBytes(UTF_8);
    context.forward(
        new Record<byte[], Object>(
            barrier.getBytes(UTF_8), partition, context.currentSystemTimeMs()),
        progress);
  }
}
