package io.landpulse.app.faults;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.landpulse.app.stream.broker.Ports;
import io.landpulse.app.stream.kafka.Cluster;
import io.landpulse.app.stream.topics.LoggedStore;
import io.landpulse.app.stream.topics.ServiceTopics;
import io.landpulse.model.failure.Failure;
import io.landpulse.schemas.Topics;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.Stream;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.admin.TransactionDescription;
import org.apache.kafka.clients.admin.TransactionListing;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.common.TopicPartitionInfo;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.metadata.storage.Formatter;

/**
 * Three brokers, each a process that can be killed, with three copies of everything. Their
 * controller runs in the test's own process, and is never harmed.
 */
final class ThreeBrokers implements AutoCloseable {
  private static final String HOST = "127.0.0.1";
  private static final int CONTROLLER = 3;

  private final Path directory;
  private final Children children;
  private final String clusterId = Uuid.randomUuid().toString();
  private final List<String> addresses;
  private final Child[] brokers = new Child[3];
  private final KafkaRaftServer controller;

  ThreeBrokers(Path directory, Children children) throws Exception {
    this.directory = directory;
    this.children = children;
    addresses =
        Stream.generate(() -> HOST + ":" + Ports.free(HOST, 0, "")).distinct().limit(4).toList();
    controller = run(prepare(CONTROLLER));
    for (int node = 0; node < brokers.length; node++) {
      prepare(node);
      start(node);
    }
    for (Child broker : brokers) {
      children.awaitLog(broker, Child.BROKER_READY);
    }
  }

  /** Starts a node in this process, from its file of properties. */
  static KafkaRaftServer run(Path file) throws IOException {
    var server =
        new KafkaRaftServer(new KafkaConfig(Utils.loadProps(file.toString()), false), Time.SYSTEM);
    server.startup();
    return server;
  }

  String bootstrap() {
    return String.join(",", addresses.subList(0, brokers.length));
  }

  /** Kills the leader of a partition that the service reads or writes. */
  String killLeader(Cluster cluster, Random random) throws Exception {
    awaitAllCopies(cluster);
    Topics topics = cluster.topics();
    List<String> busy =
        List.of(
            topics.observations(),
            topics.alerts(),
            topics.gathered(),
            LoggedStore.STATE.changelog(topics));
    String topic = busy.get(random.nextInt(busy.size()));
    int partition = random.nextInt(Load.PARTITIONS);
    int node = cluster.describe(topic).partitions().get(partition).leader().id();
    killAndReplace(cluster, node);
    return "broker %d, the leader of %s-%d".formatted(node, topic, partition);
  }

  /** Kills the coordinator of one of the service's transactions, while that is open. */
  String killCoordinator(Cluster cluster) throws Exception {
    awaitAllCopies(cluster);
    List<TransactionDescription> open = new ArrayList<>();
    children.await(
        "an open transaction",
        () -> {
          List<String> ids =
              cluster.admin().listTransactions().all().get().stream()
                  .map(TransactionListing::transactionalId)
                  .toList();
          cluster.admin().describeTransactions(ids).all().get().values().stream()
              .filter(transaction -> transaction.state() == TransactionState.ONGOING)
              .forEach(open::add);
          return !open.isEmpty();
        });
    int node = open.get(0).coordinatorId();
    killAndReplace(cluster, node);
    return "broker %d, the coordinator of an open transaction".formatted(node);
  }

  /** The broker comes back only once the others have taken all its work over. */
  private void killAndReplace(Cluster cluster, int node) throws Exception {
    children.kill(brokers[node]);
    awaitPartitions(
        cluster, "new leaders", own -> own.leader() != null && own.leader().id() != node);
    start(node);
  }

  /** Three copies outlast one loss at a time, and Kafka promises no more. */
  void awaitAllCopies(Cluster cluster) throws Exception {
    for (Child broker : brokers) {
      children.awaitLog(broker, Child.BROKER_READY);
    }
    awaitPartitions(
        cluster, "three copies of everything", own -> own.isr().size() == brokers.length);
  }

  private void awaitPartitions(Cluster cluster, String what, Predicate<TopicPartitionInfo> wanted)
      throws Exception {
    List<String> topics = new ArrayList<>(ServiceTopics.all(cluster.topics()));
    topics.addAll(List.of("__consumer_offsets", "__transaction_state"));
    children.await(
        what,
        () -> {
          try {
            Map<String, TopicDescription> found = cluster.describe(topics);
            return found.size() == topics.size()
                && found.values().stream()
                    .flatMap(topic -> topic.partitions().stream())
                    .allMatch(wanted);
          } catch (Failure e) {
            return false;
          }
        });
  }

  private void start(int node) throws IOException {
    brokers[node] = children.start("broker" + node, "node", file(node));
  }

  private Path file(int node) {
    return directory.resolve("node" + node + ".properties");
  }

  private Path prepare(int node) throws Exception {
    String logs = directory.resolve("node" + node).toString();
    new Formatter()
        .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8))
        .setNodeId(node)
        .setClusterId(clusterId)
        .setControllerListenerName("CONTROLLER")
        .setMetadataLogDirectory(logs)
        .addDirectory(logs)
        .run();
    // The timeouts are short, so that a fault costs seconds. Leaders go back to a broker that has
    // returned, which moves them once more under the service.
    return Files.writeString(
        file(node),
        """
        node.id=%d
        process.roles=%s
        listeners=%s://%s
        log.dirs=%s
        controller.quorum.voters=%d@%s
        controller.listener.names=CONTROLLER
        listener.security.protocol.map=PLAINTEXT:PLAINTEXT,CONTROLLER:PLAINTEXT
        auto.create.topics.enable=false
        default.replication.factor=3
        min.insync.replicas=2
        offsets.topic.num.partitions=3
        transaction.state.log.num.partitions=3
        broker.heartbeat.interval.ms=500
        broker.session.timeout.ms=4000
        leader.imbalance.check.interval.seconds=15
        group.initial.rebalance.delay.ms=0
        transaction.abort.timed.out.transaction.cleanup.interval.ms=1000
        log.cleaner.dedupe.buffer.size=16777216
        num.network.threads=2
        num.io.threads=4
        """
            .formatted(
                node,
                node == CONTROLLER ? "controller" : "broker",
                node == CONTROLLER ? "CONTROLLER" : "PLAINTEXT",
                addresses.get(node),
                logs,
                CONTROLLER,
                addresses.get(CONTROLLER)));
  }

  @Override
  public void close() {
    controller.shutdown();
    controller.awaitShutdown();
  }
}
