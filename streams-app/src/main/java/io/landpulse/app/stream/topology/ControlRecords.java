package io.landpulse.app.stream.topology;

import static io.landpulse.app.stream.topics.HeaderNames.header;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.landpulse.app.stream.control.Finding;
import io.landpulse.app.stream.control.Order;
import io.landpulse.app.stream.control.Share;
import io.landpulse.app.stream.topics.HeaderNames;
import io.landpulse.app.stream.topology.MonitorTopology.PartitionedValue;
import io.landpulse.schemas.InvalidEventException;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/**
 * The control records that a task writes.
 *
 * @param ownInput the sink that leads back to the task's own partition
 * @param gathered the sink that leads to a chosen task of patches and summaries
 * @param progress the sink of the progress topic
 */
record ControlRecords(
    ProcessorContext<byte[], Object> context,
    int partitions,
    String ownInput,
    String gathered,
    String progress) {

  /** Stores an order, or refuses it. */
  interface OrderTaker {
    void take(Order order) throws InvalidEventException;
  }

  static ControlRecords ofDetection(ProcessorContext<byte[], Object> context, int partitions) {
    return new ControlRecords(
        context,
        partitions,
        MonitorTopology.REROUTED,
        MonitorTopology.GATHERED_REPORTS,
        MonitorTopology.PROGRESS);
  }

  static ControlRecords ofGathering(ProcessorContext<byte[], Object> context, int partitions) {
    return new ControlRecords(
        context,
        partitions,
        MonitorTopology.GATHERED_TICKS,
        MonitorTopology.GATHERED_TICKS,
        MonitorTopology.GATHERED_PROGRESS);
  }

  long now() {
    return context.currentSystemTimeMs();
  }

  int partition() {
    return context.taskId().partition();
  }

  /** Sends a tick to this task itself. */
  void tick(String id) {
    send(ownInput, partition(), HeaderNames.TICK, id.getBytes(UTF_8));
  }

  void toAllGatheringTasks(String kind, Share share) {
    for (int partition = 0; partition < partitions; partition++) {
      send(gathered, partition, kind, share.bytes());
    }
  }

  void toOtherGatheringTasks(String kind, Share share) {
    for (int partition = 0; partition < partitions; partition++) {
      if (partition != partition()) {
        send(gathered, partition, kind, share.bytes());
      }
    }
  }

  /** Every share of one batch reaches the same task. */
  void toOneGatheringTask(String kind, Share share) {
    send(gathered, Math.floorMod(share.batch().hashCode(), partitions), kind, share.bytes());
  }

  /**
   * The command that gave an order waits for this, so a refusal goes to it, and is no dead letter.
   */
  void confirm(byte @Nullable [] value, OrderTaker taker) throws InvalidEventException {
    Order order = Order.read(value);
    try {
      taker.take(order);
    } catch (InvalidEventException refusal) {
      tell(order.id(), Finding.told(Finding.Kind.REFUSED, "", refusal.getMessage()));
    }
    acknowledge(order.id());
  }

  /** Answers a barrier, or an order. */
  void acknowledge(String id) {
    toProgress(id, String.valueOf(partition()).getBytes(UTF_8));
  }

  void tell(String id, Finding finding) {
    toProgress(id, finding.bytes());
  }

  private void toProgress(String id, byte[] value) {
    context.forward(new Record<byte[], Object>(id.getBytes(UTF_8), value, now()), progress);
  }

  private void send(String sink, int partition, String kind, byte[] value) {
    Headers headers = new RecordHeaders().add(header(HeaderNames.CONTROL, kind));
    context.forward(
        new Record<byte[], Object>(null, new PartitionedValue(partition, value), now(), headers),
        sink);
  }
}
