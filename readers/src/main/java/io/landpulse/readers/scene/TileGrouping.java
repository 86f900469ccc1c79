package io.landpulse.readers.scene;

import io.landpulse.readers.raster.Raster;
import io.landpulse.readers.raster.Rasters;
import io.landpulse.readers.raster.RemoteAccess;
import io.landpulse.readers.scene.SceneList.Entry;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * Sorts the files of one date into scenes, where a band comes more than once. Files belong together
 * if they cover the same ground and have the same revision. If several such files have one band,
 * they go to separate scenes in the order of the list.
 */
final class TileGrouping {
  /** A row and its file's header, which is null if the file cannot be opened. */
  private record PlacedFile(Entry entry, Raster.@Nullable Info file) {}

  private TileGrouping() {}

  static List<List<Entry>> split(List<Entry> entries, BandNames bandNames, RemoteAccess access) {
    if (entries.stream().map(Entry::band).distinct().count() == entries.size()) {
      return List.of(entries);
    }
    List<PlacedFile> all = entries.stream().map(entry -> place(entry, access)).toList();
    List<List<PlacedFile>> tiles = new ArrayList<>();
    // Files that cannot be opened come last, and each joins a scene that lacks its band.
    for (PlacedFile placed :
        all.stream().sorted(Comparator.comparing(p -> p.file == null)).toList()) {
      List<PlacedFile> home = tiles.stream().filter(t -> joins(placed, t)).findFirst().orElse(null);
      if (home == null) {
        home = new ArrayList<>();
        tiles.add(home);
      }
      home.add(placed);
    }
    List<PlacedFile> newestFirst =
        all.stream().sorted(Comparator.comparingLong(p -> -p.entry.revision())).toList();
    List<List<Entry>> scenes = new ArrayList<>();
    for (List<PlacedFile> tile : tiles) {
      boolean hasData = tile.stream().anyMatch(p -> bandNames.isData(p.entry.band()));
      // A group with only a mask is a scene if the mask was reprocessed alone, and then borrows the
      // earlier bands. A mosaic of masks is no scene.
      if (hasData || newestFirst.stream().anyMatch(p -> isEarlierRevision(p, tile.get(0)))) {
        for (PlacedFile other : newestFirst) {
          if (lacks(tile, other) && standsIn(other, tile.get(0))) {
            tile.add(other);
          }
        }
        scenes.add(tile.stream().map(PlacedFile::entry).toList());
      }
    }
    return scenes;
  }

  private static PlacedFile place(Entry entry, RemoteAccess access) {
    try (Raster raster = Rasters.open(entry.asset().location(), access)) {
      return new PlacedFile(entry, raster.info());
    } catch (IOException e) {
      // The cause is reported later, when the file's scene is read.
      return new PlacedFile(entry, null);
    }
  }

  private static boolean joins(PlacedFile placed, List<PlacedFile> tile) {
    PlacedFile first = tile.get(0);
    return lacks(tile, placed)
        && placed.entry.revision() == first.entry.revision()
        && (placed.file == null || (covers(placed, first) && covers(first, placed)));
  }

  private static boolean lacks(List<PlacedFile> tile, PlacedFile placed) {
    return tile.stream().noneMatch(other -> other.entry.band().equals(placed.entry.band()));
  }

  /** Whether a file stands in for one that a scene lacks: as an earlier revision, or a mosaic. */
  private static boolean standsIn(PlacedFile lender, PlacedFile to) {
    return isEarlierRevision(lender, to)
        || (covers(lender, to)
            && !covers(to, lender)
            && lender.entry.revision() <= to.entry.revision());
  }

  private static boolean isEarlierRevision(PlacedFile one, PlacedFile other) {
    return one.entry.revision() < other.entry.revision()
        && covers(one, other)
        && covers(other, one);
  }

  /** Whether one file covers another, give or take a pixel of the coarser. */
  private static boolean covers(PlacedFile outer, PlacedFile inner) {
    Raster.Info a = outer.file;
    Raster.Info b = inner.file;
    if (a == null || b == null || !Objects.equals(a.crs(), b.crs())) {
      return false;
    }
    double slack = a.pixelWidth() == b.pixelWidth() ? 0.5 : 1;
    return DoubleStream.of(
            a.left() - b.left(),
            b.top() - a.top(),
            b.left() + b.width() * b.pixelWidth() - (a.left() + a.width() * a.pixelWidth()),
            a.top() - a.height() * a.pixelHeight() - (b.top() - b.height() * b.pixelHeight()))
        .allMatch(beyond -> beyond <= slack * Math.max(a.pixelWidth(), b.pixelWidth()));
  }
}
