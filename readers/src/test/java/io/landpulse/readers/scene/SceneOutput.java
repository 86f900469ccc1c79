package io.landpulse.readers.scene;

import static org.assertj.core.api.Assertions.assertThat;

import io.landpulse.readers.raster.RemoteAccess;
import io.landpulse.readers.settings.ReaderSettings;
import io.landpulse.schemas.Block;
import io.landpulse.schemas.GridPixel;
import io.landpulse.spatial.geo.Area;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** What a reader made of one scene. */
public record SceneOutput(List<Block> blocks, SceneSummary summary) {
  public static final LocalDate DATE = LocalDate.of(2022, 6, 1);

  public static Scene.Asset asset(Path file) {
    return new Scene.Asset(file.toUri(), 0, null, null, List.of());
  }

  public static Scene scene(Map<String, Path> files) {
    Map<String, Scene.Asset> bands = new TreeMap<>();
    files.forEach((band, file) -> bands.put(band, asset(file)));
    return new Scene("S", DATE, 0, bands, null, null, false);
  }

  public static SceneOutput read(ReaderSettings settings, Scene scene) throws IOException {
    return read(settings, null, scene);
  }

  public static SceneOutput read(ReaderSettings settings, Area area, Scene scene)
      throws IOException {
    List<Block> blocks = new ArrayList<>();
    try (SceneReader reader = new SceneReader(settings, area, RemoteAccess.DEFAULT)) {
      return new SceneOutput(blocks, reader.read(scene, blocks::add));
    }
  }

  /** A band's value in every covered pixel, row by row. */
  public Map<GridPixel, Float> pixels(String band) {
    Map<GridPixel, Float> values =
        new TreeMap<>(Comparator.comparingInt(GridPixel::row).thenComparingInt(GridPixel::column));
    for (Block block : blocks) {
      float[] plane = block.bands().isEmpty() ? null : block.bands().get(band).values();
      block.covered().stream()
          .forEach(i -> values.put(block.key().pixel(i), plane == null ? Float.NaN : plane[i]));
    }
    assertThat(values).as("no pixel comes twice").hasSize((int) summary.pixels());
    return values;
  }

  public List<Float> values(String band) {
    return List.copyOf(pixels(band).values());
  }
}
