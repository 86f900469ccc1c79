package io.landpulse.app.monitoring;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.landpulse.app.kafka.HeaderNames;
import io.landpulse.app.patch.Patches;
import io.landpulse.schemas.AlertJson;
import io.landpulse.schemas.InvalidEventException;
import io.landpulse.schemas.Patch;
import io.landpulse.schemas.PatchJson;
import java.util.function.BooleanSupplier;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/** Joins the alerts of a detector and grid, which one task gets from all blocks, into patches. */
final class PatchProcessor implements Processor<byte[], byte[], byte[], Object>, Sweeper.Work {
  // Patches keep their place in their own marks, so the cursor says only that work remains.
  private static final byte[] UNFINISHED = {};

  private final MonitorProcessor.Shared shared;
  private ProcessorContext<byte[], Object> context;
  private Patches patches;
  private Sweeper sweeper;

  @SuppressWarnings("NullAway.Init")
  PatchProcessor(MonitorProcessor.Shared shared) {
    this.shared = shared;
  }

  @Override
  public void init(ProcessorContext<byte[], Object> context) {
    this.context = context;
    TaskStore store = new TaskStore(context.getStateStore(MonitorTopology.SUMMARY_STORE));
    patches = new Patches(store, shared.settings()::patches);
    Control control =
        new Control(context, MonitorTopology.GATHERED_TICKS, MonitorTopology.GATHERED_PROGRESS);
    sweeper =
        new Sweeper(control, this, new SweepState(store), SweepSchedule.prompt(), shared.slice());
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    String control = HeaderNames.text(record.headers(), HeaderNames.CONTROL);
    try {
      if (control != null) {
        sweeper.obey(control, record.value());
      } else {
        patches.accept(AlertJson.read(record.value()));
        sweeper.pending(false);
      }
    } catch (InvalidEventException fault) {
      String message =
          "Skipped a record that landpulse did not write to %s: %s"
              .formatted(shared.topics().gathered(), fault.getMessage());
      shared.warnings().warn("gathered", context.currentSystemTimeMs(), message, null);
    }
  }

  @Override
  public boolean hasPending() {
    return patches.hasPending();
  }

  @Override
  public byte @Nullable [] settle(byte @Nullable [] cursor, BooleanSupplier keepGoing) {
    return patches.settle(keepGoing, this::send) ? null : UNFINISHED;
  }

  private void send(Patch patch) {
    context.forward(
        new Record<byte[], Object>(
            patch.id().getBytes(UTF_8), PatchJson.write(patch), context.currentSystemTimeMs()),
        MonitorTopology.PATCHES);
  }
}
