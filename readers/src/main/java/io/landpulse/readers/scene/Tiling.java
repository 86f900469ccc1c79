package io.landpulse.readers.scene;

import io.landpulse.readers.raster.Access;
import io.landpulse.readers.raster.Raster;
import io.landpulse.readers.raster.Rasters;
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
 * if they cover the same ground and have the same revision; twins of those pair up in order.
 */
final class Tiling {
  /** A row and its file's header, which is null if the file cannot be opened. */
  private record Placed(Entry entry, Raster.@Nullable Info file) {}

  private Tiling() {}

  static List<List<Entry>> split(List<Entry> entries, Naming naming, Access access) {
    if (entries.stream().map(Entry::band).distinct().count() == entries.size()) {
      return List.of(entries);
    }
    List<Placed> all = entries.stream().map(entry -> place(entry, access)).toList();
    List<List<Placed>> tiles = new ArrayList<>();
    // Those that cannot be opened come last, and fill the gaps that they have left.
    for (Placed placed : all.stream().sorted(Comparator.comparing(p -> p.file == null)).toList()) {
      List<Placed> home = tiles.stream().filter(t -> joins(placed, t)).findFirst().orElse(null);
      if (home == null) {
        home = new ArrayList<>();
        tiles.add(home);
      }
      home.add(placed);
    }
    List<Placed> newestFirst =
        all.stream().sorted(Comparator.comparingLong(p -> -p.entry.revision())).toList();
    List<List<Entry>> scenes = new ArrayList<>();
    for (List<Placed> tile : tiles) {
      boolean hasData = tile.stream().anyMatch(p -> naming.isData(p.entry.band()));
      // A mask that was reprocessed alone takes its bands along; a mosaic of masks is no scene.
      if (hasData || newestFirst.stream().anyMatch(p -> isEarlierTwin(p, tile.get(0)))) {
        for (Placed other : newestFirst) {
          if (lacks(tile, other) && lends(other, tile.get(0))) {
            tile.add(other);
          }
        }
        scenes.add(tile.stream().map(Placed::entry).toList());
      }
    }
    return scenes;
  }

  private static Placed place(Entry entry, Access access) {
    try (Raster raster = Rasters.open(entry.asset().location(), access)) {
      return new Placed(entry, raster.info());
    } catch (IOException e) {
      // Reading its scene will give the cause.
      return new Placed(entry, null);
    }
  }

  private static boolean joins(Placed placed, List<Placed> tile) {
    Placed first = tile.get(0);
    return lacks(tile, placed)
        && placed.entry.revision() == first.entry.revision()
        && (placed.file == null || (holds(placed, first) && holds(first, placed)));
  }

  private static boolean lacks(List<Placed> tile, Placed placed) {
    return tile.stream().noneMatch(other -> other.entry.band().equals(placed.entry.band()));
  }

  /** Whether a file stands in for one that a scene lacks: as an earlier revision, or a mosaic. */
  private static boolean lends(Placed lender, Placed to) {
    return isEarlierTwin(lender, to)
        || (holds(lender, to)
            && !holds(to, lender)
            && lender.entry.revision() <= to.entry.revision());
  }

  private static boolean isEarlierTwin(Placed one, Placed other) {
    return one.entry.revision() < other.entry.revision() && holds(one, other) && holds(other, one);
  }

  /** Whether one file covers another, give or take a pixel of the coarser. */
  private static boolean holds(Placed outer, Placed inner) {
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
