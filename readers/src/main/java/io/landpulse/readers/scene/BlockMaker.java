package io.landpulse.readers.scene;

import io.landpulse.model.engine.MemoryStore;
import io.landpulse.model.engine.Monitor;
import io.landpulse.model.engine.Replay;
import io.landpulse.model.series.Bands;
import io.landpulse.readers.scene.BandPlanes.ValueCounts;
import io.landpulse.schemas.Block;
import io.landpulse.schemas.Grid;
import io.landpulse.schemas.InvalidEventException;
import io.landpulse.schemas.Observation;
import io.landpulse.schemas.Plane;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Makes the blocks of one scene, and keeps account of them. */
final class BlockMaker {
  // A reflectance this low is taken for fill. Some providers store no data as -10000, which scales
  // to -1 and so passes the default valid range.
  private static final double FILL = -0.9;

  private final Monitor monitor;
  private final Scene scene;
  private final Grid grid;
  private final List<SceneBand> bands;
  private final Map<String, ValueCounts> counts = new TreeMap<>();
  private final Map<String, String> warnings = new LinkedHashMap<>();
  private long blocks;
  private long pixels;
  private long excluded;
  private long clear;
  private long observed;

  /**
   * Starts on a scene. If {@code wrongOffset} is given, it is the evidence that the scene's offset
   * was already removed, and the scene is read without it.
   */
  BlockMaker(Monitor monitor, Scene scene, OpenScene open, @Nullable String wrongOffset) {
    this.monitor = monitor;
    this.scene = scene;
    grid = open.grid;
    bands =
        wrongOffset == null
            ? open.bands
            : open.bands.stream().map(SceneBand::withoutOffset).toList();
    if (wrongOffset != null) {
      warn(
          "offset",
          wrongOffset
              + ", so it was already removed, and the scene is read without it. To decide for all"
              + " scenes, set input.offset.");
    }
  }

  List<Block> cut(PixelWindow window, List<BlockFootprint> footprints) throws IOException {
    List<BlockFootprint> withClearPixels =
        footprints.stream().filter(block -> !block.clear().isEmpty()).toList();
    PixelWindow needed = FootprintFinder.aroundClear(withClearPixels, window);
    List<BandPlanes> cuts =
        needed == null
            ? List.of()
            : ParallelReads.map(bands, band -> new BandPlanes(band, needed, withClearPixels));
    cuts.forEach(cut -> countsOf(cut.band).add(cut.counts));
    List<Block> made = new ArrayList<>();
    int place = 0;
    for (BlockFootprint block : footprints) {
      Map<String, Plane> planes = new TreeMap<>();
      BitSet filled = new BitSet();
      if (!block.clear().isEmpty()) {
        for (BandPlanes cut : cuts) {
          planes.put(cut.band.name(), cut.planes.get(place));
          filled.or(cut.filled.get(place));
        }
        place++;
      }
      blocks++;
      pixels += block.covered().cardinality();
      excluded += block.excluded().cardinality();
      clear += block.clear().cardinality();
      observed += filled.cardinality();
      made.add(
          new Block(
              monitor.name(),
              block.key(),
              scene.time(),
              scene.revision(),
              // With no bands, a block still tells that its pixels were looked at.
              filled.isEmpty() ? Map.of() : planes,
              block.covered(),
              block.excluded()));
    }
    return made;
  }

  SceneSummary summary() {
    List<String> lacking = monitor.lacking(scene.bands().keySet());
    if (!lacking.isEmpty()) {
      warn(
          "lacking band",
          "it cannot give " + String.join(", ", lacking) + ", which a detector needs");
    }
    for (SceneBand band : bands) {
      ValueCounts seen = countsOf(band);
      if (OffsetCheck.areMany(seen)) {
        warn(
            "negative values",
            OffsetCheck.evidence(band, seen)
                + ", and count as missing. If the numbers have no such offset, set input.offset: 0.");
      }
      if (seen.least <= FILL
          && seen.least >= -1
          && Bands.KNOWN.contains(band.name())
          && !Bands.isIndex(band.name())) {
        warn(
            "fill value",
            String.format(
                Locale.ROOT,
                "%s has values of %.2f, which no reflectance can be. If they stand for no data, name the stored number in input.nodata, or they will hide real change.",
                band.name(),
                seen.least));
      }
      checkRange(band, seen.greatest);
      checkRange(band, seen.least);
    }
    return new SceneSummary(
        grid, blocks, pixels, excluded, pixels - excluded - clear, clear - observed, warnings);
  }

  /**
   * Tries a value on the engine, so that a sender learns of a wrong scale without reading the
   * service's log.
   */
  private void checkRange(SceneBand band, double value) {
    if (Double.isFinite(value)) {
      Observation trial =
          Observation.of(monitor.name(), "trial", scene.time(), Map.of(band.name(), value));
      String warning;
      try {
        warning = new Replay(List.of(monitor), new MemoryStore()).add(trial).rangeWarning();
      } catch (InvalidEventException e) {
        warning = e.getMessage();
      }
      if (warning != null) {
        warn("valid range", warning);
      }
    }
  }

  private ValueCounts countsOf(SceneBand band) {
    return counts.computeIfAbsent(band.name(), name -> new ValueCounts());
  }

  private void warn(String topic, String text) {
    warnings.putIfAbsent(topic, scene.name() + ": " + text);
  }
}
