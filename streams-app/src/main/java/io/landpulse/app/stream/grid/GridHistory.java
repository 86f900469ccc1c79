package io.landpulse.app.stream.grid;

import com.fasterxml.jackson.databind.JsonNode;
import io.landpulse.app.stream.kafka.Cluster;
import io.landpulse.app.stream.settings.ServedMonitor;
import io.landpulse.app.stream.settings.ServedMonitors;
import io.landpulse.app.stream.topics.NotesTopic;
import io.landpulse.model.failure.Failure;
import io.landpulse.schemas.Grid;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Compares a monitor's settings with the grids of the scenes that it has received. State is kept by
 * block, so on another grid the same ground would get a second model with no history.
 */
public final class GridHistory {
  private static final Logger LOG = LoggerFactory.getLogger(GridHistory.class);
  private static final String SERVING = "serving/";
  private static final String AFRESH =
      ", or give the monitor a new name and send its scenes again.";

  private final ServedMonitor settings;
  private final SceneLayout now;
  private final List<ReceivedGrid> received;

  GridHistory(ServedMonitor settings, List<ReceivedGrid> all) {
    this.settings = settings;
    now = SceneLayout.of(settings);
    received = all.stream().filter(r -> r.cutting().monitor().equals(now.monitor())).toList();
  }

  /**
   * Refuses the service's settings if they would change a monitor's grid. Otherwise it publishes
   * them in the notes topic, where senders check their own against them.
   */
  public static void serve(Cluster cluster, ServedMonitors monitors) {
    List<ReceivedGrid> all = ReceivedGrid.readAll(cluster);
    Map<String, JsonNode> serving = new LinkedHashMap<>();
    for (ServedMonitor monitor : monitors.all()) {
      GridHistory history = new GridHistory(monitor, all);
      history.requireSameGrid();
      Stream.ofNullable(history.lacking()).forEach(LOG::warn);
      serving.put(SERVING + history.now.monitor(), history.now.note());
    }
    NotesTopic.write(cluster, serving);
  }

  /** The names of the monitors that have had scenes. */
  public static Set<String> monitorsWithScenes(Cluster cluster) {
    return ReceivedGrid.readAll(cluster).stream()
        .map(grid -> grid.cutting().monitor())
        .collect(Collectors.toSet());
  }

  /** Deletes the notes of a removed monitor, so that its name can be used on another grid. */
  public static void forget(Cluster cluster, String monitor) {
    Set<String> keys = new HashSet<>(ReceivedGrid.keysOf(cluster, monitor));
    keys.add(SERVING + monitor);
    NotesTopic.delete(cluster, keys);
  }

  /** Refuses a sender's settings that disagree with earlier scenes, or with the service's. */
  public static GridHistory forSender(Cluster cluster, ServedMonitor settings) {
    GridHistory history = new GridHistory(settings, ReceivedGrid.readAll(cluster));
    history.requireSameGrid();
    SceneLayout served =
        NotesTopic.read(cluster, SERVING, SceneLayout::read).get(SERVING + history.now.monitor());
    if (served != null) {
      history.requireSameAs(served);
    }
    return history;
  }

  void requireSameGrid() {
    for (ReceivedGrid earlier : received) {
      int size = earlier.cutting().blockSize();
      if (size != now.blockSize()) {
        throw Failure.badInput(
            ("monitor %s has had scenes with blockSize: %d, and these settings have %d. Its pixels"
                    + " would lose their history.\nSet blockSize: %d%s")
                .formatted(now.monitor(), size, now.blockSize(), size, AFRESH));
      }
      if (shifts(earlier)) {
        Double keeping = commonSize();
        throw Failure.badInput(
            ("monitor %s has had scenes on the grid %s with %s, and these settings have %s. On"
                    + " another grid its pixels would lose their history.\n%s%s")
                .formatted(
                    now.monitor(),
                    earlier.grid(),
                    earlier.cutting().resolutionText(),
                    now.resolutionText(),
                    keeping == null
                        ? "Leave resolution unset"
                        : "Set resolution: " + SceneLayout.plain(keeping) + " to keep the grid",
                    AFRESH));
      }
    }
  }

  private boolean shifts(ReceivedGrid earlier) {
    if (now.resolution() != null) {
      return !settings.scenes().allows(earlier.grid());
    }
    // Other bands do not shift the grid, since senders hold their scenes to keptGrids.
    return earlier.cutting().resolution() != null;
  }

  /** The resolution that all grids so far have, if there is one. */
  private @Nullable Double commonSize() {
    Set<Double> sizes =
        received.stream()
            .flatMap(r -> Stream.of(r.grid().pixelWidth(), r.grid().pixelHeight()))
            .collect(Collectors.toSet());
    return sizes.size() == 1 ? sizes.iterator().next() : null;
  }

  private void requireSameAs(SceneLayout served) {
    // Once there are scenes, they have shown which resolution the bands give.
    boolean sameSize =
        !received.isEmpty()
            || (Objects.equals(served.resolution(), now.resolution())
                && (now.resolution() != null || served.measured().equals(now.measured())));
    if (served.blockSize() != now.blockSize() || !sameSize) {
      throw Failure.badInput(
          ("the service runs monitor %s with blockSize: %d and %s, and these settings have"
                  + " blockSize: %d and %s. Use the service's settings, or restart it with these.")
              .formatted(
                  now.monitor(),
                  served.blockSize(),
                  served.resolutionText(),
                  now.blockSize(),
                  now.resolutionText()));
    }
  }

  /**
   * The grids that a sender must put scenes on. A scene's coarsest band suggests its grid, so once
   * the bands have changed, by the settings or by a new release, it could land beside its history.
   * There are none while the bands are those of every earlier scene.
   */
  public List<Grid> keptGrids() {
    boolean sameBands =
        received.stream().allMatch(earlier -> earlier.cutting().bands().equals(now.bands()));
    return sameBands ? List.of() : received.stream().map(ReceivedGrid::grid).distinct().toList();
  }

  /** A warning if a detector needs a band that no scene in the log has. */
  @Nullable String lacking() {
    Set<String> given =
        received.stream().flatMap(r -> r.given().stream()).collect(Collectors.toSet());
    List<String> lacking = settings.monitor().lacking(given);
    if (given.isEmpty() || lacking.isEmpty()) {
      return null;
    }
    return ("The scenes that monitor %s has had were sent without %s, so a detector that needs it"
            + " finds no history in the log. Send those scenes again with these settings.")
        .formatted(now.monitor(), String.join(", ", lacking));
  }
}
