package io.landpulse.app.web.pixel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.landpulse.app.cli.settings.Settings;
import io.landpulse.app.testing.Blocks;
import io.landpulse.app.testing.Clearings;
import io.landpulse.model.engine.MemoryStore;
import io.landpulse.model.engine.Monitor;
import io.landpulse.model.engine.Replay;
import io.landpulse.model.engine.StateFormatException;
import io.landpulse.schemas.Block;
import java.util.List;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.ReadOnlyKeyValueStore;
import org.junit.jupiter.api.Test;

class LiveStoreTest {
  private final List<Monitor> monitors = Settings.parse(Clearings.SETTINGS, "test").monitors();
  private final MemoryStore stored = new MemoryStore();

  @Test
  void aQueryIsRefusedOnlyIfALargeRecordThatItReadHasChanged() throws Exception {
    List<Block> scenes = Blocks.scenes(1, 128, 2);
    Block first = scenes.get(0);
    Replay writer = new Replay(monitors, stored);
    writer.add(first);
    LiveStore live = new LiveStore(new Lookups());
    assertThat(new Replay(monitors, live).run(writer.cells().get(0), false).reports()).isNotEmpty();

    writer.add(scenes.get(1));
    live.requireUnmixed();

    writer.add(
        new Block(
            first.monitor(),
            first.key(),
            first.time(),
            first.revision() + 1,
            scenes.get(1).bands(),
            first.covered(),
            first.excluded()));
    // The log appends a correction, and rewrites the day only once the old values are withdrawn.
    writer.add(first.withdrawal(first.revision()));
    assertThatThrownBy(live::requireUnmixed).isInstanceOf(StateFormatException.class);
  }

  private final class Lookups implements ReadOnlyKeyValueStore<Bytes, byte[]> {
    @Override
    public byte[] get(Bytes key) {
      return stored.get(key.get());
    }

    @Override
    public KeyValueIterator<Bytes, byte[]> range(Bytes from, Bytes to) {
      throw new UnsupportedOperationException();
    }

    @Override
    public KeyValueIterator<Bytes, byte[]> all() {
      throw new UnsupportedOperationException();
    }

    @Override
    public long approximateNumEntries() {
      throw new UnsupportedOperationException();
    }
  }
}
