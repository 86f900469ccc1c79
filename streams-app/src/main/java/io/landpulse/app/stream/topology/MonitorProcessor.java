package io.landpulse.app.stream.topology;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.landpulse.app.stream.control.Share;
import io.landpulse.app.stream.grid.BlockGridCheck;
import io.landpulse.app.stream.kafka.OversizedRecords;
import io.landpulse.app.stream.metrics.Metrics;
import io.landpulse.app.stream.settings.ServedMonitors;
import io.landpulse.app.stream.topics.HeaderNames;
import io.landpulse.model.engine.Engine;
import io.landpulse.model.engine.Geolocator;
import io.landpulse.model.engine.Receipt;
import io.landpulse.model.engine.StateFormatException;
import io.landpulse.model.series.FutureDates;
import io.landpulse.schemas.Alert;
import io.landpulse.schemas.BlockFormat;
import io.landpulse.schemas.InvalidEventException;
import io.landpulse.schemas.InvalidEventException.Reason;
import io.landpulse.schemas.Limits;
import io.landpulse.schemas.Topics;
import io.landpulse.spatial.region.CellContributions;
import io.landpulse.spatial.region.Summaries;
import io.landpulse.spatial.work.GuardedStore;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.jspecify.annotations.Nullable;

/** Takes each input record to the engine, to its pixel's own partition, or to the dead letters. */
final class MonitorProcessor implements Processor<byte[], byte[], byte[], Object> {
  private static final long DAY_MILLIS = Duration.ofDays(1).toMillis();

  /** What all tasks have in common. */
  record SharedByTasks(
      ServedMonitors served,
      Topics topics,
      int partitions,
      Duration slice,
      Metrics metrics,
      Geolocator geolocator,
      ThrottledWarnings warnings,
      RecomputeLog recomputing) {}

  private final SharedByTasks shared;
  private final String reroutedTopic;
  private final String blocksTopic;
  private ProcessorContext<byte[], Object> context;
  private TaskStore store;
  private Engine engine;
  private MonitorOutputs outputs;
  private DeferredDetection deferred;
  private BlockGridCheck gate;

  @SuppressWarnings("NullAway.Init")
  MonitorProcessor(SharedByTasks shared) {
    this.shared = shared;
    reroutedTopic = shared.topics().rerouted();
    blocksTopic = shared.topics().blocks();
  }

  /** Runs after every restart, rebalance and aborted transaction, on a restored store. */
  @Override
  public void init(ProcessorContext<byte[], Object> context) {
    this.context = context;
    store = new TaskStore(context.getStateStore(MonitorTopology.STORE));
    engine = new Engine(shared.served().monitors(), store, shared.geolocator());
    outputs = new MonitorOutputs(context, shared.metrics(), reroutedTopic);
    GuardedStore guarded = store.guarded(shared, context::currentSystemTimeMs);
    CellContributions contributions = new CellContributions(guarded, guarded);
    Map<String, Summaries.Watched> regions = shared.served().regions();
    engine.onCensus(
        census -> {
          Summaries.Watched own = Objects.requireNonNull(regions.get(census.key().monitor()));
          contributions
              .recount(census, own.monitor(), own.units())
              .forEach(delta -> outputs.counts(own.monitor().name(), delta));
        });
    ControlRecords control = ControlRecords.ofDetection(context, shared.partitions());
    deferred = new DeferredDetection(shared, control, store, engine, outputs);
    gate = new BlockGridCheck(shared.served(), outputs::note);
    shared.metrics().holdings().add(this, engine);
  }

  @Override
  public void close() {
    deferred.close();
    shared.metrics().holdings().remove(this);
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    boolean rerouted = source().topic().equals(reroutedTopic);
    String control = rerouted ? HeaderNames.text(record.headers(), HeaderNames.CONTROL) : null;
    Header marker = rerouted ? null : record.headers().lastHeader(HeaderNames.END_OF_BATCH);
    long start = System.nanoTime();
    try {
      if (control != null) {
        deferred.obey(control, record.value());
      } else if (marker != null) {
        deferred.endBatch(Share.read(marker.value()), source().topic().equals(blocksTopic));
      } else {
        observe(record, rerouted);
      }
    } catch (InvalidEventException fault) {
      if (ReadOnce.hasAgedSinceItWasRead(record, fault)) {
        return;
      }
      outputs.deadLetter(record, fault);
      String reason = fault.reason().label();
      String message =
          "Sent %s to %s (%s): %s"
              .formatted(place(), shared.topics().deadLetters(), reason, fault.getMessage());
      shared.warnings().warn(reason, context.currentSystemTimeMs(), message, null);
    }
    if (control == null && marker == null) {
      shared.metrics().processed(System.nanoTime() - start);
    }
  }

  private void observe(Record<byte[], byte[]> record, boolean rerouted)
      throws InvalidEventException {
    OversizedRecords.check(record.headers());
    boolean block =
        rerouted ? BlockFormat.isBlock(record.value()) : source().topic().equals(blocksTopic);
    InputEvent event = read(record, block);
    // A cell's home is the partition that Java's default partitioner gives its id, whatever key
    // the record came with.
    int home = Utils.toPositive(Utils.murmur2(event.cell().getBytes(UTF_8))) % shared.partitions();
    if (home == source().partition()) {
      String batch = HeaderNames.text(record.headers(), HeaderNames.BATCH);
      if (accept(event, deferred.batchName(batch, block))) {
        long arrived = ArrivalTime.of(record.headers(), rerouted);
        if (arrived >= 0) {
          shared.metrics().alertedAfter(System.currentTimeMillis() - arrived);
        }
      }
    } else if (!rerouted) {
      outputs.reroute(record, home);
    } else {
      throw new InvalidEventException(
          Reason.INTERNAL_ERROR,
          "the %s belongs on partition %d of the internal topic; send it to %s"
              .formatted(
                  block ? "block" : "pixel",
                  home,
                  block ? blocksTopic : shared.topics().observations()));
    }
  }

  private InputEvent read(Record<byte[], byte[]> record, boolean block)
      throws InvalidEventException {
    InputEvent event;
    try {
      event = block ? InputEvent.block(record.value()) : InputEvent.pixel(record.value());
    } catch (RuntimeException e) {
      throw bug(e);
    }
    LocalDate today =
        LocalDate.ofEpochDay(Math.floorDiv(context.currentSystemTimeMs(), DAY_MILLIS));
    if (FutureDates.isTooFarAhead(event.time(), today)) {
      throw new InvalidEventException(
          Reason.FUTURE_DATE,
          "time %s is more than %d days ahead of the service's clock"
              .formatted(event.time(), Limits.DAYS_AHEAD));
    }
    if (event.block() != null) {
      gate.check(event.block());
    }
    return event;
  }

  /** Hands an event to the engine. Returns true if that wrote an alert record at once. */
  private boolean accept(InputEvent event, @Nullable String batch) throws InvalidEventException {
    List<Alert> alerts = new ArrayList<>();
    Receipt receipt;
    store.beginRecord();
    try {
      receipt = event.entry().into(engine, batch, alerts::add);
    } catch (RuntimeException e) {
      // Throwing aborts the transaction, and with it whatever this record has written.
      if (e instanceof StateFormatException || !store.untouched()) {
        throw e;
      }
      throw bug(e);
    }
    if (!alerts.isEmpty()) {
      outputs.alerts(alerts, receipt.outcome() != Receipt.Outcome.APPLIED);
    }
    if (event.withdraws()) {
      shared.metrics().withdrew(receipt);
    } else {
      shared.metrics().accepted(receipt);
      if (event.block() != null) {
        gate.accepted(event.block());
      }
    }
    deferred.accepted(receipt, batch);
    warnOf(receipt, event);
    return !alerts.isEmpty();
  }

  private void warnOf(Receipt receipt, InputEvent event) {
    long now = context.currentSystemTimeMs();
    String outOfRange = receipt.rangeWarning();
    if (outOfRange != null) {
      shared.warnings().warn("range " + receipt.monitor(), now, outOfRange, null);
    }
    if (receipt.conflicts() > 0) {
      String conflict =
          ("Conflict in monitor %s: '%s' has had other values for %s under the same revision, and"
                  + " the greener count. Send a correction under a higher revision, as 'ingest"
                  + " --correct' does.")
              .formatted(receipt.monitor(), event.cell(), event.time());
      shared.warnings().warn("conflict " + receipt.monitor(), now, conflict, null);
    }
  }

  private InvalidEventException bug(RuntimeException cause) {
    String message = "A bug in landpulse kept it from processing " + place();
    shared.warnings().warn("bug", context.currentSystemTimeMs(), message, cause);
    return new InvalidEventException(Reason.INTERNAL_ERROR, cause.toString());
  }

  private RecordMetadata source() {
    return context.recordMetadata().orElseThrow();
  }

  private String place() {
    RecordMetadata source = source();
    return "offset " + source.offset() + " of " + source.topic() + "-" + source.partition();
  }
}
