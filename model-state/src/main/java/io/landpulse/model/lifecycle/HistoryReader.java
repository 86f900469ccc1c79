package io.landpulse.model.lifecycle;

import io.landpulse.model.series.History;
import io.landpulse.model.series.PixelSeries;
import org.jspecify.annotations.Nullable;

/** The observations up to one day, read from the log at most a few times for a whole cell. */
final class HistoryReader {
  private final History history;
  private final BandChoices choices;
  private final int firstDay;
  private final int lastDay;
  private final @Nullable PixelSeries[] samples;
  private final int[] readFrom;

  HistoryReader(History history, BandChoices choices, int lastDay, int lookBackDays) {
    this.history = history;
    this.choices = choices;
    this.firstDay = lastDay - lookBackDays;
    this.lastDay = lastDay;
    samples = new PixelSeries[choices.all.size()];
    readFrom = new int[samples.length];
  }

  /** A pixel's observations from a day on, in its model's bands. They hold until the next call. */
  PixelSeries of(int pixel, int fromDay) {
    return of(choices.of(pixel), pixel, fromDay);
  }

  PixelSeries of(int choice, int pixel, int fromDay) {
    int from = Math.max(firstDay, fromDay);
    PixelSeries read = samples[choice];
    if (read == null || from < readFrom[choice]) {
      read = new PixelSeries(history, from, lastDay, choices.all.get(choice));
      samples[choice] = read;
      readFrom[choice] = from;
    }
    return read.select(pixel, from);
  }
}
