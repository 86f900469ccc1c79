package io.landpulse.app.stream.topology;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.landpulse.app.stream.control.Finding;
import io.landpulse.app.stream.control.Share;
import io.landpulse.app.stream.topics.HeaderNames;
import io.landpulse.schemas.InvalidEventException;
import io.landpulse.schemas.InvalidEventException.Reason;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.function.BooleanSupplier;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.jspecify.annotations.Nullable;

/**
 * Does the work that a task has put off, such as replays, in slices short enough for a transaction.
 *
 * <p>A slice runs only while a control record is being processed. A transaction that commits no
 * input offset is not fenced by the consumer group, so work done on a timer could be committed by
 * an instance that has already lost the task. The timer therefore only sends the task a tick.
 */
final class Sweeper {
  private static final Duration CHECK_EVERY = Duration.ofMillis(250);
  private static final long RESEND_MILLIS = Duration.ofMinutes(1).toMillis();

  /** The deadline of work that has none. */
  static final long NEVER = Long.MAX_VALUE;

  /** The work that a task has put off. */
  interface Work {
    boolean hasPending();

    /** Goes on from a cursor, null at first, and returns the next, or null when it is through. */
    byte @Nullable [] settle(byte @Nullable [] cursor, BooleanSupplier keepGoing);

    /** The time at which a sweep is due although no record has asked for one. */
    default long deadline() {
      return NEVER;
    }

    /** Whether nothing may be settled for now. Barriers wait too. */
    default boolean isHeld(long now) {
      return false;
    }

    /** Called when a sweep has served an errand. */
    default void finished(SweepState.Errand errand) {}

    /** What the answer to a barrier must say of the results. */
    default List<Finding> findings() {
      return List.of();
    }
  }

  private final ProcessorContext<?, ?> context;
  private final ControlRecords control;
  private final Work work;
  private final SweepState state;
  private final SweepSchedule schedule;
  private final Duration slice;

  /** Whether a sweep is unfinished or a request waits for one. */
  private boolean busy;

  private @Nullable Cancellable timer;
  private @Nullable String awaitedTick;
  private long tickSent;
  private long sweepNanos;

  /** Picks up whatever the task's last owner left undone. */
  Sweeper(
      ControlRecords control, Work work, SweepState state, SweepSchedule schedule, Duration slice) {
    this.context = control.context();
    this.control = control;
    this.work = work;
    this.state = state;
    this.schedule = schedule;
    this.slice = slice;
    busy = state.cursor() != null || state.hasWaitingRequests();
    if (busy || work.hasPending()) {
      late();
    }
    if (work.deadline() != NEVER) {
      watchDeadline();
    }
  }

  /** Notes that the work now has a deadline. */
  void watchDeadline() {
    startTimer();
  }

  /** Notes that a record left work to do. Only late data puts the sweep off. */
  void pending(boolean late) {
    if (late || !schedule.waiting()) {
      late();
    }
  }

  private void late() {
    schedule.late(context.currentSystemTimeMs());
    startTimer();
  }

  void obey(String kind, byte @Nullable [] value) throws InvalidEventException {
    String id = value == null ? "" : new String(value, UTF_8);
    boolean valid = Share.ID.matcher(id).matches();
    if (valid && kind.equals(HeaderNames.TICK)) {
      tick(id);
    } else if (valid && kind.equals(HeaderNames.BARRIER)) {
      request(id, null);
    } else {
      throw new InvalidEventException(Reason.MALFORMED, "the control record is not known");
    }
  }

  /** Starts a sweep for an errand, or with none for a barrier. */
  void request(String id, SweepState.@Nullable Errand errand) {
    state.add(new SweepState.Request(id, errand));
    busy = true;
    startTimer();
    workIfDue();
  }

  private void tick(String id) {
    // A tick that the last owner sent may still arrive. It must not start a second chain.
    if (id.equals(awaitedTick)) {
      awaitedTick = null;
    }
    workIfDue();
  }

  /** This may be called only while a record is being processed. */
  void workIfDue() {
    if (due(context.currentSystemTimeMs())) {
      work();
    }
  }

  private boolean due(long now) {
    return (busy || schedule.due(now) || now >= work.deadline()) && !work.isHeld(now);
  }

  private void work() {
    long start = System.nanoTime();
    byte[] cursor = state.cursor();
    if (cursor == null) {
      state.begin();
      schedule.sweepBegan();
      sweepNanos = 0;
    }
    cursor = work.settle(cursor, () -> System.nanoTime() - start < slice.toNanos());
    sweepNanos += System.nanoTime() - start;
    if (cursor == null) {
      schedule.sweepTook(Duration.ofNanos(sweepNanos).toMillis());
      state.end().forEach(this::answer);
      if (!schedule.waiting() && work.hasPending()) {
        late();
      }
    } else {
      state.pause(cursor);
    }
    busy = cursor != null || state.hasWaitingRequests();

    if (busy) {
      startTimer();
      sendTick(context.currentSystemTimeMs());
    }
    context.commit();
  }

  private void answer(SweepState.Request request) {
    if (request.errand() != null) {
      work.finished(request.errand());
    } else {
      work.findings().forEach(finding -> control.tell(request.id(), finding));
      control.acknowledge(request.id());
    }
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
    } else if (timer != null && !busy && !schedule.waiting() && work.deadline() == NEVER) {
      timer.cancel();
      timer = null;
    }
  }

  private void sendTick(long now) {
    if (awaitedTick == null || now - tickSent >= RESEND_MILLIS) {
      awaitedTick = UUID.randomUUID().toString();
      tickSent = now;
      control.tick(awaitedTick);
    }
  }
}
