package io.landpulse.app.deploy;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.landpulse.app.stream.broker.Ports;
import io.landpulse.app.testing.Api;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.jar.Attributes;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.regex.Matcher;
import java.util.stream.Stream;

/**
 * What a container of the image would run, as a plain process: the launcher, with the arguments,
 * environment and files that it is given. Paths move under a folder, and addresses to loopback.
 */
final class Container implements AutoCloseable {
  static final Path CHECKOUT = Path.of(System.getProperty("landpulse.root", ".."));

  final List<String> args = new ArrayList<>();
  final Map<String, String> env = new LinkedHashMap<>();
  private final Path root;
  private final int port = freePort();
  private final Map<String, String> addresses = new LinkedHashMap<>();
  private Process process;

  Container(Path root, Map<String, String> addresses) throws IOException {
    this.root = Files.createDirectories(root);
    this.addresses.putAll(addresses);
    this.addresses.put("0.0.0.0", "127.0.0.1");
    this.addresses.put("--port=8080", "--port=" + port);
  }

  static int freePort() {
    return Ports.free("127.0.0.1", 0, "");
  }

  Path path(String inside) {
    return root.resolve(inside.substring(1));
  }

  void write(String inside, String text) throws IOException {
    Files.createDirectories(path(inside).getParent());
    Files.writeString(path(inside), local(text));
  }

  private String local(String text) {
    String moved =
        text.replaceAll("(?<=^|=)/(etc|var|tmp)\\b", Matcher.quoteReplacement(root + "") + "$0");
    for (Map.Entry<String, String> address : addresses.entrySet()) {
      moved = moved.replace(address.getKey(), address.getValue());
    }
    return moved;
  }

  Container start() throws IOException {
    List<String> command = new ArrayList<>(List.of("sh", install().toString()));
    args.forEach(arg -> command.add(local(arg)));
    ProcessBuilder builder = new ProcessBuilder(command).directory(root.toFile());
    Map<String, String> environment = builder.environment();
    environment.keySet().retainAll(List.of("PATH"));
    environment.put("JAVA_HOME", System.getProperty("java.home"));
    env.forEach((name, value) -> environment.put(name, local(value)));
    // The second option halves the time of a start.
    String more = " -Djava.io.tmpdir=" + path("/tmp") + " -XX:TieredStopAtLevel=1";
    environment.merge("JAVA_OPTS", more, String::concat);
    process = builder.redirectErrorStream(true).redirectOutput(path("/log").toFile()).start();
    return this;
  }

  /** The archive's layout, with one jar that points to this build's classes. */
  private Path install() throws IOException {
    Manifest manifest = new Manifest();
    Attributes attributes = manifest.getMainAttributes();
    attributes.put(Attributes.Name.MANIFEST_VERSION, "1.0");
    attributes.put(
        Attributes.Name.CLASS_PATH,
        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
            .map(entry -> Path.of(entry).toUri().toString())
            .collect(joining(" ")));
    Path jar = Files.createDirectories(path("/opt/lib")).resolve("classes.jar");
    new JarOutputStream(Files.newOutputStream(jar), manifest).close();
    Path bin = Files.createDirectories(path("/opt/bin"));
    return Files.copy(CHECKOUT.resolve("bin/landpulse"), bin.resolve("landpulse"));
  }

  String log() throws IOException {
    return Files.readString(path("/log"));
  }

  Api api(String token) {
    return new Api("http://127.0.0.1:" + port, token);
  }

  /** Waits until a probe of this route would pass. */
  void awaitHealthy(String route) throws IOException {
    awaitThat(
        () -> {
          try {
            return api(null).get(route).statusCode() == 200;
          } catch (IOException notListening) {
            return false;
          }
        });
  }

  void awaitThat(Callable<Boolean> condition) throws IOException {
    await().atMost(Duration.ofMinutes(2)).until(() -> !process.isAlive() || condition.call());
    assertThat(process.isAlive()).as("it still runs: %s", log()).isTrue();
  }

  void awaitSuccess() throws IOException, InterruptedException {
    assertThat(process.waitFor(2, TimeUnit.MINUTES)).as("it ends: %s", log()).isTrue();
    assertThat(process.exitValue()).as(log()).isZero();
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
