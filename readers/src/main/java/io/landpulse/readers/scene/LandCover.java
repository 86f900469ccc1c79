package io.landpulse.readers.scene;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.landpulse.model.failure.Failure;
import io.landpulse.readers.fetch.FileLocations;
import io.landpulse.readers.raster.Raster;
import io.landpulse.readers.raster.Rasters;
import io.landpulse.readers.raster.RemoteAccess;
import io.landpulse.readers.settings.SceneSettings;
import io.landpulse.schemas.BlockKey;
import io.landpulse.schemas.Grid;
import io.landpulse.spatial.geo.Crs;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A raster of land-cover classes, in any CRS and resolution. A pixel is kept if at least half of
 * the points sampled in it have a kept class. A fault in this raster would spoil every scene, so it
 * ends the command.
 */
final class LandCover implements AutoCloseable {
  /** Points are projected at the corners of squares of so many pixels, and interpolated within. */
  private static final int SQUARE = 16;

  private static final int MOST_SAMPLES_A_SIDE = 4;
  private static final int MOST_VALUES = 1 << 20;

  /**
   * Every date asks for the same blocks, so the answers for this many pixels are remembered, in 32
   * MB.
   */
  private static final long REMEMBERED_PIXELS = 1 << 28;

  /** A small block counts as this many pixels, to allow for its key and its entry. */
  private static final int LEAST_WEIGHT = 4096;

  private final Raster raster;
  private final Raster.Info file;
  private final Crs crs;
  private final float[] keep;
  private final Cache<BlockKey, BitSet> leftOutByBlock =
      Caffeine.newBuilder()
          .maximumWeight(REMEMBERED_PIXELS)
          .weigher((BlockKey block, BitSet pixels) -> Math.max(block.pixels(), LEAST_WEIGHT))
          .executor(Runnable::run)
          .build();

  LandCover(SceneSettings.LandCoverSettings settings, RemoteAccess access) {
    try {
      raster = Rasters.open(settings.file(), access);
      file = raster.info();
      Crs found = file.crs() == null ? null : Crs.find(file.crs());
      if (found == null) {
        raster.close();
        throw new IOException(
            FileLocations.fileName(settings.file()) + " names no CRS that landpulse knows");
      }
      crs = found;
    } catch (IOException e) {
      throw failure(e);
    }
    keep = new float[settings.keep().size()];
    for (int i = 0; i < keep.length; i++) {
      keep[i] = settings.keep().get(i).floatValue();
    }
  }

  /** The pixels of a block that are not kept, in a new set. Those off the raster are among them. */
  BitSet leftOut(BlockKey block) {
    return (BitSet) leftOutByBlock.get(block, this::findLeftOut).clone();
  }

  /** Refuses a raster that has too many pixels under a part of a scene, to judge by its middle. */
  void checkSize(Grid grid, PixelWindow part) {
    double[][] middle =
        corners(
            grid,
            new PixelWindow(
                part.column() + part.width() / 2, part.row() + part.height() / 2, 1, 1));
    if (middle == null) {
      return;
    }
    double across = Math.hypot(middle[1][0] - middle[0][0], middle[1][1] - middle[0][1]);
    double down = Math.hypot(middle[2][0] - middle[0][0], middle[2][1] - middle[0][1]);
    double pixels =
        Math.min(across * part.width(), file.width())
            * Math.min(down * part.height(), file.height());
    if (pixels > SceneLimits.MOST_PIXELS) {
      throw failure(
          SceneLimits.tooMany("under this scene it has", pixels, SceneLimits.MOST_PIXELS));
    }
  }

  private BitSet findLeftOut(BlockKey block) {
    BitSet out = new BitSet(block.pixels());
    PixelWindow whole = PixelWindow.of(block);
    for (int row = whole.row(); row < whole.endRow(); row += SQUARE) {
      for (int column = whole.column(); column < whole.endColumn(); column += SQUARE) {
        mark(block, new PixelWindow(column, row, SQUARE, SQUARE).intersect(whole), out);
      }
    }
    return out;
  }

  private void mark(BlockKey block, PixelWindow square, BitSet out) {
    double[][] corners = corners(block.grid(), square);
    Sampler sampler = corners == null ? null : new Sampler(corners, square);
    PixelWindow whole = PixelWindow.of(block);
    for (int row = 0; row < square.height(); row++) {
      for (int column = 0; column < square.width(); column++) {
        if (sampler == null || !sampler.keeps(column, row)) {
          out.set(whole.index(square.column() + column, square.row() + row));
        }
      }
    }
  }

  /**
   * A square's top left, top right, bottom left and bottom right corners, as columns and rows of
   * the raster. Null if one of them cannot be projected.
   */
  private double @Nullable [][] corners(Grid grid, PixelWindow square) {
    double[][] corners = new double[4][];
    for (int i = 0; i < corners.length; i++) {
      double[] point = {
        grid.x(i % 2 == 0 ? square.column() : square.endColumn()),
        grid.y(i < 2 ? square.row() : square.endRow())
      };
      if (!grid.crs().equals(file.crs())) {
        point = Objects.requireNonNull(Crs.find(grid.crs())).toLonLat(point[0], point[1]);
        point = point == null ? null : crs.fromLonLat(point[0], point[1]);
      }
      if (point == null) {
        return null;
      }
      if (crs.isGeographic()) {
        // The longitude is moved by whole turns to the raster's side of the antimeridian.
        double middle = file.left() + file.width() * file.pixelWidth() / 2;
        double near = i == 0 ? middle : file.left() + corners[0][0] * file.pixelWidth();
        point[0] -= 360 * Math.rint((point[0] - near) / 360);
      }
      corners[i] =
          new double[] {
            (point[0] - file.left()) / file.pixelWidth(),
            (file.top() - point[1]) / file.pixelHeight()
          };
    }
    return corners;
  }

  /** The classes under one square of pixels. */
  private final class Sampler {
    private final double[][] corners;
    private final PixelWindow square;
    private final PixelWindow under;
    private final float @Nullable [] classes;
    private final int samples;

    Sampler(double[][] corners, PixelWindow square) {
      this.corners = corners;
      this.square = square;
      var columns = Arrays.stream(corners).mapToDouble(c -> c[0]).summaryStatistics();
      var rows = Arrays.stream(corners).mapToDouble(c -> c[1]).summaryStatistics();
      under =
          PixelWindow.between(
              (long) Math.min(file.width(), Math.max(0, columns.getMin())),
              (long) Math.min(file.height(), Math.max(0, rows.getMin())),
              (long) Math.max(0, Math.min(file.width(), columns.getMax() + 1)),
              (long) Math.max(0, Math.min(file.height(), rows.getMax() + 1)));
      double finer = (rows.getMax() - rows.getMin()) / square.height();
      samples = (int) Math.max(1, Math.min(MOST_SAMPLES_A_SIDE, Math.round(finer)));
      boolean fits = (long) under.width() * under.height() <= MOST_VALUES;
      classes = fits && !under.isEmpty() ? read(under) : null;
    }

    boolean keeps(int column, int row) {
      int kept = 0;
      for (int down = 0; down < samples; down++) {
        for (int across = 0; across < samples; across++) {
          double u = (column + (across + 0.5) / samples) / square.width();
          double v = (row + (down + 0.5) / samples) / square.height();
          kept += isKept(between(0, u, v), between(1, u, v)) ? 1 : 0;
        }
      }
      return 2 * kept >= samples * samples;
    }

    private int between(int axis, double u, double v) {
      double top = corners[0][axis] + u * (corners[1][axis] - corners[0][axis]);
      double bottom = corners[2][axis] + u * (corners[3][axis] - corners[2][axis]);
      return (int) Math.floor(top + v * (bottom - top));
    }

    private boolean isKept(int column, int row) {
      if (column < under.column()
          || column >= under.endColumn()
          || row < under.row()
          || row >= under.endRow()) {
        return false;
      }
      float value =
          classes == null
              ? read(new PixelWindow(column, row, 1, 1))[0]
              : classes[under.index(column, row)];
      for (float wanted : keep) {
        if (value == wanted) {
          return true;
        }
      }
      return false;
    }
  }

  private float[] read(PixelWindow window) {
    float[] values = new float[window.pixels()];
    try {
      raster.read(0, window.column(), window.row(), window.width(), window.height(), values);
    } catch (IOException e) {
      throw failure(e);
    }
    return values;
  }

  private static Failure failure(IOException cause) {
    return Failure.badInput("input.landCover: " + cause.getMessage());
  }

  @Override
  public void close() {
    try {
      raster.close();
    } catch (IOException e) {
      throw failure(e);
    }
  }
}
