package io.landpulse.app.web.format;

import io.landpulse.schemas.Alert;
import java.util.List;
import java.util.Locale;

/** What people read of an alert. The dashboard's words.js says the same. */
public final class AlertWords {
  private AlertWords() {}

  /**
   * What happened, such as "cover lost". For a method that tells no kind it is what the band did,
   * such as "ndmi fell".
   *
   * @param bands those that the detector watches; none if they are not known
   */
  public static String what(Alert alert, List<String> bands) {
    if (alert.kind() != null) {
      return alert.kind().words();
    }
    return (bands.isEmpty() ? "values" : String.join(" or ", bands))
        + (alert.direction() == Alert.Direction.DECREASE ? " fell" : " rose");
  }

  /** One record as a line for a terminal. */
  public static String line(Alert alert, List<String> bands) {
    String line =
        "%s  %-11s  %-15s  %s  pixel %s  first seen %s"
            .formatted(
                alert.time(),
                alert.status().label(),
                what(alert, bands),
                alert.detector(),
                alert.pixel(),
                alert.firstSeen());
    String change =
        alert.change() == null ? "" : String.format(Locale.ROOT, "  change %+.3g", alert.change());
    // A pixel's id comes from users, and must not steer the terminal.
    return line.replaceAll("\\p{Cc}", "?") + change;
  }
}
