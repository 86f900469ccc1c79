package io.landpulse.app.stream.broker;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.landpulse.app.stream.logging.Errors;
import io.landpulse.app.stream.logging.Logs;
import io.landpulse.model.failure.Failure;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.function.Supplier;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.errors.BrokerIdNotRegisteredException;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.common.utils.internals.Exit;
import org.apache.kafka.metadata.storage.Formatter;

/** A real single-node Kafka broker in this process, on loopback. Its data outlives a restart. */
public final class EmbeddedBroker implements AutoCloseable {
  private static final String HOST = "127.0.0.1";
  private static final int NODE = 1;
  private static final String ADVICE =
      "Choose another --broker-port, or use a broker that is running with --bootstrap.";

  private final KafkaRaftServer server;
  private final String bootstrap;

  private EmbeddedBroker(KafkaRaftServer server, String bootstrap) {
    this.server = server;
    this.bootstrap = bootstrap;
  }

  /** Returns once the broker takes requests. Port 0 picks a free one. */
  public static EmbeddedBroker start(Path directory, int port) {
    return start(directory, port, Map.of());
  }

  /** The same, with further settings of the broker's. */
  public static EmbeddedBroker start(Path directory, int port, Map<String, String> more) {
    Path logs = directory.toAbsolutePath();
    if (logs.toString().contains(",")) {
      throw Failure.badInput(
          "Kafka cannot keep data under a path with a comma: %s. Choose another --data-dir."
              .formatted(logs));
    }
    String address = HOST + ":" + Ports.free(HOST, port, ADVICE);
    KafkaRaftServer server = null;
    try {
      if (Files.exists(logs.resolve("meta.properties"))) {
        forgetLastRun(logs, otherThan(address));
      } else {
        format(logs.toString());
      }
      String controller = otherThan(address);
      Map<String, String> properties = properties(logs, address, controller);
      properties.putAll(more);
      KafkaConfig config = new KafkaConfig(properties, false);
      server = new KafkaRaftServer(config, Time.SYSTEM);
      server.startup();
      return new EmbeddedBroker(server, address);
    } catch (Exception e) {
      if (server != null) {
        server.shutdown();
      }
      throw Failure.of("cannot start the broker in " + logs + ": " + Errors.describe(e), e)
          .and(
              "Make that folder writable. If it is damaged, restore a backup, or send the input again with another --data-dir.");
    }
  }

  /**
   * Loads the part of Kafka that adds a shutdown hook, which fails once a signal has come. Call it
   * before a signal can wait for the broker's start.
   */
  public static void prepare() {
    try {
      Class.forName("org.apache.kafka.server.metrics.KafkaYammerMetrics");
    } catch (ClassNotFoundException e) {
      throw new IllegalStateException("the broker's library lacks its metrics", e);
    }
  }

  /**
   * A broker that cannot write ends the whole process at once. After this call it first prints the
   * given message, and exits with status 1 like any other failure.
   */
  public static void onFatalError(Supplier<String> message) {
    Exit.Procedure explain =
        (status, ignored) -> {
          // Several of the broker's threads may fail together.
          synchronized (EmbeddedBroker.class) {
            Logs.messages(new OutputStreamWriter(System.err, UTF_8))
                .println("landpulse: " + message.get());
            Runtime.getRuntime().halt(1);
          }
        };
    Exit.setHaltProcedure(explain);
    Exit.setExitProcedure(explain);
  }

  /** The address for clients, as {@code host:port}. */
  public String bootstrap() {
    return bootstrap;
  }

  @Override
  public void close() {
    server.shutdown();
    server.awaitShutdown();
  }

  private static String otherThan(String address) {
    String other;
    do {
      other = HOST + ":" + Ports.free(HOST, 0, ADVICE);
    } while (other.equals(address));
    return other;
  }

  /**
   * Runs the controller alone, to strike the last run's broker off.
   *
   * <p>Kafka 4.4.0 takes a partition with no leader for a deleted one, and ends a transaction
   * without writing its marker there. The records then share the fate of the producer's next
   * transaction, so alerts are repeated or lost. A broker that starts under its old registration
   * meets just that: it takes up unfinished transactions, and then loses every partition as the
   * registration expires. Without one, it gets the transactions and the partitions together.
   */
  private static void forgetLastRun(Path logs, String controller) throws Exception {
    Map<String, String> p = controllerProperties(logs, controller);
    KafkaRaftServer alone = new KafkaRaftServer(new KafkaConfig(p, false), Time.SYSTEM);
    try {
      alone.startup();
      try (Admin admin =
          Admin.create(Map.of(AdminClientConfig.BOOTSTRAP_CONTROLLERS_CONFIG, controller))) {
        admin.unregisterBroker(NODE).all().get();
      } catch (ExecutionException e) {
        if (!(e.getCause() instanceof BrokerIdNotRegisteredException)) {
          throw e;
        }
      }
    } finally {
      alone.shutdown();
      alone.awaitShutdown();
    }
  }

  private static void format(String logs) throws Exception {
    new Formatter()
        .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8))
        .setNodeId(NODE)
        .setClusterId(Uuid.randomUuid().toString())
        .setControllerListenerName("CONTROLLER")
        .setMetadataLogDirectory(logs)
        .addDirectory(logs)
        .run();
  }

  private static Map<String, String> controllerProperties(Path logs, String controller) {
    Map<String, String> p = new HashMap<>();
    p.put("process.roles", "controller");
    p.put("node.id", String.valueOf(NODE));
    p.put("log.dirs", logs.toString());
    p.put("listeners", "CONTROLLER://" + controller);
    p.put("listener.security.protocol.map", "PLAINTEXT:PLAINTEXT,CONTROLLER:PLAINTEXT");
    p.put("controller.listener.names", "CONTROLLER");
    p.put("controller.quorum.voters", NODE + "@" + controller);
    return p;
  }

  private static Map<String, String> properties(Path logs, String address, String controller) {
    Map<String, String> p = controllerProperties(logs, controller);
    p.put("process.roles", "broker,controller");
    p.put("listeners", "PLAINTEXT://" + address + ",CONTROLLER://" + controller);
    p.put("advertised.listeners", "PLAINTEXT://" + address);
    // Neither a pause nor a stop may take the partitions from a running broker: see forgetLastRun.
    p.put("broker.session.timeout.ms", String.valueOf(Integer.MAX_VALUE));
    p.put("controlled.shutdown.enable", "false");
    // A mistyped topic name should be an error, not a new topic that nothing reads.
    p.put("auto.create.topics.enable", "false");

    // One node: one copy of everything, and no need for 50 partitions of each internal topic.
    p.put("offsets.topic.replication.factor", "1");
    p.put("offsets.topic.num.partitions", "1");
    p.put("transaction.state.log.replication.factor", "1");
    p.put("transaction.state.log.min.isr", "1");
    p.put("transaction.state.log.num.partitions", "1");
    p.put("share.coordinator.state.topic.replication.factor", "1");
    p.put("share.coordinator.state.topic.min.isr", "1");

    // With one node and one consumer there is nobody to wait for, so the delays are short.
    p.put("group.initial.rebalance.delay.ms", "0");
    p.put("group.coordinator.append.linger.ms", "0");
    p.put("broker.heartbeat.interval.ms", "500");
    p.put("transaction.abort.timed.out.transaction.cleanup.interval.ms", "2000");

    // By default a service that was off for a week would have to pass over all its input.
    p.put("offsets.retention.minutes", String.valueOf(10 * 365 * 24 * 60));
    // The log cleaner's default buffer takes 128 MB of the heap that the service shares.
    p.put("log.cleaner.dedupe.buffer.size", String.valueOf(16 << 20));
    p.put("num.network.threads", "2");
    p.put("num.io.threads", "4");
    return p;
  }
}
