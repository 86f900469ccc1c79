package io.landpulse.app.stream.metrics;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.landpulse.app.stream.store.RocksMemory;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.jvm.JvmGcMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmThreadMetrics;
import io.micrometer.core.instrument.binder.system.FileDescriptorMetrics;
import io.micrometer.core.instrument.binder.system.ProcessorMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import io.micrometer.core.instrument.config.MeterFilter;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The memory, disk and processor that an instance uses, read at each scrape. */
public final class ResourceGauges implements AutoCloseable {
  /** Micrometer's names for these break Prometheus's rules, and promtool refuses them. */
  static final MeterFilter MISNAMED =
      MeterFilter.deny(id -> Set.of("system.cpu.count", "process.cpu.time").contains(id.getName()));

  private final MeterFactory meters;
  private final JvmGcMetrics collections = new JvmGcMetrics();

  /** Registers the JVM's own metrics. {@link #watch} adds the rest. */
  public ResourceGauges(Metrics metrics) {
    meters = metrics.meters();
    MeterRegistry registry = meters.registry();
    collections.bindTo(registry);
    new JvmMemoryMetrics().bindTo(registry);
    new JvmThreadMetrics().bindTo(registry);
    new ProcessorMetrics().bindTo(registry);
    new UptimeMetrics().bindTo(registry);
    new FileDescriptorMetrics().bindTo(registry);
    Gauge.builder("process.resident.memory.bytes", ResourceGauges::resident)
        .description("Resident memory of the process")
        .register(registry);
  }

  /** Adds RocksDB and the disks. {@code broker} is the built-in broker's folder, if one runs. */
  public void watch(RocksMemory memory, Path state, @Nullable Path broker) {
    meters.gauge(
        "rocksdb.memory.bytes", "Memory in RocksDB's cache and write buffers", memory::usedBytes);
    meters.gauge(
        "rocksdb.memory.limit.bytes", "The budget, service.rocksdbMegabytes", memory::budgetBytes);
    meters.gauge(
        "rocksdb.disk.bytes", "Size of the local state and index", () -> size(state.toFile()));
    disk("state", state.toFile());
    if (broker != null) {
      disk("broker", broker.toFile());
    }
  }

  private void disk(String name, File folder) {
    String[] labels = {"folder", name};
    meters.gauge("disk.free.bytes", "Room on the folder's disk", folder::getUsableSpace, labels);
    meters.gauge("disk.size.bytes", "Size of the folder's disk", folder::getTotalSpace, labels);
  }

  // Files.walk would throw on a file that a compaction has just deleted.
  private static long size(File file) {
    File[] inside = file.listFiles();
    return inside == null
        ? file.length()
        : Arrays.stream(inside).mapToLong(ResourceGauges::size).sum();
  }

  /** The resident memory in bytes, or NaN on a system other than Linux. */
  private static double resident() {
    try {
      return Files.readAllLines(Path.of("/proc/self/status"), ISO_8859_1).stream()
          .filter(line -> line.startsWith("VmRSS:"))
          .mapToDouble(line -> 1024 * Double.parseDouble(line.replaceAll("\\D", "")))
          .findFirst()
          .orElse(Double.NaN);
    } catch (IOException e) {
      return Double.NaN;
    }
  }

  @Override
  public void close() {
    collections.close();
  }
}
