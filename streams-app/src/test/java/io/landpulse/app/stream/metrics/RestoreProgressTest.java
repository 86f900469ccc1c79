package io.landpulse.app.stream.metrics;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.processor.StateRestoreListener;
import org.junit.jupiter.api.Test;

class RestoreProgressTest {
  private final Metrics metrics = new Metrics(List.of());

  @Test
  void whatRemainsFallsWithEachBatchAndLeavesWithItsTask() {
    StateRestoreListener restores = metrics.restores();
    TopicPartition a = new TopicPartition("changelog", 0);
    TopicPartition b = new TopicPartition("changelog", 1);
    restores.onRestoreStart(a, "state", 100, 1000);
    restores.onRestoreStart(b, "state", 0, 50);
    assertThat(remaining()).isEqualTo(950);
    restores.onBatchRestored(a, "state", 599, 20);
    assertThat(remaining()).isEqualTo(450);
    restores.onRestoreSuspended(a, "state", 20);
    assertThat(remaining()).isEqualTo(50);
    metrics.restarted();
    assertThat(remaining()).isZero();
  }

  private double remaining() {
    return new Scrape(metrics.scrape()).sum("landpulse_restore_remaining_records");
  }
}
