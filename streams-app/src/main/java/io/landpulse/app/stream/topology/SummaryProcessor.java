package io.landpulse.app.stream.topology;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.landpulse.app.stream.control.Finding;
import io.landpulse.app.stream.control.Share;
import io.landpulse.app.stream.notices.Notices;
import io.landpulse.app.stream.topics.HeaderNames;
import io.landpulse.app.stream.topics.ResultTopic;
import io.landpulse.schemas.Alert;
import io.landpulse.schemas.AlertJson;
import io.landpulse.schemas.InvalidEventException;
import io.landpulse.schemas.Patch;
import io.landpulse.schemas.Summary;
import io.landpulse.spatial.patch.Patches;
import io.landpulse.spatial.region.Summaries;
import io.landpulse.spatial.region.UnitKey;
import io.landpulse.spatial.work.Guard;
import io.landpulse.spatial.work.GuardedStore;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/**
 * Makes the results that span many cells: patches from alerts, and regional summaries from counts.
 * One task gets all alerts of a detector and coordinate system, and one all counts of a monitor.
 */
final class SummaryProcessor implements Processor<byte[], byte[], byte[], Object>, Sweeper.Work {
  // Patches and summaries each store their own place, so the cursor says only that work remains.
  private static final byte[] UNFINISHED = {};

  private final MonitorProcessor.SharedByTasks shared;
  private ProcessorContext<byte[], Object> context;
  private GuardedStore guarded;
  private Patches patches;
  private Summaries summaries;
  private Notices notices;
  private ControlRecords control;
  private CorrectionHolds holds;
  private Sweeper sweeper;

  @SuppressWarnings("NullAway.Init")
  SummaryProcessor(MonitorProcessor.SharedByTasks shared) {
    this.shared = shared;
  }

  @Override
  public void init(ProcessorContext<byte[], Object> context) {
    this.context = context;
    TaskStore store = new TaskStore(context.getStateStore(MonitorTopology.SUMMARY_STORE));
    guarded = store.guarded(shared, context::currentSystemTimeMs);
    patches = new Patches(guarded, guarded, shared.served()::patches);
    summaries = new Summaries(guarded, guarded, shared.served().regions());
    notices = new Notices(guarded, (key, json) -> send(MonitorTopology.NOTICES, key, json));
    control = ControlRecords.ofGathering(context, shared.partitions());
    holds = new CorrectionHolds(store, control);
    sweeper =
        new Sweeper(control, this, new SweepState(store), SweepSchedule.prompt(), shared.slice());
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    String kind = HeaderNames.text(record.headers(), HeaderNames.CONTROL);
    try {
      if (kind != null) {
        obey(kind, record.value());
      } else {
        byte[] value = record.value();
        if (value != null && value.length > 0 && value[0] != '{') {
          summaries.accept(value);
        } else {
          patches.accept(alerts(value));
        }
        sweeper.pending(false);
      }
    } catch (InvalidEventException fault) {
      String message =
          "Skipped a record that landpulse did not write to %s: %s"
              .formatted(shared.topics().gathered(), fault.getMessage());
      shared.warnings().warn("gathered", context.currentSystemTimeMs(), message, null);
    }
  }

  private void obey(String kind, byte @Nullable [] value) throws InvalidEventException {
    switch (kind) {
      case HeaderNames.HOLD, HeaderNames.REPLAYED, HeaderNames.UNCHANGED -> {
        holds.report(kind, Share.read(value));
        sweeper.workIfDue();
      }
      case HeaderNames.REPUBLISH -> control.confirm(value, order -> republish());
      case HeaderNames.REMOVE_MONITOR -> control.confirm(value, order -> remove(order.subject()));
      default -> sweeper.obey(kind, value);
    }
  }

  private void republish() {
    patches.republish();
    summaries.republish();
    sweeper.pending(false);
  }

  private void remove(String monitor) throws InvalidEventException {
    shared.served().requireAbsent(monitor);
    patches.remove(monitor);
    summaries.remove(monitor);
    notices.remove(monitor);
    sweeper.pending(false);
  }

  @Override
  public boolean isHeld(long now) {
    return holds.isHeld(now);
  }

  /** Names the first few pieces of each monitor that are set aside. */
  @Override
  public List<Finding> findings() {
    Map<String, List<Guard.Piece>> byMonitor =
        Stream.concat(patches.setAside().stream(), summaries.setAside().stream())
            .collect(Collectors.groupingBy(Guard.Piece::monitor));
    return byMonitor.values().stream()
        .flatMap(pieces -> pieces.stream().limit(FailedCells.NAMED))
        .map(SummaryProcessor::failure)
        .toList();
  }

  private static Finding failure(Guard.Piece piece) {
    String text =
        "the %s of monitor %s (%s)"
            .formatted(piece.feature().label(), piece.monitor(), piece.place());
    return Finding.told(Finding.Kind.FAILED, piece.monitor(), text);
  }

  private static List<Alert> alerts(byte @Nullable [] lines) throws InvalidEventException {
    List<Alert> alerts = new ArrayList<>();
    for (int start = 0, end = 0; lines != null && start < lines.length; start = ++end) {
      while (end < lines.length && lines[end] != '\n') {
        end++;
      }
      alerts.add(AlertJson.read(Arrays.copyOfRange(lines, start, end)));
    }
    return alerts;
  }

  @Override
  public boolean hasPending() {
    return patches.hasPending() || summaries.hasPending();
  }

  @Override
  public byte @Nullable [] settle(byte @Nullable [] cursor, BooleanSupplier keepGoing) {
    // Patches and summaries each get at least one step, so that neither can starve the other.
    boolean drawn = patches.settle(keepGoing, this::send, this::sendQuietly);
    boolean summed = summaries.settle(keepGoing, new NewsOfRegions(), this::publishQuietly);
    return drawn && summed ? null : UNFINISHED;
  }

  private void send(Patch patch) {
    send(ResultTopic.PATCHES, patch);
    notices.consider(patch);
  }

  private void sendQuietly(Patch patch) {
    send(ResultTopic.PATCHES, patch);
    if (!patch.status().stands()) {
      notices.forget(patch);
    }
  }

  private final class NewsOfRegions implements Summaries.Sink {
    @Override
    public void accept(String id, @Nullable Summary summary) {
      publishQuietly(id, summary);
      if (summary != null) {
        notices.consider(summary);
      }
    }

    @Override
    public void newestObserved(UnitKey unit, @Nullable Summary summary) {
      notices.fallBack(unit, summary);
    }
  }

  private void publishQuietly(String id, @Nullable Summary summary) {
    // A tombstone removes the summary from the compacted topic.
    send(
        ResultTopic.REGIONS.label(),
        id,
        summary == null ? null : ResultTopic.REGIONS.encode(summary));
  }

  private <T> void send(ResultTopic<T> topic, T result) {
    send(topic.label(), topic.keyOf(result), topic.encode(result));
  }

  private void send(String sink, String id, byte @Nullable [] json) {
    var record =
        new Record<byte[], Object>(id.getBytes(UTF_8), json, context.currentSystemTimeMs());
    guarded.onSuccess(() -> context.forward(record, sink));
  }
}
