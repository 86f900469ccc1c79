package io.landpulse.model.regression;

import io.landpulse.model.detector.HistoryNeeds;
import io.landpulse.model.series.Calendar;
import io.landpulse.model.series.PixelSeries;
import io.landpulse.model.settings.Options;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.function.ToIntBiFunction;

/** The settings of a season-trend regression: its terms, its history, and how it is fitted. */
public record Regression(
    RegressionDesign design,
    ToIntBiFunction<StableHistory, PixelSeries> stableStart,
    boolean robust) {

  /** The regression of the control charts, which may be robust and keeps all history by default. */
  public static Regression read(Options options, Calendar calendar) {
    return new Regression(
        RegressionDesign.read(options, calendar, 0),
        readHistory(options, "all"),
        options.flag(
            "robust",
            false,
            "Fit with Tukey's bisquare, and take sigma from the median residual, so that clouds in"
                + " the history do not count."));
  }

  /** A plain least-squares regression that looks for a stable history by default. */
  public static Regression readPlain(Options options, Calendar calendar, int covariates) {
    return new Regression(
        RegressionDesign.read(options, calendar, covariates), readHistory(options, "roc"), false);
  }

  /**
   * Reads the least history, which has more observations than terms, and at least {@code least}.
   */
  public HistoryNeeds readNeeds(Options options, int least) {
    return HistoryNeeds.read(options, Math.max(design.size() + 1, least), 730)
        .withSeasons(design.harmonics().size());
  }

  private static ToIntBiFunction<StableHistory, PixelSeries> readHistory(
      Options options, String fallback) {
    String history =
        options.text(
            "history", fallback, "The stable history: roc, bai-perron, all, or its start date.");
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
              "'%s' is not known; use roc, bai-perron, all, or a date such as 2016-01-01"
                  .formatted(history));
        }
      }
    };
  }
}
