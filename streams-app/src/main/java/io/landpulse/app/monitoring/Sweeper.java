package io.landpulse.app.monitoring;

import io.landpulse.model.engine.Engine;
import java.time.Duration;
import java.util.UUID;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.jspecify.annotations.Nullable;

/**
 * Replays one task's pixels that had late observations, in slices short enough for a transaction.
 *
 * <p>A slice runs only while a control record is being processed. A transaction that commits no
 * input offset is not fenced by the consumer group, so work done on a timer could be committed by
 * an instance that has already lost the task. The timer therefore only sends the task a tick.
 */
final class Sweeper {
  private static final Duration CHECK_EVERY = Duration.ofMillis(250);
  private static final long RESEND_MILLIS = Duration.ofMinutes(1).toMillis();

  private final ProcessorContext<?, ?> context;
  private final Engine engine;
  private final SweepState state;
  private final Outputs outputs;
  private final MonitorProcessor.Shared shared;
  private final SweepSchedule schedule = new SweepSchedule();

  /** Whether a sweep is unfinished or a barrier waits for one. */
  private boolean busy;

  private @Nullable Cancellable timer;
  private @Nullable String awaitedTick;
  private long tickSent;

  /** Picks up whatever the task's last owner left undone. */
  Sweeper(
      ProcessorContext<?, ?> context,
      Engine engine,
      SweepState state,
      Outputs outputs,
      MonitorProcessor.Shared shared) {
    this.context = context;
    this.engine = engine;
    this.state = state;
    this.outputs = outputs;
    this.shared = shared;
    busy = state.cursor() != null || state.hasWaitingBarriers();
    if (busy || engine.hasPending()) {
      late();
    }
  }

  /** Notes that a record left its pixel awaiting a replay. Only late data puts the sweep off. */
  void pending(boolean late) {
    if (late || !schedule.waiting()) {
      late();
    }
  }

  private void late() {
    schedule.late(context.currentSystemTimeMs());
    startTimer();
  }

  void barrier(String id) {
    state.addBarrier(id);
    busy = true;
    work();
  }

  void tick(String id) {
    // A tick that the last owner sent may still arrive. It must not start a second chain.
    if (id.equals(awaitedTick)) {
      awaitedTick = null;
    }
    if (due(context.currentSystemTimeMs())) {
      work();
    }
  }

  private boolean due(long now) {
    return busy || schedule.due(now);
  }

  private void work() {
    long start = System.nanoTime();
    byte[] cursor = state.cursor();
    if (cursor == null) {
      state.begin();
      schedule.sweepBegan();
    }
    long slice = shared.slice().toNanos();
    cursor = engine.settle(cursor, () -> System.nanoTime() - start < slice, outputs::alert);
    if (cursor == null) {
      state.end().forEach(outputs::acknowledge);
      if (!schedule.waiting() && engine.hasPending()) {
        late();
      }
    } else {
      state.pause(cursor);
    }
    busy = cursor != null || state.hasWaitingBarriers();
    shared.metrics().replayed(System.nanoTime() - start);
    if (busy) {
      startTimer();
      sendTick(context.currentSystemTimeMs());
    }
    context.commit();
  }

  // Streams commits after every punctuation, so the timer runs only while there is work.
  private void startTimer() {
    if (timer == null) {
      timer = context.schedule(CHECK_EVERY, PunctuationType.WALL_CLOCK_TIME, this::check);
    }
  }

  private void check(long now) {
    if (due(now)) {
      sendTick(now);
    } else if (!schedule.waiting() && timer != null) {
      timer.cancel();
      timer = null;
    }
  }

  private void sendTick(long now) {
    if (awaitedTick == null || now - tickSent >= RESEND_MILLIS) {
      awaitedTick = UUID.randomUUID().toString();
      tickSent = now;
      outputs.tick(awaitedTick);
    }
  }
}
