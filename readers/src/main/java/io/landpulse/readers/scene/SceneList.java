package io.landpulse.readers.scene;

import io.landpulse.model.failure.Failure;
import io.landpulse.readers.fetch.Locations;
import io.landpulse.readers.raster.Access;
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
  private record Pass(LocalDate time, String label) {}

  private record Use(Pass pass, URI file, int index, long revision) {}

  private SceneList() {}

  /** Paths start at {@code folder}. A scene that cannot be put together goes to {@code broken}. */
  public static List<Scene> scenes(
      SceneRows list, Path folder, Naming naming, Access access, Consumer<String> broken) {
    Set<String> bands = new HashSet<>();
    Map<Pass, List<Entry>> passes = passes(list, folder, naming, bands);
    if (!list.rows().isEmpty()) {
      naming.check(list.name(), bands);
    }
    boolean masked = naming.maskAmong(bands) != null;
    List<Scene> scenes = new ArrayList<>();
    passes.forEach(
        (pass, entries) -> {
          for (List<Entry> tile : Tiling.split(entries, naming, access)) {
            Map<String, Scene.Asset> assets = new TreeMap<>();
            tile.forEach(entry -> assets.put(entry.band(), entry.asset()));
            long revision = tile.stream().mapToLong(Entry::revision).max().orElseThrow();
            String name =
                "the scene of %s (%s, line %d)"
                    .formatted(pass.time(), list.name(), tile.get(0).line());
            try {
              scenes.add(naming.scene(name, pass.time(), revision, assets, masked));
            } catch (IOException e) {
              broken.accept(name + ": " + e.getMessage());
            }
          }
        });
    return scenes;
  }

  private static Map<Pass, List<Entry>> passes(
      SceneRows list, Path folder, Naming naming, Set<String> bands) {
    Map<Pass, List<Entry>> passes = new LinkedHashMap<>();
    Map<Use, Entry> uses = new HashMap<>();
    for (SceneRows.Row row : list.rows()) {
      String band = naming.ours(row.band());
      bands.add(band);
      Pass pass = new Pass(row.time(), row.scene());
      if (!naming.isUsed(band)) {
        continue;
      }
      URI file;
      try {
        file = Locations.resolve(folder, row.file());
      } catch (IllegalArgumentException e) {
        throw refuse(
            list, row, "'" + row.file().replaceAll("\\p{Cc}", "?") + "' " + e.getMessage());
      }
      Scene.Asset asset =
          new Scene.Asset(file, row.layer() - 1, row.scale(), row.offset(), List.of());
      Entry entry = new Entry(band, asset, row.revision(), row.line());
      Entry earlier = uses.putIfAbsent(new Use(pass, file, asset.index(), row.revision()), entry);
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

  private static Failure refuse(SceneRows list, SceneRows.Row row, String problem) {
    return Failure.badInput(list.name() + ", line " + row.line() + ": " + problem);
  }
}
