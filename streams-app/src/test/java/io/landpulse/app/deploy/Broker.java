package io.landpulse.app.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.security.scram.ScramLoginModule;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.metadata.storage.Formatter;

/** A real broker with the properties that a deployment gives it, or expects of it. */
final class Broker implements AutoCloseable {
  private static final String STORE_PASSWORD = "throwaway";

  private final KafkaRaftServer server;

  Broker(Map<String, String> properties, String... scramUsers) throws Exception {
    String logs = properties.get("log.dirs");
    new Formatter()
        .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8))
        .setNodeId(Integer.parseInt(properties.get("node.id")))
        .setClusterId(Uuid.randomUuid().toString())
        .setControllerListenerName(properties.get("controller.listener.names"))
        .setScramArguments(List.of(scramUsers))
        .setMetadataLogDirectory(logs)
        .addDirectory(logs)
        .run();
    server = new KafkaRaftServer(new KafkaConfig(properties, false), Time.SYSTEM);
    server.startup();
  }

  /** One whose clients need TLS and SCRAM. Its key is new, and {@link #certificate} is public. */
  static Broker secured(Path folder, String address, String user, String password)
      throws Exception {
    Path keys = folder.resolve("broker.p12");
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "keytool").toString());
    command.addAll(List.of("-genkeypair", "-alias", "broker", "-keyalg", "EC"));
    command.addAll(List.of("-dname", "CN=broker", "-ext", "san=ip:127.0.0.1"));
    command.addAll(List.of("-keystore", keys.toString(), "-storepass", STORE_PASSWORD));
    Process keytool = new ProcessBuilder(command).redirectErrorStream(true).start();
    String said = new String(keytool.getInputStream().readAllBytes(), UTF_8);
    assertThat(keytool.waitFor()).as(said).isZero();

    String controller = "127.0.0.1:" + Container.freePort();
    Map<String, String> p = new HashMap<>();
    p.put("process.roles", "broker,controller");
    p.put("node.id", "1");
    p.put("log.dirs", folder.resolve("broker").toString());
    p.put(
        "listeners",
        "SASL_SSL://%s,PLAINTEXT://127.0.0.1:%d,CONTROLLER://%s"
            .formatted(address, Container.freePort(), controller));
    p.put(
        "listener.security.protocol.map",
        "SASL_SSL:SASL_SSL,PLAINTEXT:PLAINTEXT,CONTROLLER:PLAINTEXT");
    p.put("controller.listener.names", "CONTROLLER");
    p.put("controller.quorum.voters", "1@" + controller);
    p.put("sasl.enabled.mechanisms", "SCRAM-SHA-512");
    p.put(
        "listener.name.sasl_ssl.scram-sha-512.sasl.jaas.config",
        ScramLoginModule.class.getName() + " required;");
    p.put("ssl.keystore.type", "PKCS12");
    p.put("ssl.keystore.location", keys.toString());
    p.put("ssl.keystore.password", STORE_PASSWORD);
    for (String topic : List.of("offsets.topic", "transaction.state.log")) {
      p.put(topic + ".replication.factor", "1");
      p.put(topic + ".num.partitions", "1");
    }
    p.put("transaction.state.log.min.isr", "1");
    p.put("group.initial.rebalance.delay.ms", "0");
    return new Broker(p, "SCRAM-SHA-512=[name=%s,password=%s]".formatted(user, password));
  }

  /** In PEM. */
  static String certificate(Path folder) throws Exception {
    KeyStore keys =
        KeyStore.getInstance(folder.resolve("broker.p12").toFile(), STORE_PASSWORD.toCharArray());
    return "-----BEGIN CERTIFICATE-----\n"
        + Base64.getMimeEncoder().encodeToString(keys.getCertificate("broker").getEncoded())
        + "\n-----END CERTIFICATE-----\n";
  }

  @Override
  public void close() {
    server.shutdown();
    server.awaitShutdown();
  }
}
