package io.landpulse.readers.scene;

import io.landpulse.readers.raster.Raster;
import io.landpulse.schemas.Grid;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.DoublePredicate;

/** Reads one band of a file on a grid. Several threads may use one. */
final class Resampler {
  /** Values of the file that are held at once, unless one row of the window needs more. */
  private static final int STRIP_VALUES = 1 << 22;

  /** Tools write the float fill value, near -3.4e38, to different numbers of digits. */
  private static final float HUGE = 1e30f;

  private final Raster raster;
  private final Raster.Info file;
  private final int band;
  private final Grid grid;

  /** The file's values under some rows of a window. */
  private static final class Strip {
    private final AxisOverlap columns;
    private final AxisOverlap rows;
    private float[] values = {};
    private PixelWindow held = new PixelWindow(0, 0, 0, 0);

    Strip(AxisOverlap columns, AxisOverlap rows) {
      this.columns = columns;
      this.rows = rows;
    }
  }

  private interface StripVisitor {
    void visit(Strip strip, int firstRow, int endRow);
  }

  Resampler(Raster raster, int band, Grid grid) {
    this.raster = raster;
    this.file = raster.info();
    this.band = band;
    this.grid = grid;
  }

  /** The pixels of the grid whose centres lie in the file. */
  PixelWindow extent() {
    double column = (file.left() - grid.left()) / grid.pixelWidth();
    double row = (grid.top() - file.top()) / grid.pixelHeight();
    double endColumn = column + file.width() * file.pixelWidth() / grid.pixelWidth();
    double endRow = row + file.height() * file.pixelHeight() / grid.pixelHeight();
    if (Math.max(Math.max(-column, endColumn), Math.max(-row, endRow)) > 1e9) {
      throw new IllegalArgumentException("it lies over a billion pixels from the CRS's origin");
    }
    return PixelWindow.between(
        AxisOverlap.firstCentreFrom(column),
        AxisOverlap.firstCentreFrom(row),
        AxisOverlap.firstCentreFrom(endColumn),
        AxisOverlap.firstCentreFrom(endRow));
  }

  /**
   * Reads stored numbers on the grid. A pixel gets the mean of the valid values under it if the
   * file is finer, and else the nearest value. It is NaN if there is no valid value.
   */
  float[] values(PixelWindow window, List<Double> nodata) throws IOException {
    float[] out = new float[window.pixels()];
    Arrays.fill(out, Float.NaN);
    int width = window.width();
    read(
        window,
        false,
        (strip, firstRow, endRow) -> {
          replaceNodata(strip.values, strip.held.pixels(), nodata);
          boolean same = strip.columns.isOneToOne();
          for (int row = firstRow; row < endRow; row++) {
            if (same && strip.rows.end(row) == strip.rows.first(row) + 1) {
              int from = strip.held.index(strip.columns.first(0), strip.rows.first(row));
              System.arraycopy(strip.values, from, out, row * width, width);
            } else {
              for (int column = 0; column < width; column++) {
                out[row * width + column] = mean(strip, column, row);
              }
            }
          }
        });
    return out;
  }

  /** The pixels of a window that overlap the file, and overlap only good values of it. */
  BitSet good(PixelWindow window, DoublePredicate isGood) throws IOException {
    BitSet good = new BitSet(window.pixels());
    read(
        window,
        true,
        (strip, firstRow, endRow) -> {
          markBadValues(strip.values, strip.held.pixels(), isGood);
          for (int row = firstRow; row < endRow; row++) {
            for (int column = 0; column < window.width(); column++) {
              if (mean(strip, column, row) == 0) {
                good.set(row * window.width() + column);
              }
            }
          }
        });
    return good;
  }

  private void read(PixelWindow window, boolean overlap, StripVisitor visitor) throws IOException {
    AxisOverlap columns =
        new AxisOverlap(
            (grid.x(window.column()) - file.left()) / file.pixelWidth(),
            grid.pixelWidth() / file.pixelWidth(),
            window.width(),
            file.width(),
            overlap);
    AxisOverlap rows =
        new AxisOverlap(
            (file.top() - grid.y(window.row())) / file.pixelHeight(),
            grid.pixelHeight() / file.pixelHeight(),
            window.height(),
            file.height(),
            overlap);
    Strip strip = new Strip(columns, rows);
    int left = columns.first(0);
    int right = columns.end(window.width() - 1);
    for (int first = 0, end; first < window.height(); first = end) {
      end = first + 1;
      while (end < window.height()
          && (long) (rows.end(end) - rows.first(first)) * (right - left) <= STRIP_VALUES) {
        end++;
      }
      PixelWindow held = PixelWindow.between(left, rows.first(first), right, rows.end(end - 1));
      if (!held.isEmpty()) {
        strip.held = held;
        if (strip.values.length < held.pixels()) {
          strip.values = new float[held.pixels()];
        }
        // Several bands may share a file, and only one thread at a time may read it.
        synchronized (raster) {
          raster.read(band, left, held.row(), held.width(), held.height(), strip.values);
        }
        visitor.visit(strip, first, end);
      }
    }
  }

  private static float mean(Strip strip, int column, int row) {
    double sum = 0;
    double weights = 0;
    for (int r = strip.rows.first(row); r < strip.rows.end(row); r++) {
      double down = strip.rows.weight(row, r);
      int start = strip.held.index(0, r);
      for (int c = strip.columns.first(column); c < strip.columns.end(column); c++) {
        float value = strip.values[start + c];
        if (!Float.isNaN(value)) {
          double weight = down * strip.columns.weight(column, c);
          sum += weight * value;
          weights += weight;
        }
      }
    }
    return (float) (sum / weights);
  }

  private static void replaceNodata(float[] values, int count, List<Double> nodata) {
    for (int i = 0; i < count; i++) {
      values[i] = Math.abs(values[i]) < HUGE ? values[i] : Float.NaN;
    }
    for (double number : nodata) {
      float missing = (float) number;
      for (int i = 0; i < count; i++) {
        values[i] = values[i] == missing ? Float.NaN : values[i];
      }
    }
  }

  /** Turns good values into 0 and the others into 1. */
  private static void markBadValues(float[] values, int count, DoublePredicate isGood) {
    float last = Float.NaN;
    float verdict = 1;
    for (int i = 0; i < count; i++) {
      if (values[i] != last) {
        last = values[i];
        verdict = isGood.test(last) ? 0 : 1;
      }
      values[i] = verdict;
    }
  }
}
