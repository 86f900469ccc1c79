package io.landpulse.app.stream.topology;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.landpulse.app.stream.grid.BlockGridCheck;
import io.landpulse.app.stream.kafka.OversizedRecords;
import io.landpulse.app.stream.metrics.Metrics;
import io.landpulse.app.stream.settings.ServedMonitors;
import io.landpulse.app.stream.topics.HeaderNames;
import io.landpulse.model.engine.CellKey;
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
import java.util.function.BooleanSupplier;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.jspecify.annotations.Nullable;

/** Takes each input record to the engine, to its pixel's own partition, or to the dead letters. */
final class MonitorProcessor implements Processor<byte[], byte[], byte[], Object>, Sweeper.Work {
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
  private Sweeper sweeper;
  private BlockGridCheck gate;
  private boolean recomputing;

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
    ControlRecords control =
        new ControlRecords(context, MonitorTopology.REROUTED, MonitorTopology.PROGRESS);
    sweeper =
        new Sweeper(control, this, new SweepState(store), new SweepSchedule(), shared.slice());
    gate = new BlockGridCheck(shared.served(), outputs::note);
    recomputing = engine.isRecomputing();
    if (recomputing) {
      shared.recomputing().begin(this);
    }
    shared.metrics().holdings().add(this, engine);
  }

  @Override
  public void close() {
    shared.recomputing().leave(this);
    shared.metrics().holdings().remove(this);
  }

  @Override
  public boolean hasPending() {
    return engine.hasPending();
  }

  @Override
  public byte @Nullable [] settle(byte @Nullable [] cursor, BooleanSupplier keepGoing) {
    long start = System.nanoTime();
    byte[] next = engine.settle(cursor, keepGoing, outputs::alert, this::skip);
    shared.metrics().replayed(System.nanoTime() - start);
    if (recomputing && !engine.isRecomputing()) {
      recomputing = false;
      shared.recomputing().end(this);
    }
    return next;
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    boolean rerouted = source().topic().equals(reroutedTopic);
    String control = rerouted ? HeaderNames.text(record.headers(), HeaderNames.CONTROL) : null;
    long start = System.nanoTime();
    try {
      if (control == null) {
        observe(record, rerouted);
      } else {
        sweeper.obey(control, record.value());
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
    if (control == null) {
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
      if (accept(event)) {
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
  private boolean accept(InputEvent event) throws InvalidEventException {
    List<Alert> alerts = new ArrayList<>();
    Receipt receipt;
    store.beginRecord();
    try {
      receipt = event.entry().into(engine, alerts::add);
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
    if (event.block() != null) {
      gate.accepted(event.block());
    }
    shared.metrics().accepted(receipt);
    if (receipt.pending()) {
      sweeper.pending(receipt.outcome() == Receipt.Outcome.LATE);
    }
    String warning = receipt.rangeWarning();
    if (warning != null) {
      long now = context.currentSystemTimeMs();
      shared.warnings().warn("range " + receipt.monitor(), now, warning, null);
    }
    return !alerts.isEmpty();
  }

  private InvalidEventException bug(RuntimeException cause) {
    String message = "A bug in landpulse kept it from processing " + place();
    shared.warnings().warn("bug", context.currentSystemTimeMs(), message, cause);
    return new InvalidEventException(Reason.INTERNAL_ERROR, cause.toString());
  }

  /** A bug in one cell's replay must not stop the others. The cell is tried at each sweep. */
  private void skip(CellKey cell, RuntimeException fault) {
    if (fault instanceof StateFormatException || store.failedToRead()) {
      throw fault;
    }
    String message =
        "A bug in landpulse keeps it from replaying '%s' in monitor %s; its alerts are out of date"
            .formatted(cell.id(), cell.monitor());
    shared.warnings().warn("bug", context.currentSystemTimeMs(), message, fault);
  }

  private RecordMetadata source() {
    return context.recordMetadata().orElseThrow();
  }

  private String place() {
    RecordMetadata source = source();
    return "offset " + source.offset() + " of " + source.topic() + "-" + source.partition();
  }
}
