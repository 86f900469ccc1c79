package io.landpulse.app.stream.topology;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SweepScheduleTest {
  private final SweepSchedule schedule = new SweepSchedule();
  private long now = 1_000_000;

  /** Sends one late record, and returns the seconds until its sweep. */
  private long secondsToSweep() {
    long start = now;
    schedule.late(now);
    while (!schedule.due(now)) {
      now += 250;
    }
    schedule.sweepBegan();
    return (now - start) / 1000;
  }

  @Test
  void theLullDoublesWhileLateDataFollowsSweepsAndResetsAfterCalm() {
    assertThat(schedule.due(now)).isFalse();
    List<Long> waits = new ArrayList<>();
    for (int i = 0; i < 9; i++) {
      waits.add(secondsToSweep());
    }
    assertThat(waits).containsExactly(1L, 2L, 4L, 8L, 16L, 32L, 64L, 120L, 120L);
    now += 300_000;
    assertThat(schedule.due(now)).isFalse();
    assertThat(secondsToSweep()).isEqualTo(1);
  }

  @Test
  void lateDataWithNoLullIsSweptAfterTenMinutes() {
    long start = now;
    for (schedule.late(now); !schedule.due(now); schedule.late(now)) {
      now += 500;
    }
    assertThat(now - start).isEqualTo(600_000);
  }

  @ParameterizedTest
  @ValueSource(ints = {20, 180, 600})
  void aSlowBackfillOfLargeScenesIsReplayedAFewTimesOverInAll(int pauseSeconds) {
    int scenes = 400;
    int sent = 0;
    long replayed = 0;
    for (int second = 0; sent < scenes || schedule.waiting(); second++, now += 1000) {
      if (sent < scenes && second % pauseSeconds == 0) {
        schedule.late(now);
        sent++;
      }
      if (schedule.due(now)) {
        schedule.sweepBegan();
        // A sweep takes a second for each scene in the log.
        schedule.sweepTook(1000L * sent);
        replayed += sent;
      }
    }
    System.out.printf("A scene every %d s: replayed %.1f times%n", pauseSeconds, replayed / 400.0);
    // A sweep after every scene would replay them 200 times.
    assertThat(replayed).isBetween((long) scenes, 10L * scenes);

    now += 6 * 3_600_000;
    assertThat(secondsToSweep()).isEqualTo(1);
  }

  @Test
  void patchesAreNotPutOffByACostlySweep() {
    SweepSchedule prompt = SweepSchedule.prompt();
    prompt.late(now);
    prompt.sweepBegan();
    prompt.sweepTook(60_000);
    prompt.late(now + 60_000);
    assertThat(prompt.due(now + 60_500)).isTrue();
  }

  @Test
  void aBackfillOfASceneEveryFiveSecondsNeedsFewSweeps() {
    int sweeps = 0;
    for (int tick = 0; tick < 400 * 20; tick++, now += 250) {
      if (tick % 20 == 0) {
        schedule.late(now);
      }
      if (schedule.due(now)) {
        schedule.sweepBegan();
        sweeps++;
      }
    }
    assertThat(sweeps).isEqualTo(6);
  }
}
