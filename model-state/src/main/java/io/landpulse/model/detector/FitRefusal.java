package io.landpulse.model.detector;

import io.landpulse.model.series.PixelSeries;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Why a history gave no model.
 *
 * @param waitDays how long another try would be in vain
 */
public record FitRefusal(Cause cause, double found, int waitDays) {
  // Less than this cannot tell a season from a level, even if the arithmetic goes through.
  private static final int LEAST_SEASON_DAYS = 30;

  /** The kinds of refusal. State stores the code, so never reuse one. */
  public enum Cause {
    TOO_FEW_OBSERVATIONS(1, false, "the history has %.0f valid observations; needs %.0f"),
    SHORT_HISTORY(2, false, "the history spans %.0f days; needs %.0f (minHistoryDays)"),
    FEW_STABLE_OBSERVATIONS(3, false, "the stable history has %.0f observations; needs %.0f"),
    SHORT_STABLE_HISTORY(
        4, false, "the stable history spans %.0f days; needs %.0f (minHistoryDays)"),
    INDISTINCT_SEASONS(
        5,
        true,
        "the history's dates cover about %.0f days of the year and cannot tell the harmonics apart;"
            + " needs dates from more seasons, or fewer harmonics (or a covariate does not vary)"),
    LOW_MEDIAN(6, true, "the history's median is %.3f; needs more than %.3f (minMedian)"),
    TOO_MANY_MISSING(
        7, true, "a share of %.3f of the history is missing; at most %.3f may be (maxMissing)"),
    FEW_PAIRS(8, false, "%.0f slots of the history have a value in another year too; needs %.0f"),
    UNSEEN_SEASONS(9, false, "the new history spans %.0f days; needs %.0f to see every season");

    private final int code;
    private final boolean excludes;
    private final String wording;

    Cause(int code, boolean excludes, String wording) {
      this.code = code;
      this.excludes = excludes;
      this.wording = wording;
    }

    public int code() {
      return code;
    }

    /** Whether more of the same data would not help. */
    public boolean excludes() {
      return excludes;
    }

    /** Whether the user's own gate left the pixel out. */
    public boolean isGate() {
      return this == LOW_MEDIAN || this == TOO_MANY_MISSING;
    }

    /** Whether the whole history was simply too small. */
    public boolean isShortage() {
      return this == TOO_FEW_OBSERVATIONS || this == SHORT_HISTORY || this == UNSEEN_SEASONS;
    }

    public String label() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    public static Cause of(int code) {
      for (Cause cause : values()) {
        if (cause.code == code) {
          return cause;
        }
      }
      throw new IllegalArgumentException("unknown cause " + code);
    }
  }

  /** Says what was found and what is needed. */
  public String explain(Detector detector) {
    return String.format(Locale.ROOT, cause.wording, found, detector.needed(cause));
  }

  /** Checks a whole history against what a method needs. */
  public static @Nullable FitRefusal ofHistory(
      PixelSeries samples, HistoryNeeds needs, boolean refit) {
    int size = samples.size();
    int span = samples.span(0);
    if (size < needs.observations()) {
      return new FitRefusal(Cause.TOO_FEW_OBSERVATIONS, size, 0);
    }
    if (span < needs.days()) {
      return new FitRefusal(Cause.SHORT_HISTORY, span, 0);
    }
    return refit && span < needs.refitDays() ? new FitRefusal(Cause.UNSEEN_SEASONS, span, 0) : null;
  }

  /** Checks the stable part of a history. Finding it is costly, so a refusal waits a while. */
  public static @Nullable FitRefusal ofStable(PixelSeries samples, int from, HistoryNeeds needs) {
    int size = samples.size() - from;
    int span = samples.span(from);
    if (span < needs.days()) {
      int wait = Math.max(30, needs.days() - span);
      return new FitRefusal(Cause.SHORT_STABLE_HISTORY, span, wait);
    }
    return size < needs.observations()
        ? new FitRefusal(Cause.FEW_STABLE_OBSERVATIONS, size, 30)
        : null;
  }

  /** Refuses a history from one short season of the year. */
  public static @Nullable FitRefusal ofSeasons(PixelSeries samples, int from) {
    return samples.seasonDays(from) < LEAST_SEASON_DAYS ? indistinct(samples, from) : null;
  }

  /** The refusal of a design matrix without full rank. */
  public static FitRefusal indistinct(PixelSeries samples, int from) {
    return new FitRefusal(Cause.INDISTINCT_SEASONS, samples.seasonDays(from), 30);
  }
}
