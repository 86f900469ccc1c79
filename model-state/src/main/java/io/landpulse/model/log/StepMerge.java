package io.landpulse.model.log;

import io.landpulse.model.series.Bands;
import io.landpulse.model.series.Frame;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Makes one observation per pixel of the acquisitions that share a step of the calendar. The pixel
 * gets the date of its best acquisition, by {@link PixelValues#outranks} and then the earlier.
 * Bands that are used together come from the best acquisition that has them all. Only where none
 * has does each come from the best that has it.
 */
final class StepMerge {
  private final List<Acquisition> acquisitions;
  private final int pixels;
  private final String[] bands;
  // Each acquisition as a frame of its own, which computes its indices.
  private final List<Frame> alone;

  StepMerge(List<LoggedEvent> events, int pixels, ValidRange validRange) {
    this.pixels = pixels;
    bands = Acquisition.bandsOf(events);
    acquisitions = Acquisition.allOf(events, bands, pixels, validRange);
    alone =
        acquisitions.stream().map(own -> new Frame(own.day, 0, pixels, own.values::band)).toList();
  }

  /** What supplies the frame of each date. A pixel has values in only one of them. */
  Map<Integer, Frame.Supply> byDay() {
    if (acquisitions.size() == 1) {
      return Map.of(acquisitions.get(0).day, acquisitions.get(0).values::band);
    }
    Map<Integer, DaySupply> days = new TreeMap<>();
    acquisitions.forEach(own -> days.computeIfAbsent(own.day, day -> new DaySupply()));
    for (int i = 0; i < pixels; i++) {
      int pixel = i;
      int top = best(pixel, any -> true);
      if (top >= 0) {
        Objects.requireNonNull(days.get(acquisitions.get(top).day)).take(pixel);
      }
    }
    return Collections.unmodifiableMap(days);
  }

  /** The place of a pixel's best acquisition among those that will do, or -1 if none does. */
  private int best(int pixel, IntPredicate willDo) {
    int best = -1;
    for (int a = 0; a < acquisitions.size(); a++) {
      if (willDo.test(a)
          && (best < 0
              || acquisitions.get(a).values.outranks(acquisitions.get(best).values, pixel))) {
        best = a;
      }
    }
    return best;
  }

  /** The pixels whose best acquisition is of one day. */
  private final class DaySupply implements Frame.Supply {
    private final BitSet own = new BitSet();
    private final PixelValues merged = PixelValues.missing(bands, pixels);
    private final Map<List<String>, float[][]> sets = new HashMap<>();

    void take(int pixel) {
      own.set(pixel);
      for (int b = 0; b < bands.length; b++) {
        int band = b;
        int from = best(pixel, a -> acquisitions.get(a).values.has(band, pixel));
        if (from >= 0) {
          merged.planes[band][pixel] = acquisitions.get(from).values.planes[band][pixel];
        }
      }
    }

    @Override
    public float @Nullable [] given(String band) {
      return merged.band(band);
    }

    @Override
    public float[][] together(List<String> wanted, float[][] each) {
      return sets.computeIfAbsent(wanted, unused -> fromOneAcquisition(wanted, each));
    }

    private float[][] fromOneAcquisition(List<String> wanted, float[][] each) {
      // A covariate, such as rain, has dates of its own.
      List<String> measured = wanted.stream().filter(Bands.KNOWN::contains).toList();
      List<float[][]> offers = alone.stream().map(frame -> frame.bands(measured)).toList();
      float[][] chosen = Arrays.stream(each).map(float[]::clone).toArray(float[][]::new);
      own.stream()
          .forEach(
              pixel -> {
                int from = best(pixel, a -> Frame.complete(offers.get(a), pixel));
                for (int m = 0; from >= 0 && m < measured.size(); m++) {
                  chosen[wanted.indexOf(measured.get(m))][pixel] = offers.get(from)[m][pixel];
                }
              });
      return chosen;
    }
  }
}
