package io.landpulse.app.stream.instance;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import org.apache.kafka.common.errors.FencedInstanceIdException;
import org.apache.kafka.common.errors.ProducerFencedException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.streams.errors.StreamsException;
import org.junit.jupiter.api.Test;
import org.rocksdb.RocksDBException;

class RestartPolicyTest {
  private final RestartPolicy policy = new RestartPolicy();

  @Test
  void outagesAndFencingNeverEndTheService() {
    for (int i = 0; i < 20; i++) {
      assertThat(policy.allows(new StreamsException(new TimeoutException("gone")), i)).isTrue();
      assertThat(policy.allows(new StreamsException(new ProducerFencedException("")), i)).isTrue();
    }
  }

  @Test
  void whatWouldOnlyFailAgainEndsItAtOnce() {
    for (Throwable cause :
        List.of(
            new RocksDBException("io"),
            new OutOfMemoryError(),
            new FencedInstanceIdException(""))) {
      assertThat(policy.allows(new StreamsException(cause), 0)).as("%s", cause).isFalse();
    }
  }

  @Test
  void otherErrorsGetThreeTriesInTenMinutes() {
    Throwable odd = new IllegalStateException();
    for (int minute : new int[] {0, 1, 2, 20, 21, 22}) {
      assertThat(policy.allows(odd, Duration.ofMinutes(minute).toNanos())).isTrue();
    }
    assertThat(policy.allows(odd, Duration.ofMinutes(23).toNanos())).isFalse();
  }
}
