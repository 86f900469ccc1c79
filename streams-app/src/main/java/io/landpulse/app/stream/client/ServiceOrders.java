package io.landpulse.app.stream.client;

import io.landpulse.app.stream.control.Finding;
import io.landpulse.app.stream.control.Order;
import io.landpulse.app.stream.control.WithdrawalJson;
import io.landpulse.app.stream.kafka.Cluster;
import io.landpulse.app.stream.topics.HeaderNames;
import io.landpulse.model.failure.Failure;
import io.landpulse.schemas.DateWithdrawal;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.Future;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Gives an operator's orders to a running service. Each returns once every task has stored the
 * order, which the service then carries out whatever happens to this process.
 */
public final class ServiceOrders implements AutoCloseable {
  private final Cluster cluster;
  private final ResultWait wait;
  private final Producer<byte[], byte[]> producer;

  /** With a limit, any call fails once so much time has passed since this was made. */
  public ServiceOrders(Cluster cluster, @Nullable Duration limit) {
    this.cluster = cluster;
    producer = cluster.producer();
    try {
      wait = new ResultWait(cluster, producer, ResultWait.PATIENCE, limit);
    } catch (RuntimeException e) {
      producer.close(Duration.ZERO);
      throw e;
    }
  }

  /**
   * A withdrawal without a revision takes back what is there when it comes. So it first waits for
   * all earlier input, and input that is sent after it has returned comes after it.
   */
  public void withdraw(DateWithdrawal withdrawal) {
    try {
      wait.awaitService();
      awaitEarlierInput();
    } catch (Failure e) {
      throw e.and("Nothing was withdrawn.");
    }
    Order order = new Order(withdrawal.id(), WithdrawalJson.write(withdrawal));
    give(cluster.topics().rerouted(), HeaderNames.WITHDRAW, order);
  }

  public void republish() {
    toAllTasks(HeaderNames.REPUBLISH, "");
  }

  /** Returns false if no task had any state of the monitor. */
  public boolean removeMonitor(String monitor) {
    toAllTasks(HeaderNames.REMOVE_MONITOR, monitor);
    return wait.findings().total(Finding.Kind.STORED) > 0;
  }

  /** Returns once the results of the orders are committed. */
  public Findings awaitResults() {
    try {
      wait.awaitBarriers();
    } catch (Failure e) {
      throw e.and("The service has the order, and will carry it out.");
    }
    wait.findings().requireNoRefusal();
    return wait.findings();
  }

  private void toAllTasks(String kind, String subject) {
    wait.awaitService();
    for (String topic : List.of(cluster.topics().rerouted(), cluster.topics().gathered())) {
      give(topic, kind, new Order(UUID.randomUUID().toString(), subject));
    }
  }

  private void give(String topic, String kind, Order order) {
    try {
      wait.askEveryTask(topic, kind, order.id(), order.bytes());
    } catch (Failure e) {
      throw e.and("The order may be carried out, wholly or in part. It is safe to give it again.");
    }
    wait.findings().requireNoRefusal();
  }

  /**
   * The end of a partition can be a transaction's marker, which a committed offset need never pass.
   * So this waits for records of its own.
   */
  private void awaitEarlierInput() {
    Map<TopicPartition, Future<RecordMetadata>> markers = new HashMap<>();
    for (String topic : List.of(cluster.topics().observations(), cluster.topics().blocks())) {
      try {
        cluster
            .partitions(topic)
            .forEach(to -> markers.put(to, producer.send(Batch.idleMarker(to))));
      } catch (KafkaException e) {
        throw cluster.failure("send to " + topic, e);
      }
    }
    Map<TopicPartition, Sender.SentOffsets> offsets = new HashMap<>();
    markers.forEach(
        (partition, request) -> {
          long offset = cluster.await(request, "send to " + partition.topic()).offset();
          offsets.put(partition, new Sender.SentOffsets(offset, offset + 1));
        });
    wait.awaitOffsets(offsets, share -> {});
  }

  @Override
  public void close() {
    producer.close(Duration.ZERO);
    wait.close();
  }
}
