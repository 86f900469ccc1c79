package io.landpulse.app.stream.instance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.landpulse.app.stream.broker.Ports;
import io.landpulse.app.stream.kafka.Cluster;
import io.landpulse.app.testing.Clearings;
import io.landpulse.app.testing.Logged;
import io.landpulse.app.testing.Run;
import io.landpulse.app.testing.TestBroker;
import io.landpulse.schemas.Topics;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class BrokerWaitTest {
  private final Socket closed = new Socket();
  private String down;

  @BeforeEach
  void holdAPortWithoutListening() throws IOException {
    closed.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
    down = "127.0.0.1:" + closed.getLocalPort();
  }

  @AfterEach
  void release() throws IOException {
    closed.close();
  }

  private static int status(int port, String probe) throws IOException {
    URI url = URI.create("http://127.0.0.1:" + port + "/health/" + probe);
    return ((HttpURLConnection) url.toURL().openConnection(Proxy.NO_PROXY)).getResponseCode();
  }

  @Test
  void serveIsLiveWhileItWaitsAndThenGivesUp(@TempDir Path folder) throws Exception {
    Path config = Files.writeString(folder.resolve("s.yaml"), Clearings.SETTINGS);
    int port = Ports.free("127.0.0.1", 0, "");
    Object[] args = {
      "serve",
      "--config",
      config,
      "--data-dir",
      folder.resolve("data"),
      "--port",
      port,
      "--bootstrap",
      down,
      "--broker-wait",
      4
    };
    try (Logged logged = new Logged()) {
      CompletableFuture<Run> serve = CompletableFuture.supplyAsync(() -> Run.of(args));
      await().atMost(Duration.ofMinutes(1)).until(() -> !logged.containing(down).isEmpty());
      assertThat(status(port, "live")).isEqualTo(200);
      assertThat(status(port, "ready")).isEqualTo(503);
      assertThat(serve.get().status()).isEqualTo(1);
      assertThat(serve.get().err()).contains(down, "Gave up after 4 s").hasLineCount(2);
      assertThat(logged.containing("It keeps trying for")).hasSize(1);
    }
  }

  @Test
  void aLaterTrySucceeds() {
    Iterator<String> addresses = List.of(down, TestBroker.bootstrap()).iterator();
    try (Cluster cluster =
        BrokerWait.connect(
            () -> Cluster.connect(addresses.next(), new Topics("waited")),
            Duration.ofMinutes(1),
            () -> false)) {
      assertThat(cluster.bootstrap()).isEqualTo(TestBroker.bootstrap());
    }
  }

  @Test
  void aSignalOrABadAddressEndsTheWait() {
    Topics topics = new Topics("waited");
    Duration day = Duration.ofDays(1);
    Iterator<Boolean> stopping = List.of(false, true).iterator();
    assertThat(BrokerWait.connect(() -> Cluster.connect(down, topics), day, stopping::next))
        .isNull();
    assertThatThrownBy(
            () -> BrokerWait.connect(() -> Cluster.connect("9092", topics), day, () -> false))
        .hasMessageContaining("is not HOST:PORT");
  }
}
