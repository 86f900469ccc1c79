package io.landpulse.model.log;

import io.landpulse.model.series.Bands;
import io.landpulse.model.series.Frame;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Makes one observation per pixel of the events that share a step, whatever their order. Each band
 * takes its value from the best event that has a valid one. Events rank, pixel by pixel, by the
 * higher revision, then more valid known bands, then more other ones, then the values in the order
 * of the bands' names (a higher index or a lower reflectance is less likely cloud), then the
 * earlier date.
 */
final class StepMerge {
  private final List<LoggedEvent> events;
  private final int pixels;
  private final String[] bands;
  private final int[] weights;
  // By event, band and pixel.
  private final float[][][] values;

  StepMerge(List<LoggedEvent> events, int pixels, ValidRange validRange) {
    this.events = events;
    this.pixels = pixels;
    TreeSet<String> names = new TreeSet<>();
    events.forEach(event -> names.addAll(Arrays.asList(event.names)));
    bands = names.toArray(String[]::new);
    weights =
        Arrays.stream(bands).mapToInt(band -> Bands.KNOWN.contains(band) ? 1 << 16 : 1).toArray();
    float[] missing = missing();
    values = new float[events.size()][bands.length][];
    for (int l = 0; l < values.length; l++) {
      for (int b = 0; b < bands.length; b++) {
        float[] given = events.get(l).values(bands[b], validRange);
        values[l][b] = given == null ? missing : given;
      }
    }
  }

  /** The events that give some value. Of two equal ones, the earlier in the list is kept. */
  List<LoggedEvent> winners() {
    boolean[] wins = new boolean[events.size()];
    for (int pixel = 0; pixel < pixels; pixel++) {
      for (int b = 0; b < bands.length; b++) {
        int best = best(pixel, b);
        if (best >= 0) {
          wins[best] = true;
        }
      }
    }
    List<LoggedEvent> winners = new ArrayList<>();
    for (int l = 0; l < wins.length; l++) {
      if (wins[l]) {
        winners.add(events.get(l));
      }
    }
    return winners;
  }

  /** A frame for each date. A pixel appears in one of them: that of its best event. */
  List<Frame> frames(BiFunction<Integer, Function<String, float @Nullable []>, Frame> maker) {
    Map<Integer, float[][]> byDay = new TreeMap<>();
    float[][][] target = new float[events.size()][][];
    for (int l = 0; l < target.length; l++) {
      target[l] = byDay.computeIfAbsent(events.get(l).day, day -> emptyPlanes());
    }
    int[] best = new int[bands.length];
    for (int pixel = 0; pixel < pixels; pixel++) {
      int top = -1;
      for (int b = 0; b < bands.length; b++) {
        best[b] = best(pixel, b);
        top = best[b] >= 0 && (top < 0 || beats(best[b], top, pixel)) ? best[b] : top;
      }
      for (int b = 0; b < bands.length; b++) {
        if (best[b] >= 0) {
          target[top][b][pixel] = values[best[b]][b][pixel];
        }
      }
    }
    List<Frame> frames = new ArrayList<>();
    byDay.forEach(
        (day, planes) ->
            frames.add(
                maker.apply(
                    day,
                    band -> {
                      int b = Arrays.binarySearch(bands, band);
                      return b < 0 ? null : planes[b];
                    })));
    return frames;
  }

  private int best(int pixel, int band) {
    int best = -1;
    for (int l = 0; l < values.length; l++) {
      if (!Float.isNaN(values[l][band][pixel]) && (best < 0 || beats(l, best, pixel))) {
        best = l;
      }
    }
    return best;
  }

  private boolean beats(int one, int other, int pixel) {
    if (one == other) {
      return false;
    }
    int order = Long.compare(events.get(one).revision, events.get(other).revision);
    order = order != 0 ? order : validBands(one, pixel) - validBands(other, pixel);
    for (int b = 0; order == 0 && b < bands.length; b++) {
      order = Float.compare(values[other][b][pixel], values[one][b][pixel]);
      order = Bands.isIndex(bands[b]) ? -order : order;
    }
    return order != 0 ? order > 0 : events.get(one).day < events.get(other).day;
  }

  private int validBands(int event, int pixel) {
    int count = 0;
    for (int b = 0; b < bands.length; b++) {
      // So that an observation keeps the date of its scene, and not that of a covariate.
      count += Float.isNaN(values[event][b][pixel]) ? 0 : weights[b];
    }
    return count;
  }

  private float[][] emptyPlanes() {
    float[][] planes = new float[bands.length][];
    Arrays.setAll(planes, b -> missing());
    return planes;
  }

  private float[] missing() {
    float[] missing = new float[pixels];
    Arrays.fill(missing, Float.NaN);
    return missing;
  }
}
