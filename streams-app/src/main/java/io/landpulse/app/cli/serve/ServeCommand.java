package io.landpulse.app.cli.serve;

import io.landpulse.app.cli.options.BootstrapOption;
import io.landpulse.app.cli.options.ConfigOption;
import io.landpulse.app.cli.options.KafkaConfigOption;
import io.landpulse.app.cli.settings.Settings;
import io.landpulse.app.stream.kafka.KafkaSettings;
import io.landpulse.app.stream.recovery.RecoverySource;
import io.landpulse.app.stream.settings.ServiceSettings;
import io.landpulse.model.engine.Monitor;
import io.landpulse.model.failure.Failure;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Runs the service until it is told to stop. */
@Command(
    name = "serve",
    description = {
      "Runs the service: observations in from Kafka, alerts out.",
      "Without --bootstrap it also runs a single-node Kafka broker on 127.0.0.1. It creates its"
          + " topics, and serves /health/live, /health/ready and /metrics. Ctrl-C or SIGTERM"
          + " commits and stops; the next start goes on from there.",
      ""
    },
    footer = {
      "",
      "Examples:",
      "  landpulse serve --config forest.yaml",
      "  landpulse serve --config forest.yaml --bootstrap kafka:9092 --data-dir /var/lib/landpulse"
    })
public final class ServeCommand implements Callable<Integer> {
  @SuppressWarnings("NullAway.Init")
  @Spec
  private CommandSpec spec;

  @Mixin private ConfigOption config = new ConfigOption();

  @Option(
      names = "--bootstrap",
      paramLabel = "HOST:PORT",
      description =
          "The brokers of an existing Kafka cluster, with commas between. Default: LANDPULSE_BOOTSTRAP.")
  private @Nullable String bootstrap;

  @Mixin private KafkaConfigOption properties = new KafkaConfigOption();

  @Option(
      names = "--broker-wait",
      paramLabel = "SECONDS",
      description =
          "How long to keep trying if no broker answers at the start. Default: ${DEFAULT-VALUE}.")
  private int brokerWait = 120;

  @Option(
      names = "--data-dir",
      paramLabel = "DIR",
      description = "Holds local state and the embedded broker's data. Default: ${DEFAULT-VALUE}.")
  private Path dataDir = Path.of("landpulse-data");

  @Option(
      names = "--port",
      paramLabel = "N",
      description = "The HTTP port; 0 picks a free one. Default: ${DEFAULT-VALUE}.")
  private int port = 8080;

  @Option(
      names = "--broker-port",
      paramLabel = "N",
      description = "The embedded broker's port; 0 picks a free one. Default: ${DEFAULT-VALUE}.")
  private int brokerPort = 9092;

  @Option(
      names = "--instance-id",
      paramLabel = "NAME",
      defaultValue = "${env:LANDPULSE_INSTANCE_ID}",
      description =
          "A name that no other instance has, so that a restart keeps its partitions. Default:"
              + " LANDPULSE_INSTANCE_ID, then service.instanceId.")
  private @Nullable String instanceId;

  @Option(
      names = "--recover",
      paramLabel = "state|input",
      description =
          "Makes a deleted changelog topic again: from the state in --data-dir, or by dropping all"
              + " state and results and reading the input anew. It does nothing if none is deleted.")
  private @Nullable RecoverySource recover;

  @Override
  public Integer call() throws InterruptedException {
    if (brokerWait < 0) {
      throw Failure.badInput("--broker-wait must be 0 or more seconds, not " + brokerWait);
    }
    KafkaSettings kafka = properties.load();
    String brokers = BootstrapOption.choose(bootstrap, kafka);
    if (brokers != null && spec.commandLine().getParseResult().hasMatchedOption("--broker-port")) {
      throw Failure.badInput(
          "--broker-port is for the embedded broker, which --bootstrap (or LANDPULSE_BOOTSTRAP, or bootstrap.servers) turns off; give only one");
    }
    String name = instanceId == null || instanceId.isEmpty() ? null : instanceId;
    if (name != null && !ServiceSettings.INSTANCE_ID.matcher(name).matches()) {
      throw Failure.badInput(
          "--instance-id (or LANDPULSE_INSTANCE_ID) '%s' %s"
              .formatted(name, ServiceSettings.INSTANCE_ID_RULE));
    }
    Settings settings = config.load();
    PrintWriter err = spec.commandLine().getErr();
    Service.Site site =
        new Service.Site(
            dataDir,
            port,
            brokers,
            brokerPort,
            name,
            kafka,
            Duration.ofSeconds(brokerWait),
            recover);
    try (Service service = Service.start(settings, site)) {
      if (service.isStopping()) {
        return 0;
      }
      err.printf(
          "Kafka at %s, HTTP at %s, data in %s. Taking partitions and restoring state.%n",
          service.cluster().bootstrap(), service.url(), dataDir);
      if (service.awaitReady()) {
        err.printf(
            "Ready. Reading %s for %s. Ctrl-C stops.%n",
            settings.service().topics().observations(),
            String.join(", ", settings.monitors().stream().map(Monitor::name).toList()));
      }
      service.awaitStop();
    }
    return 0;
  }
}
