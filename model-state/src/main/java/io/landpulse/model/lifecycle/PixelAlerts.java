package io.landpulse.model.lifecycle;

import io.landpulse.model.codec.ByteReader;
import io.landpulse.model.codec.ByteWriter;
import io.landpulse.schemas.Alert;
import org.jspecify.annotations.Nullable;

/**
 * One pixel's alerts that can still change, and what is remembered of its earlier ones.
 *
 * <pre>
 * i32 firstBreak, i32 firstHistoryEnd, u8 bits (1 provisional, 2 confirmed),
 * if provisional: AlertState, varint faded
 * if confirmed:   AlertState, Recovery
 * </pre>
 */
final class PixelAlerts {
  private static final int HAS_PROVISIONAL = 1;
  private static final int HAS_CONFIRMED = 2;

  /** A confirmed alert, which may have ended, with its pixel's way back to normal. */
  record Confirmed(AlertState state, Recovery recovery) {
    boolean stands() {
      return state.status() == Alert.Status.CONFIRMED;
    }
  }

  /** The day of the pixel's first confirmation. */
  int firstBreak = AlertState.NEVER;

  /** Where the history of the pixel's first model ended, once it has had another. */
  int firstHistoryEnd = AlertState.NEVER;

  @Nullable AlertState provisional;

  /** The normal observations in a row since the provisional alert. */
  int faded;

  @Nullable Confirmed confirmed;

  boolean isEmpty() {
    return provisional == null
        && confirmed == null
        && firstBreak == AlertState.NEVER
        && firstHistoryEnd == AlertState.NEVER;
  }

  void write(ByteWriter out) {
    out.i32(firstBreak).i32(firstHistoryEnd);
    out.u8((provisional == null ? 0 : HAS_PROVISIONAL) | (confirmed == null ? 0 : HAS_CONFIRMED));
    if (provisional != null) {
      provisional.write(out);
      out.varint(faded);
    }
    if (confirmed != null) {
      confirmed.state().write(out);
      confirmed.recovery().write(out);
    }
  }

  static PixelAlerts read(ByteReader in, int baselineLength) {
    PixelAlerts alerts = new PixelAlerts();
    alerts.firstBreak = in.i32();
    alerts.firstHistoryEnd = in.i32();
    int parts = in.u8();
    if ((parts & HAS_PROVISIONAL) != 0) {
      alerts.provisional = AlertState.read(in);
      alerts.faded = (int) in.varint();
    }
    if ((parts & HAS_CONFIRMED) != 0) {
      alerts.confirmed = new Confirmed(AlertState.read(in), Recovery.read(in, baselineLength));
    }
    return alerts;
  }
}
