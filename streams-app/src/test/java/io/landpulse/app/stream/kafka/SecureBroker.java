package io.landpulse.app.stream.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.landpulse.app.stream.broker.Ports;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ScramCredentialInfo;
import org.apache.kafka.clients.admin.ScramMechanism;
import org.apache.kafka.clients.admin.UserScramCredentialAlteration;
import org.apache.kafka.clients.admin.UserScramCredentialUpsertion;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclBindingFilter;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.metadata.authorizer.StandardAuthorizer;
import org.apache.kafka.metadata.storage.Formatter;

/** A real broker on loopback that wants SCRAM over TLS, and denies what no ACL allows. */
final class SecureBroker implements AutoCloseable {
  private static final String HOST = "127.0.0.1";
  private static final String STORE_PASSWORD = "only-for-this-test";

  /** The port for clients. Its certificate names 127.0.0.1 alone. */
  final String secure;

  /** The broker's own port, with no TLS, no login and every right. */
  final String open;

  final Path certificate;
  private final KafkaRaftServer server;

  SecureBroker(Path directory) throws Exception {
    Set<String> addresses = new LinkedHashSet<>();
    while (addresses.size() < 3) {
      addresses.add(HOST + ":" + Ports.free(HOST, 0, ""));
    }
    List<String> free = List.copyOf(addresses);
    secure = free.get(0);
    open = free.get(1);
    Path keys = directory.resolve("broker.p12");
    certificate = Files.writeString(directory.resolve("ca.pem"), makeCertificate(keys));
    String logs = directory.resolve("broker").toString();
    new Formatter()
        .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8))
        .setNodeId(1)
        .setClusterId(Uuid.randomUuid().toString())
        .setControllerListenerName("CONTROLLER")
        .setMetadataLogDirectory(logs)
        .addDirectory(logs)
        .run();
    server =
        new KafkaRaftServer(
            new KafkaConfig(properties(logs, keys, free.get(2)), false), Time.SYSTEM);
    server.startup();
  }

  private static String makeCertificate(Path keys) throws Exception {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "keytool").toString());
    command.addAll(List.of("-genkeypair", "-alias", "broker", "-keyalg", "EC", "-validity", "2"));
    command.addAll(List.of("-dname", "CN=test broker", "-ext", "san=ip:" + HOST));
    command.addAll(List.of("-keystore", keys.toString(), "-storepass", STORE_PASSWORD));
    Process keytool = new ProcessBuilder(command).redirectErrorStream(true).start();
    String said = new String(keytool.getInputStream().readAllBytes(), UTF_8);
    assertThat(keytool.waitFor()).as(said).isZero();
    KeyStore store = KeyStore.getInstance(keys.toFile(), STORE_PASSWORD.toCharArray());
    return "-----BEGIN CERTIFICATE-----\n%s\n-----END CERTIFICATE-----\n"
        .formatted(
            Base64.getMimeEncoder().encodeToString(store.getCertificate("broker").getEncoded()));
  }

  private Map<String, String> properties(String logs, Path keys, String controller) {
    String clients = "SECURE://" + secure + ",OPEN://" + open;
    Map<String, String> p = new HashMap<>();
    p.put("process.roles", "broker,controller");
    p.put("node.id", "1");
    p.put("log.dirs", logs);
    p.put("listeners", clients + ",CONTROLLER://" + controller);
    p.put("advertised.listeners", clients);
    p.put("listener.security.protocol.map", "SECURE:SASL_SSL,OPEN:PLAINTEXT,CONTROLLER:PLAINTEXT");
    p.put("inter.broker.listener.name", "OPEN");
    p.put("controller.listener.names", "CONTROLLER");
    p.put("controller.quorum.voters", "1@" + controller);
    p.put("ssl.keystore.location", keys.toString());
    p.put("ssl.keystore.password", STORE_PASSWORD);
    p.put("ssl.keystore.type", "PKCS12");
    p.put("sasl.enabled.mechanisms", "SCRAM-SHA-512");
    p.put(
        "listener.name.secure.scram-sha-512.sasl.jaas.config",
        "org.apache.kafka.common.security.scram.ScramLoginModule required;");
    p.put("authorizer.class.name", StandardAuthorizer.class.getName());
    p.put("super.users", "User:ANONYMOUS");
    p.put("auto.create.topics.enable", "false");
    p.put("controlled.shutdown.enable", "false");
    p.put("broker.session.timeout.ms", "600000");
    p.put("offsets.topic.replication.factor", "1");
    p.put("offsets.topic.num.partitions", "1");
    p.put("transaction.state.log.replication.factor", "1");
    p.put("transaction.state.log.min.isr", "1");
    p.put("transaction.state.log.num.partitions", "1");
    p.put("group.initial.rebalance.delay.ms", "0");
    p.put("log.cleaner.dedupe.buffer.size", String.valueOf(4 << 20));
    return p;
  }

  /** Returns once the broker knows them. All users share the password. */
  void admit(Collection<String> users, String password, Set<AclBinding> acls) throws Exception {
    ScramCredentialInfo scram = new ScramCredentialInfo(ScramMechanism.SCRAM_SHA_512, 4096);
    List<UserScramCredentialAlteration> logins = new ArrayList<>();
    users.forEach(user -> logins.add(new UserScramCredentialUpsertion(user, scram, password)));
    try (Admin admin = Admin.create(Map.of("bootstrap.servers", open))) {
      admin.alterUserScramCredentials(logins).all().get();
      admin.createAcls(acls).all().get();
      await()
          .until(() -> admin.describeAcls(AclBindingFilter.ANY).values().get().containsAll(acls));
    }
  }

  @Override
  public void close() {
    server.shutdown();
    server.awaitShutdown();
  }
}
