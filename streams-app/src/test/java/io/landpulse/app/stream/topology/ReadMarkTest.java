package io.landpulse.app.stream.topology;

import static org.assertj.core.api.Assertions.assertThat;

import io.landpulse.model.engine.CheckedStore;
import io.landpulse.model.engine.MemoryStore;
import org.apache.kafka.common.Uuid;
import org.junit.jupiter.api.Test;

class ReadMarkTest {
  private final Uuid id = Uuid.randomUuid();

  // Producers' clocks need not agree, so the last record may not have the latest timestamp.
  private final ReadMark mark = new ReadMark(id, 0, Long.MIN_VALUE).after(8, 500).after(9, 400);

  @Test
  void coversWhatWasReadButNotANewRecordAtAnOffsetThatTheBrokerLost() {
    assertThat(mark.covers(8, 500)).isTrue();
    assertThat(mark.covers(9, 400)).isTrue();
    assertThat(mark.covers(10, 400)).isFalse();
    assertThat(mark.covers(8, 501)).isFalse();
    assertThat(mark.after(8, 501).covers(9, 501)).isFalse();
  }

  @Test
  void saysNothingOfAnotherTopicWithTheSameName() {
    CheckedStore store = new CheckedStore(new MemoryStore());
    store.put(ReadMark.key("t"), mark.toBytes());
    assertThat(ReadMark.load(store, "t", id)).isEqualTo(mark);
    assertThat(ReadMark.load(store, "t", Uuid.randomUuid())).isNull();
  }
}
