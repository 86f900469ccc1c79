package io.landpulse.model.lifecycle;

import io.landpulse.model.series.History;
import io.landpulse.model.series.Samples;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The observations up to one day, read from the log at most a few times for a whole cell. */
final class Past {
  private final History history;
  private final List<String> bands;
  private final int firstDay;
  private final int lastDay;
  private @Nullable Samples samples;
  private int readFrom;

  Past(History history, List<String> bands, int lastDay, int lookBackDays) {
    this.history = history;
    this.bands = bands;
    this.firstDay = lastDay - lookBackDays;
    this.lastDay = lastDay;
  }

  /** A pixel's observations from a day on. They hold until the next call. */
  Samples of(int pixel, int fromDay) {
    int from = Math.max(firstDay, fromDay);
    if (samples == null || from < readFrom) {
      samples = new Samples(history.frames(from, lastDay), bands);
      readFrom = from;
    }
    return samples.select(pixel, from);
  }
}
