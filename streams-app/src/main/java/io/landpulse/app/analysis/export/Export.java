package io.landpulse.app.analysis.export;

import static io.landpulse.readers.progress.Counts.count;

import io.landpulse.app.stream.store.ScratchStore;
import io.landpulse.app.web.format.ResultTable;
import io.landpulse.model.engine.CellKey;
import io.landpulse.model.engine.CellResult;
import io.landpulse.model.engine.Monitor;
import io.landpulse.model.engine.NamedDetector;
import io.landpulse.model.engine.PixelReport;
import io.landpulse.schemas.Alert;
import io.landpulse.schemas.Grid;
import io.landpulse.schemas.GridPixel;
import io.landpulse.schemas.Patch;
import io.landpulse.schemas.Summary;
import io.landpulse.spatial.patch.PatchSettings;
import io.landpulse.spatial.patch.Patches;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Gathers one monitor's results in any order, and writes them as maps, tables and pictures. What
 * grows with the area is kept in a scratch store. One thread uses an export.
 */
public final class Export implements AutoCloseable {
  private static final String QUICK_LOOK = "quicklook.png";

  /** The files that were written, a line about each detector, and what deserves a warning. */
  public record Outcome(List<Path> files, List<String> summary, List<String> warnings) {
    public void tell(PrintWriter err) {
      summary.forEach(err::println);
      warnings.forEach(warning -> err.println("warning: " + warning));
    }
  }

  private final String monitor;
  private final List<NamedDetector> detectors;
  private final ScratchStore store = new ScratchStore();
  private final TiledRasters tiles = new TiledRasters(store);
  private final LatestRevisions latest = new LatestRevisions(store);
  // By detector, then by the grid's name.
  private final Map<String, Map<String, DetectorRasters>> layers = new HashMap<>();
  private final List<String> summary = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private final Map<String, Summary> summaries = new HashMap<>();
  private int layerCount;
  private long outsideGfw;

  /** For all of a monitor's detectors. */
  public Export(Monitor monitor) {
    this(monitor.name(), monitor.detectors());
  }

  /** Results of other monitors and detectors are ignored. */
  Export(String monitor, List<NamedDetector> detectors) {
    this.monitor = monitor;
    this.detectors = detectors;
    detectors.forEach(detector -> layers.put(detector.name(), new TreeMap<>()));
  }

  /** Refuses a folder that cannot be made or written, before any work. Changes nothing. */
  public static void check(Path folder) {
    ExportFolder.check(folder);
  }

  /** Takes what a replay found in a cell. */
  public void add(CellKey cell, CellResult result) {
    addReports(cell, result.reports());
    Map<String, Alert> last = new HashMap<>();
    result.alerts().forEach(alert -> last.put(alert.id(), alert));
    last.values().forEach(this::addAlert);
  }

  /** Takes a cell's reports. Those of a table's pixel have no place on a map. */
  void addReports(CellKey cell, List<PixelReport> reports) {
    if (!cell.isBlock()) {
      return;
    }
    Grid grid = cell.block().grid();
    String name = grid.name();
    for (PixelReport report : reports) {
      if (wants(report.monitor(), report.detector())) {
        layersOf(report.detector())
            .computeIfAbsent(
                name,
                unused ->
                    new DetectorRasters(grid, bandsOf(report.detector()), tiles, layerCount++))
            .add(pixelOf(grid, report), report);
      }
    }
  }

  /** Takes any record of an alert. */
  void addAlert(Alert alert) {
    addAlert(alert, true);
  }

  /** A record that is not shown still outdates the earlier ones, which may lie elsewhere. */
  void addAlert(Alert alert, boolean shown) {
    if (wants(alert.monitor(), alert.detector())) {
      latest.put(alert, shown && alert.status() != Alert.Status.RETRACTED);
    }
  }

  /** Takes any record of a patch. One that is not shown still outdates the earlier ones. */
  void addPatch(Patch patch, boolean shown) {
    if (wants(patch.monitor(), patch.detector())) {
      latest.put(patch, shown && patch.status().stands());
    }
  }

  /** Takes the newest record of a regional summary, or null for one that is no more. */
  void addSummary(String id, @Nullable Summary latestRecord) {
    if (latestRecord == null) {
      summaries.remove(id);
    } else if (wants(latestRecord.monitor(), latestRecord.detector())) {
      summaries.put(id, latestRecord);
    }
  }

  /** Joins the alerts into patches, where no service has done so. */
  public void findPatches(PatchSettings settings) {
    // The patches can share the store: their keys start with upper-case letters, and ours do not.
    Patches patches = new Patches(store, unused -> settings);
    detectors.forEach(detector -> latest.alerts(detector.name(), patches::accept));
    patches.settle(() -> true, patch -> addPatch(patch, true));
  }

  /** Writes everything, once. */
  public Outcome write(Path path) {
    try (ExportFolder folder = new ExportFolder(path)) {
      DrawingSupport drawing = layerCount == 0 ? DrawingSupport.ALL : DrawingSupport.available();
      if (drawing.warning != null) {
        warnings.add(drawing.warning);
      }
      if (drawing == DrawingSupport.NOTHING) {
        layers.values().forEach(Map::clear);
      }
      boolean pictures = drawing == DrawingSupport.ALL;
      detectors.forEach(detector -> write(detector, folder, pictures));
      if (outsideGfw > 0) {
        warnings.add(
            "the gfw maps can only hold dates from 2014-12-31 to 2042-05-17, and give the nearest of these for "
                + count(outsideGfw, "alert"));
      }
      List<Path> files = folder.publish();
      warnOfOldMaps(folder, path);
      summary.add("Wrote " + count(files.size(), "file") + " to " + path);
      return new Outcome(files, List.copyOf(summary), List.copyOf(warnings));
    }
  }

  @Override
  public void close() {
    store.close();
  }

  static GridPixel pixelOf(Grid grid, PixelReport report) {
    return grid.pixelAt(Objects.requireNonNull(report.x()), Objects.requireNonNull(report.y()));
  }

  private void write(NamedDetector detector, ExportFolder folder, boolean pictures) {
    String name = detector.name();
    // The maps need this same pass over the alerts.
    long alerts =
        new FeatureFiles<>(ResultTable.ALERTS)
            .write(
                folder, name + "_alerts", sink -> latest.alerts(name, sink.andThen(this::paint)));
    long patches =
        new FeatureFiles<>(ResultTable.PATCHES)
            .write(folder, name + "_patches", sink -> latest.patches(name, null, sink));
    List<Summary> rows =
        summaries.values().stream()
            .filter(row -> row.detector().equals(name))
            .sorted(Comparator.comparing(Summary::region).thenComparing(Summary::start))
            .toList();
    if (!rows.isEmpty()) {
      folder.write(
          name + "_regions.csv", file -> Files.writeString(file, ResultTable.REGIONS.csv(rows)));
    }
    List<String> sizes = new ArrayList<>();
    for (DetectorRasters layer : layersOf(name).values()) {
      List<PixelBox> boxes = layer.sheets();
      for (int i = 0; i < boxes.size(); i++) {
        MapSheet sheet = new MapSheet(layer, boxes.get(i));
        String part = boxes.size() == 1 ? "" : "part" + (i + 1) + "_";
        String stem = name + "_" + layer.grid.name() + "_" + part;
        for (MapVariable theme : MapVariable.values()) {
          folder.write(stem + theme.label + ".tif", file -> GeoTiffMaps.write(file, sheet, theme));
        }
        if (pictures) {
          folder.write(stem + QUICK_LOOK, file -> draw(file, sheet, detector));
        }
        sizes.add(count(sheet.width()) + " x " + count(sheet.height()) + " pixels");
      }
    }
    summary.add(
        "Exported %s: %s, %s, %s"
            .formatted(
                name,
                count(alerts, "standing alert"),
                count(patches) + (patches == 1 ? " patch" : " patches"),
                switch (sizes.size()) {
                  case 0 -> layerCount == 0 ? "no pixels of scenes to map" : "no maps";
                  case 1 -> "maps of " + sizes.get(0);
                  default -> "maps of " + sizes.size() + " areas";
                }));
  }

  private void paint(Alert alert) {
    GridPixel pixel = alert.onGrid();
    DetectorRasters layer =
        pixel == null ? null : layersOf(alert.detector()).get(pixel.grid().name());
    if (pixel != null && layer != null) {
      layer.add(pixel, alert);
      outsideGfw += MapVariable.gfwHolds(alert.firstSeen()) ? 0 : 1;
    }
  }

  private void draw(Path file, MapSheet sheet, NamedDetector detector) throws IOException {
    String method = detector.name().equals(detector.method()) ? "" : " (" + detector.method() + ")";
    String title = "Alerts of " + monitor + ", detector " + detector.name() + method;
    Consumer<Consumer<Patch>> patches = sink -> latest.patches(detector.name(), sheet.grid(), sink);
    Files.write(file, QuickLook.png(sheet, title, patches));
  }

  /** An earlier export of another area can leave maps that would pass for this one's. */
  private void warnOfOldMaps(ExportFolder folder, Path path) {
    String kinds =
        Stream.of(MapVariable.values())
            .map(theme -> theme.label + ".tif")
            .collect(Collectors.joining("|", "", "|" + QUICK_LOOK));
    String names = layers.keySet().stream().map(Pattern::quote).collect(Collectors.joining("|"));
    Pattern ours = Pattern.compile("(" + names + ")_(e\\d+|p)_.*_(" + kinds + ")");
    List<String> old = folder.others().stream().filter(ours.asMatchPredicate()).toList();
    if (!old.isEmpty()) {
      warnings.add(
          "%s also holds %s from an earlier export, such as %s"
              .formatted(path, count(old.size(), "map"), old.get(0)));
    }
  }

  private List<String> bandsOf(String detector) {
    return detectors.stream()
        .filter(d -> d.name().equals(detector))
        .findFirst()
        .orElseThrow()
        .bands();
  }

  private boolean wants(String monitorName, String detector) {
    return monitor.equals(monitorName) && layers.containsKey(detector);
  }

  private Map<String, DetectorRasters> layersOf(String detector) {
    return Objects.requireNonNull(layers.get(detector));
  }
}
