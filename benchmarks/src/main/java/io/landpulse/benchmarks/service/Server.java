package io.landpulse.benchmarks.service;

import io.landpulse.app.cli.settings.Settings;
import io.landpulse.app.stream.broker.Ports;
import io.landpulse.app.stream.kafka.Cluster;
import java.io.File;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** The service, or the baseline, in a process of its own and with a folder of its own. */
final class Server implements AutoCloseable {
  private static final String HOST = "127.0.0.1";

  final Path folder;
  final Path config;
  final Cluster cluster;
  private final Process process;
  private final Thread hook;

  private Server(Path folder, String yaml, String bootstrap, List<String> arguments)
      throws IOException, InterruptedException {
    this.folder = folder;
    config = Files.writeString(folder.resolve("settings.yaml"), yaml);
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    // The launcher's options, which this process was started with.
    command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
    command.addAll(List.of("-cp", System.getProperty("java.class.path")));
    command.addAll(arguments);
    Path log = folder.resolve("log");
    Process started =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    process = started;
    hook = new Thread(started::destroyForcibly);
    Runtime.getRuntime().addShutdownHook(hook);
    while (!Files.readString(log).contains("Ready.")) {
      if (!started.isAlive()) {
        throw new IOException("the server ended at its start:\n" + Files.readString(log));
      }
      Thread.sleep(100);
    }
    cluster = Cluster.connect(bootstrap, Settings.load(config).service().topics());
  }

  /** {@code landpulse serve}, with its built-in broker. */
  static Server service(String yaml) throws IOException, InterruptedException {
    int port = freePort();
    return new Server(folder(), yaml, HOST + ":" + port, serve("--broker-port", port));
  }

  /** The same on another broker, with a limit on its heap. */
  static Server service(String yaml, String bootstrap, int heapMegabytes)
      throws IOException, InterruptedException {
    List<String> arguments = new ArrayList<>(List.of("-Xmx" + heapMegabytes + "m"));
    arguments.addAll(serve("--bootstrap", bootstrap));
    return new Server(folder(), yaml, bootstrap, arguments);
  }

  static Server baseline(String yaml) throws IOException, InterruptedException {
    int port = freePort();
    return new Server(
        folder(),
        yaml,
        HOST + ":" + port,
        List.of(Baseline.class.getName(), "settings.yaml", "data", "" + port));
  }

  private static List<String> serve(String option, Object value) {
    String words =
        "io.landpulse.app.cli.Main serve --config settings.yaml --data-dir data --port 0";
    return List.of((words + " " + option + " " + value).split(" "));
  }

  static Path folder() throws IOException {
    return Files.createTempDirectory("landpulse-benchmark");
  }

  private static int freePort() {
    return Ports.free(HOST, 0, "");
  }

  /** The address of the service's HTTP API, as it said at its start. */
  String url() throws IOException {
    return Files.readString(folder.resolve("log")).replaceFirst("(?s).*?HTTP at (\\S+),.*", "$1");
  }

  /** Processor time that the process has used, its broker's included. */
  double cpuSeconds() {
    return process.info().totalCpuDuration().orElseThrow().toNanos() / 1e9;
  }

  /** The most memory that the process has had resident, as Linux counts it. */
  long peakResidentBytes() throws IOException {
    String peak =
        Files.readAllLines(Path.of("/proc", "" + process.pid(), "status")).stream()
            .filter(line -> line.startsWith("VmHWM"))
            .findFirst()
            .orElseThrow();
    return Long.parseLong(peak.replaceAll("\\D", "")) << 10;
  }

  /** The size of the files under {@code data} whose path has some text. */
  long diskBytes(String text) {
    return size(folder.resolve("data").toFile(), text);
  }

  // RocksDB and Kafka delete files meanwhile, which only this older API takes calmly.
  private static long size(File file, String text) {
    File[] inside = file.listFiles();
    if (inside != null) {
      return Stream.of(inside).mapToLong(child -> size(child, text)).sum();
    }
    return file.getPath().contains(text) && !file.getName().endsWith("index") ? file.length() : 0;
  }

  static void delete(Path folder) throws IOException {
    try (Stream<Path> paths = Files.walk(folder)) {
      for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(path);
      }
    }
  }

  @Override
  public void close() throws IOException {
    cluster.close();
    process.destroyForcibly().onExit().join();
    Runtime.getRuntime().removeShutdownHook(hook);
    delete(folder);
  }
}
