package io.landpulse.app.faults;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.junit.jupiter.api.Assumptions.abort;

import io.landpulse.app.stream.broker.Ports;
import io.landpulse.app.stream.kafka.Cluster;
import io.landpulse.app.testing.Run;
import io.landpulse.schemas.Topics;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Fills small file systems under a service that is at work. Mounting them takes root. */
@Timeout(value = 600, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
@Tag("slow")
class FullDiskTest {
  private static final long SEED = 2;

  @TempDir Path directory;
  private final List<Path> mounted = new ArrayList<>();

  private Path mount(Path folder) throws Exception {
    Files.createDirectories(folder);
    try {
      run("mount", "-t", "tmpfs", "-o", "size=160m", "tmpfs", folder.toString());
    } catch (IOException e) {
      System.err.println("Skipping the full-disk test: " + e.getMessage());
      abort("cannot mount a tmpfs here: " + e.getMessage());
    }
    mounted.add(folder);
    return folder;
  }

  @AfterEach
  void unmount() throws Exception {
    for (Path folder : mounted) {
      run("umount", folder.toString());
    }
  }

  private static void run(String... command) throws IOException, InterruptedException {
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    if (process.waitFor() != 0) {
      throw new IOException(output.strip());
    }
  }

  /** Takes the space in one go, so that writes really fail before the service has had a look. */
  private static Path fill(Path disk) {
    Path ballast = disk.resolve("ballast");
    assertThatIOException()
        .isThrownBy(
            () -> {
              try (OutputStream out = Files.newOutputStream(ballast)) {
                for (int megabyte = 0; megabyte < 200; megabyte++) {
                  out.write(new byte[1 << 20]);
                }
              }
            });
    return ballast;
  }

  @Test
  void aFullDiskStopsTheServiceAndLosesNothing() throws Exception {
    Path data = directory.resolve("data");
    List<Path> disks = List.of(mount(data.resolve("state")), mount(data.resolve("broker")));
    Path config = Files.writeString(directory.resolve("disk.yaml"), Load.monitors(directory));
    int port = Ports.free("127.0.0.1", 0, "");
    Object[] serve = {
      "serve", "--config", config, "--data-dir", data, "--port", 0, "--broker-port", port
    };
    Load load = new Load(SEED, new Topics(Topics.DEFAULT_PREFIX));
    try (Children children = new Children(directory)) {
      Child service = children.start("service", serve);
      children.awaitLog(service, "Ready");
      try (Cluster cluster = Cluster.connect("127.0.0.1:" + port, load.topics());
          Feed feed = new Feed(cluster, load)) {
        feed.sendUpTo(Load.HISTORY + 20);
        feed.start();
        for (Path disk : disks) {
          Child working = service;
          long committed = feed.committed();
          children.await(
              "work",
              () -> working.metric("landpulse_alerts_total") > 0 && feed.committed() > committed);
          children.release(service);
          Path ballast = fill(disk);
          String message = "landpulse: the disk that holds " + disk + " is full";
          assertThat(service.awaitExit()).as(service.log()).isEqualTo(1);
          assertThat(service.log()).contains(message).doesNotContain("\tat ");
          System.out.print(service.log());

          Run tooSoon = Run.of(serve);
          assertThat(tooSoon.status()).isEqualTo(1);
          assertThat(tooSoon.err()).startsWith(message);

          Files.delete(ballast);
          service = children.start("service", serve);
          children.awaitLog(service, "Ready");
        }
        int steps = feed.stop();
        feed.drain(children);
        Path other = directory.resolve("unbroken");
        new Results(cluster)
            .assertSameAs(Unbroken.run(cluster.bootstrap(), other, children, SEED, steps, false));
      }
    }
  }
}
