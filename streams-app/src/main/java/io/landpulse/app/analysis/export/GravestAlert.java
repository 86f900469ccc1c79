package io.landpulse.app.analysis.export;

import io.landpulse.app.analysis.export.SheetOverview.Appearance;
import io.landpulse.schemas.Alert;
import java.util.List;
import java.util.Objects;

/**
 * Codes an alert that has a kind as its rank followed by its date as YYYYMMDD. The highest code of
 * a pixel is then the alert that a picture should show, in whatever order they come, and 0 is none.
 */
final class GravestAlert {
  private static final int DATES = 100_000_000;
  private static final List<Appearance> RISING =
      List.of(
          Appearance.RECOVERED, Appearance.PROVISIONAL, Appearance.DECLINING, Appearance.CONFIRMED);

  private GravestAlert() {}

  static int code(Alert alert) {
    Appearance look =
        switch (alert.status()) {
          case CONFIRMED ->
              alert.kind() == Alert.Kind.DECLINE ? Appearance.DECLINING : Appearance.CONFIRMED;
          case ENDED -> Appearance.RECOVERED;
          case PROVISIONAL, RETRACTED -> Appearance.PROVISIONAL;
        };
    return RISING.indexOf(look) * DATES
        + MapVariable.code(Objects.requireNonNullElse(alert.confirmed(), alert.time()));
  }

  static Appearance look(int code) {
    return RISING.get(code / DATES);
  }

  /** The day of its confirmation, as {@link MapVariable} codes a date. */
  static int date(int code) {
    return code % DATES;
  }
}
