package io.landpulse.model.lifecycle;

import io.landpulse.model.series.History;
import io.landpulse.model.series.Samples;
import org.jspecify.annotations.Nullable;

/** The observations up to one day, read from the log at most a few times for a whole cell. */
final class Past {
  private final History history;
  private final Choices choices;
  private final int firstDay;
  private final int lastDay;
  private final @Nullable Samples[] samples;
  private final int[] readFrom;

  Past(History history, Choices choices, int lastDay, int lookBackDays) {
    this.history = history;
    this.choices = choices;
    this.firstDay = lastDay - lookBackDays;
    this.lastDay = lastDay;
    samples = new Samples[choices.all.size()];
    readFrom = new int[samples.length];
  }

  /** A pixel's observations from a day on, in its model's bands. They hold until the next call. */
  Samples of(int pixel, int fromDay) {
    return of(choices.of(pixel), pixel, fromDay);
  }

  Samples of(int choice, int pixel, int fromDay) {
    int from = Math.max(firstDay, fromDay);
    Samples read = samples[choice];
    if (read == null || from < readFrom[choice]) {
      read = new Samples(history.frames(from, lastDay), choices.all.get(choice));
      samples[choice] = read;
      readFrom[choice] = from;
    }
    return read.select(pixel, from);
  }
}
