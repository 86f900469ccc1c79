package io.landpulse.app.stream.grid;

import com.fasterxml.jackson.databind.JsonNode;
import io.landpulse.app.cli.settings.MonitorSettings;
import io.landpulse.app.cli.settings.Settings;
import io.landpulse.app.stream.kafka.Cluster;
import io.landpulse.app.stream.kafka.Notes;
import io.landpulse.model.engine.Monitor;
import io.landpulse.model.failure.Failure;
import io.landpulse.schemas.Grid;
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
 * Holds a monitor's settings against the scenes that it has had. State is kept by block, so on
 * another grid the same ground would get a second model with no history.
 */
public final class GridHistory {
  private static final Logger LOG = LoggerFactory.getLogger(GridHistory.class);
  private static final String SERVING = "serving/";
  private static final String AFRESH =
      ", or give the monitor a new name and send its scenes again.";

  private final MonitorSettings settings;
  private final Cutting now;
  private final List<Received> received;

  GridHistory(MonitorSettings settings, List<Received> all) {
    this.settings = settings;
    now = Cutting.of(settings);
    received = all.stream().filter(r -> r.cutting().monitor().equals(now.monitor())).toList();
  }

  /** Refuses settings that the service cannot honour, and tells senders of those that it can. */
  public static void serve(Cluster cluster, Settings settings) {
    List<Received> all = Received.readAll(cluster);
    Map<String, JsonNode> serving = new LinkedHashMap<>();
    for (Monitor monitor : settings.monitors()) {
      GridHistory history = new GridHistory(settings.select(monitor.name()), all);
      history.requireSameGrid();
      Stream.ofNullable(history.lacking()).forEach(LOG::warn);
      serving.put(SERVING + monitor.name(), history.now.note());
    }
    Notes.write(cluster, serving);
  }

  /** Refuses a sender's settings that disagree with earlier scenes, or with the service's. */
  public static GridHistory forSender(Cluster cluster, MonitorSettings settings) {
    GridHistory history = new GridHistory(settings, Received.readAll(cluster));
    history.requireSameGrid();
    Cutting served =
        Notes.read(cluster, SERVING, Cutting::read).get(SERVING + history.now.monitor());
    if (served != null) {
      history.requireSameAs(served);
    }
    return history;
  }

  void requireSameGrid() {
    for (Received earlier : received) {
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
                        : "Set resolution: " + Cutting.plain(keeping) + " to keep the grid",
                    AFRESH));
      }
    }
  }

  private boolean shifts(Received earlier) {
    if (now.resolution() != null) {
      return !settings.scenes().allows(earlier.grid());
    }
    // Only a sender sees the files. Where no resolution could pin the grid, the check is its.
    return earlier.cutting().resolution() != null
        || (!earlier.cutting().measured().equals(now.measured()) && commonSize() != null);
  }

  /** The resolution that all grids so far have, if there is one. */
  private @Nullable Double commonSize() {
    Set<Double> sizes =
        received.stream()
            .flatMap(r -> Stream.of(r.grid().pixelWidth(), r.grid().pixelHeight()))
            .collect(Collectors.toSet());
    return sizes.size() == 1 ? sizes.iterator().next() : null;
  }

  private void requireSameAs(Cutting served) {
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

  /** Refuses the grid of a scene if a change of bands may have moved it off the earlier ones. */
  public void requireKnown(Grid grid) {
    if (received.stream().anyMatch(earlier -> earlier.grid().equals(grid))) {
      return;
    }
    for (Received earlier : received) {
      if (earlier.grid().crs().equals(grid.crs())
          && !earlier.cutting().bands().equals(now.bands())) {
        throw Failure.badInput(
            ("monitor %s has had scenes on the grid %s, and with other bands a scene now falls on"
                    + " %s.\nBring the files to that grid with gdalwarp, or go back to %s%s")
                .formatted(
                    now.monitor(),
                    earlier.grid(),
                    grid,
                    String.join(", ", earlier.cutting().bands()),
                    AFRESH));
      }
    }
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
