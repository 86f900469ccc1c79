package io.landpulse.app.faults;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.landpulse.app.cli.Main;
import io.landpulse.app.stream.broker.EmbeddedBroker;
import io.landpulse.app.testing.Run;
import java.io.IOException;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A process of the test's own: a landpulse command, or a bare broker. */
final class Child {
  static final String BROKER_READY = "The broker is up";

  final String name;
  final Process process;
  private final Path log;

  Child(String name, Path log, List<String> javaOptions, List<Object> args) throws IOException {
    this.name = name;
    this.log = log;
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(javaOptions);
    command.add("-XX:-UsePerfData");
    command.addAll(Run.QUIET_JAVA);
    // A killed process leaves RocksDB's unpacked library behind.
    command.add("-Djava.io.tmpdir=" + log.getParent());
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), Child.class.getName()));
    args.forEach(arg -> command.add(arg.toString()));
    process =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile()).start();
  }

  /** What the child runs. It ends with the test's JVM, even if that is killed. */
  public static void main(String[] args) throws IOException {
    Thread orphaned =
        new Thread(
            () -> {
              try {
                System.in.transferTo(OutputStream.nullOutputStream());
              } catch (IOException e) {
                System.err.println("Lost the test: " + e);
              }
              Runtime.getRuntime().halt(3);
            });
    orphaned.setDaemon(true);
    orphaned.start();
    if (args[0].equals("broker")) {
      EmbeddedBroker.start(Path.of(args[1]), Integer.parseInt(args[2]));
      System.err.println(BROKER_READY);
    } else if (args[0].equals("node")) {
      ThreeBrokers.run(Path.of(args[1]));
      System.err.println(BROKER_READY);
    } else {
      Main.main(args);
    }
  }

  String log() throws IOException {
    return new String(Files.readAllBytes(log), UTF_8);
  }

  /** The first group of a pattern in the log, or null. */
  String find(String pattern) throws IOException {
    Matcher match = Pattern.compile(pattern).matcher(log());
    return match.find() ? match.group(1) : null;
  }

  /** The sum of a metric over its labels, or -1 if the process does not answer. */
  long metric(String metric) throws IOException {
    String url = find("HTTP at (http://127\\.0\\.0\\.1:\\d+)");
    if (url == null || !process.isAlive()) {
      return -1;
    }
    var http =
        (HttpURLConnection) URI.create(url + "/metrics").toURL().openConnection(Proxy.NO_PROXY);
    http.setConnectTimeout(2000);
    http.setReadTimeout(2000);
    try (var body = http.getInputStream()) {
      return new String(body.readAllBytes(), UTF_8)
          .lines()
          .filter(line -> line.startsWith(metric))
          .mapToLong(line -> (long) Double.parseDouble(line.substring(line.lastIndexOf(' '))))
          .sum();
    } catch (IOException e) {
      return -1;
    }
  }

  long observations() throws IOException {
    return metric("landpulse_observations_total");
  }

  void signal(String signal) throws Exception {
    assertThat(process.isAlive()).as("%s is alive: %s", name, log()).isTrue();
    Process kill = new ProcessBuilder("sh", "-c", "kill -" + signal + " " + process.pid()).start();
    assertThat(kill.waitFor()).as("the status of kill").isZero();
  }

  int awaitExit() throws Exception {
    assertThat(process.waitFor(2, TimeUnit.MINUTES)).as("%s ends: %s", name, log()).isTrue();
    return process.exitValue();
  }
}
