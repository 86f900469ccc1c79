package io.landpulse.app.stream.metrics;

import io.micrometer.core.instrument.Counter;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.processor.StateRestoreListener;

/** How far this instance is with the changelogs of the partitions that it is taking over. */
final class RestoreProgress implements StateRestoreListener {
  private record RemainingOffsets(long next, long end) {}

  private final Map<TopicPartition, RemainingOffsets> running = new ConcurrentHashMap<>();
  private final Counter restored;

  RestoreProgress(MeterFactory meters) {
    restored =
        meters.counter("restored.records", "Changelog records read to take over a partition");
    meters.gauge(
        "restore.remaining.records",
        "Changelog offsets still to read before processing can start",
        () -> running.values().stream().mapToLong(s -> Math.max(0, s.end() - s.next())).sum());
  }

  /**
   * Forgets the running restores, since a Streams client that has failed never reports their end.
   */
  void forget() {
    running.clear();
  }

  @Override
  public void onRestoreStart(TopicPartition changelog, String store, long from, long to) {
    running.put(changelog, new RemainingOffsets(from, to));
  }

  @Override
  public void onBatchRestored(TopicPartition changelog, String store, long last, long records) {
    restored.increment((double) records);
    running.computeIfPresent(changelog, (key, span) -> new RemainingOffsets(last + 1, span.end()));
  }

  @Override
  public void onRestoreEnd(TopicPartition changelog, String store, long records) {
    running.remove(changelog);
  }

  @Override
  public void onRestoreSuspended(TopicPartition changelog, String store, long records) {
    running.remove(changelog);
  }
}
