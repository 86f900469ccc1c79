package io.landpulse.app.web.pixel;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.landpulse.app.stream.store.SplitValues;
import io.landpulse.app.stream.topology.MonitorTopology;
import io.landpulse.app.web.http.HttpProblem;
import io.landpulse.model.engine.ByteStore;
import io.landpulse.model.engine.Directory;
import io.landpulse.model.engine.Monitor;
import io.landpulse.model.engine.PixelStory;
import io.landpulse.model.engine.Replay;
import io.landpulse.model.engine.StateFormatException;
import io.landpulse.schemas.Grid;
import io.landpulse.spatial.geo.Crs;
import java.util.List;
import java.util.function.Supplier;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StoreQueryParameters;
import org.apache.kafka.streams.errors.InvalidStateStoreException;
import org.apache.kafka.streams.state.QueryableStoreTypes;
import org.jspecify.annotations.Nullable;

/**
 * Answers for the pixels whose state this instance holds, by an interactive query on its stores.
 */
final class LocalPixels {
  private static final String RESTORING =
      "an instance is taking partitions or restoring its state; try again shortly";
  private static final int FORECAST_DAYS = 90;
  private static final int TRIES = 3;

  /** A pixel by its id, or else by a place. */
  record WantedPixel(Monitor monitor, @Nullable String pixel, double lon, double lat) {}

  private final Supplier<@Nullable KafkaStreams> streams;

  LocalPixels(Supplier<@Nullable KafkaStreams> streams) {
    this.streams = streams;
  }

  KafkaStreams running() {
    KafkaStreams now = streams.get();
    if (now == null || now.state() != KafkaStreams.State.RUNNING) {
      throw HttpProblem.unavailable(RESTORING);
    }
    return now;
  }

  /**
   * The pixel's story, or null if this instance does not hold it. A pixel found by place has its
   * {@code distance} in degrees.
   */
  @Nullable ObjectNode find(WantedPixel wanted) {
    KafkaStreams running = running();
    if (running.metadataForLocalThreads().stream()
        .flatMap(thread -> thread.activeTasks().stream())
        .noneMatch(task -> task.taskId().subtopology() == 0)) {
      return null;
    }
    for (int tries = 1; ; tries++) {
      try {
        LiveStore store =
            new LiveStore(
                running.store(
                    StoreQueryParameters.fromNameAndType(
                        MonitorTopology.STORE,
                        QueryableStoreTypes.<Bytes, byte[]>keyValueStore())));
        ObjectNode found = find(wanted, new SplitValues(store));
        store.requireUnmixed();
        return found;
      } catch (InvalidStateStoreException e) {
        throw HttpProblem.unavailable(RESTORING);
      } catch (StateFormatException e) {
        // A cell is several records, and was read between the writes of two of them.
        if (tries == TRIES) {
          throw HttpProblem.unavailable(
              "the pixel is being written, or its state is damaged; try again");
        }
      }
    }
  }

  private static @Nullable ObjectNode find(WantedPixel wanted, ByteStore store) {
    Monitor monitor = wanted.monitor();
    Replay replay = new Replay(List.of(monitor), store, Crs::locate);
    if (wanted.pixel() != null) {
      return tell(replay, monitor, wanted.pixel(), 0);
    }
    Directory directory = new Directory(store);
    for (Grid grid : directory.grids(monitor.name())) {
      Crs crs = Crs.find(grid.crs());
      double[] at = crs == null ? null : crs.fromLonLat(wanted.lon(), wanted.lat());
      ObjectNode found =
          at == null ? null : tell(replay, monitor, grid.pixelAt(at[0], at[1]).id(), 0);
      if (found != null) {
        return found;
      }
    }
    Directory.Near near = directory.nearest(monitor.name(), wanted.lon(), wanted.lat());
    return near == null ? null : tell(replay, monitor, near.pixel(), near.distance());
  }

  private static @Nullable ObjectNode tell(
      Replay replay, Monitor monitor, String pixel, double distance) {
    PixelStory story = replay.story(monitor.name(), pixel, FORECAST_DAYS);
    return story == null ? null : StoryJson.of(monitor, pixel, story).put("distance", distance);
  }
}
