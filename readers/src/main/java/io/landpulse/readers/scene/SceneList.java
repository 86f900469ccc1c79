package io.landpulse.readers.scene;

import io.landpulse.model.failure.Failure;
import io.landpulse.readers.fetch.FileLocations;
import io.landpulse.readers.raster.RemoteAccess;
import io.landpulse.readers.table.SceneRows;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;

/** Turns the rows of a table {@code time,band,file} into scenes. */
public final class SceneList {
  /** One row, under our name for its band. */
  record Entry(String band, Scene.Asset asset, long revision, long line) {}

  /** A date, and the list's own name for a scene or tile of it. */
  private record Acquisition(LocalDate time, String label) {}

  private record FileUse(Acquisition pass, URI file, int index, long revision) {}

  private SceneList() {}

  /**
   * Groups a list's rows into scenes. Relative paths start at {@code folder}. A scene that cannot
   * be put together is reported to {@code broken}.
   */
  public static List<Scene> scenes(
      SceneRows list,
      Path folder,
      BandNames bandNames,
      RemoteAccess access,
      Consumer<String> broken) {
    Set<String> bands = new HashSet<>();
    Map<Acquisition, List<Entry>> passes = passes(list, folder, bandNames, bands);
    if (!list.rows().isEmpty()) {
      bandNames.check(list.name(), bands);
    }
    boolean masked = bandNames.maskAmong(bands) != null;
    List<Scene> scenes = new ArrayList<>();
    passes.forEach(
        (pass, entries) -> {
          for (List<Entry> tile : TileGrouping.split(entries, bandNames, access)) {
            Map<String, Scene.Asset> assets = new TreeMap<>();
            tile.forEach(entry -> assets.put(entry.band(), entry.asset()));
            long revision = tile.stream().mapToLong(Entry::revision).max().orElseThrow();
            String name =
                "the scene of %s (%s, line %d)"
                    .formatted(pass.time(), list.name(), tile.get(0).line());
            try {
              scenes.add(bandNames.scene(name, pass.time(), revision, assets, masked));
            } catch (IOException e) {
              broken.accept(name + ": " + e.getMessage());
            }
          }
        });
    return scenes;
  }

  private static Map<Acquisition, List<Entry>> passes(
      SceneRows list, Path folder, BandNames bandNames, Set<String> bands) {
    Map<Acquisition, List<Entry>> passes = new LinkedHashMap<>();
    Map<FileUse, Entry> uses = new HashMap<>();
    for (SceneRows.BandRow row : list.rows()) {
      String band = bandNames.ourName(row.band());
      bands.add(band);
      Acquisition pass = new Acquisition(row.time(), row.scene());
      if (!bandNames.isUsed(band)) {
        continue;
      }
      URI file;
      try {
        file = FileLocations.resolve(folder, row.file());
      } catch (IllegalArgumentException e) {
        throw refuse(
            list, row, "'" + row.file().replaceAll("\\p{Cc}", "?") + "' " + e.getMessage());
      }
      Scene.Asset asset =
          new Scene.Asset(file, row.layer() - 1, row.scale(), row.offset(), List.of());
      Entry entry = new Entry(band, asset, row.revision(), row.line());
      Entry earlier =
          uses.putIfAbsent(new FileUse(pass, file, asset.index(), row.revision()), entry);
      if (earlier == null) {
        passes.computeIfAbsent(pass, key -> new ArrayList<>()).add(entry);
      } else if (!earlier.band().equals(band)) {
        throw refuse(
            list,
            row,
            ("%s has the same file as %s on line %d; for a file of several bands, add a column"
                    + " 'layer' with each band's number, from 1")
                .formatted(band, earlier.band(), earlier.line()));
      }
    }
    return passes;
  }

  private static Failure refuse(SceneRows list, SceneRows.BandRow row, String problem) {
    return Failure.badInput(list.name() + ", line " + row.line() + ": " + problem);
  }
}
