package io.landpulse.model.bfast;

import io.landpulse.model.codec.Columns;
import io.landpulse.model.detector.Detector;
import io.landpulse.model.detector.Fits;
import io.landpulse.model.detector.Model;
import io.landpulse.model.detector.Needs;
import io.landpulse.model.detector.Refusal;
import io.landpulse.model.detector.Watch;
import io.landpulse.model.regression.Design;
import io.landpulse.model.series.Bands;
import io.landpulse.model.series.Calendar;
import io.landpulse.model.series.Samples;
import io.landpulse.model.settings.Options;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.function.ToIntBiFunction;
import org.jspecify.annotations.Nullable;

/** BFAST Monitor (Verbesselt, Zeileis and Herold, 2012), as in R's {@code bfastmonitor}. */
public final class Bfast implements Detector {
  final String band;
  final Design design;
  final ToIntBiFunction<StableHistory, Samples> stableStart;
  final Boundary boundary;
  final Watch watch;
  final @Nullable Double minMedian;
  final @Nullable Double maxMissing;
  private final Needs needs;

  public Bfast(Options options, Calendar calendar) {
    band = Bands.readOne(options, "band", "ndvi", "The band or index to watch.");
    design = Design.read(options, calendar);
    stableStart = readHistory(options);
    boundary = Boundary.read(options);
    watch = Watch.read(options, Watch.BOTH);
    needs = Needs.read(options, Math.max(design.size() + 1, boundary.leastHistory()), 730);
    minMedian =
        options.optionalNumber(
            "minMedian", -1e9, 1e9, "Leave out a pixel whose history has this median or less.");
    maxMissing =
        options.optionalNumber(
            "maxMissing", 0, 1, "Leave out a pixel with a larger share of its history missing.");
  }

  private static ToIntBiFunction<StableHistory, Samples> readHistory(Options options) {
    String history =
        options.text(
            "history", "roc", "The stable history: roc, bai-perron, all, or its start date.");
    return switch (history) {
      case "roc" -> StableHistory::roc;
      case "bai-perron" -> StableHistory::baiPerron;
      case "all" -> (search, samples) -> 0;
      default -> {
        try {
          int day = (int) LocalDate.parse(history).toEpochDay();
          yield (search, samples) -> StableHistory.fromDay(samples, day);
        } catch (DateTimeParseException e) {
          throw options.refuse(
              "history",
              "'"
                  + history
                  + "' is not known; use roc, bai-perron, all, or a date such as 2016-01-01");
        }
      }
    };
  }

  @Override
  public List<String> bands() {
    return List.of(band);
  }

  @Override
  public Needs needs() {
    return needs;
  }

  @Override
  public double needed(Refusal.Cause cause) {
    if (cause == Refusal.Cause.LOW_MEDIAN && minMedian != null) {
      return minMedian;
    }
    return cause == Refusal.Cause.TOO_MANY_MISSING && maxMissing != null
        ? maxMissing
        : Detector.super.needed(cause);
  }

  @Override
  public Model newModel(Columns columns, Fits fits) {
    return new BfastModel(this, columns, fits);
  }
}
