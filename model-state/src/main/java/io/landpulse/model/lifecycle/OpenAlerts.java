package io.landpulse.model.lifecycle;

import io.landpulse.model.codec.ByteReader;
import io.landpulse.model.codec.ByteWriter;
import io.landpulse.schemas.Alert;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The alerts of a cell that can still change. Most pixels never have one, so only those that do are
 * stored, each after a varint of pixel + 1. A zero follows the last.
 *
 * <pre>
 * i32 firstBreak, i32 firstHistoryEnd, u8 bits (1 provisional, 2 confirmed),
 * if provisional: AlertState, varint faded
 * if confirmed:   Change, Recovery
 * </pre>
 */
final class OpenAlerts {
  /** The pixel has a provisional alert. */
  static final int PROVISIONAL = 1;

  /** It has a confirmed alert that has not ended. */
  static final int STANDING = 2;

  /** It has just recovered, which its alert has yet to tell. */
  static final int RECOVERED = 4;

  // It has a confirmed alert, ended or not, and so a slot in the recovery.
  private static final int KEPT = 8;
  private static final int DOWN_SHIFT = 4;

  /** The day of each pixel's first confirmation. */
  final int[] firstBreak;

  /** Where the history of the pixel's first model ended, once it has had another. */
  final int[] firstHistoryEnd;

  /** Normal observations in a row since the provisional alert. */
  final int[] faded;

  private final Recovery recovery;
  private final @Nullable AlertState[] provisional;
  private final @Nullable AlertState[] confirmed;
  // What a step asks of every pixel, which is quicker to read here than from the alerts.
  private final byte[] marks;
  private final float[] strength;

  OpenAlerts(Recovery recovery, int pixels) {
    this.recovery = recovery;
    firstBreak = new int[pixels];
    firstHistoryEnd = new int[pixels];
    faded = new int[pixels];
    provisional = new AlertState[pixels];
    confirmed = new AlertState[pixels];
    marks = new byte[pixels];
    strength = new float[pixels];
    clear();
  }

  /** Those of some marks that the pixel has. */
  int marks(int pixel, int wanted) {
    return marks[pixel] & wanted;
  }

  /** The mark lasts until the confirmed alert next changes. */
  void markRecovered(int pixel) {
    marks[pixel] |= RECOVERED;
  }

  boolean has(int pixel, int mark) {
    return (marks[pixel] & mark) != 0;
  }

  /** The confirmed alert's statistic, as a multiple of its threshold. */
  float strength(int pixel) {
    return strength[pixel];
  }

  /** 1 if the confirmed alert is a decrease. */
  int down(int pixel) {
    return marks[pixel] >> DOWN_SHIFT;
  }

  @Nullable AlertState provisional(int pixel) {
    return provisional[pixel];
  }

  /** The newest confirmed alert, which may have ended. */
  @Nullable AlertState confirmed(int pixel) {
    return has(pixel, KEPT) ? confirmed[pixel] : null;
  }

  void setProvisional(int pixel, @Nullable AlertState alert) {
    provisional[pixel] = alert;
    marks[pixel] = (byte) ((marks[pixel] & ~PROVISIONAL) | (alert == null ? 0 : PROVISIONAL));
  }

  void setConfirmed(int pixel, @Nullable AlertState alert) {
    if (alert != null && !has(pixel, KEPT)) {
      recovery.add(pixel);
    } else if (alert == null && has(pixel, KEPT)) {
      recovery.remove(pixel);
    }
    confirmed[pixel] = alert;
    int own = marks[pixel] & PROVISIONAL;
    if (alert != null) {
      own |=
          KEPT
              | (alert.status() == Alert.Status.CONFIRMED ? STANDING : 0)
              | ((alert.down() ? 1 : 0) << DOWN_SHIFT);
      strength[pixel] = Math.abs(alert.statistic()) / alert.threshold();
    }
    marks[pixel] = (byte) own;
  }

  /** Gives each alert as it stands. */
  void restate(AlertState.Sink out) {
    for (int pixel = 0; pixel < marks.length; pixel++) {
      AlertState old = confirmed[pixel];
      AlertState young = provisional[pixel];
      if (old != null) {
        out.accept(pixel, old);
      }
      if (young != null) {
        out.accept(pixel, young);
      }
    }
  }

  void clear() {
    recovery.clear();
    Arrays.fill(firstBreak, AlertState.NEVER);
    Arrays.fill(firstHistoryEnd, AlertState.NEVER);
    Arrays.fill(provisional, null);
    Arrays.fill(confirmed, null);
    Arrays.fill(marks, (byte) 0);
  }

  void write(ByteWriter out) {
    for (int pixel = 0; pixel < marks.length; pixel++) {
      if (marks[pixel] != 0
          || firstBreak[pixel] != AlertState.NEVER
          || firstHistoryEnd[pixel] != AlertState.NEVER) {
        write(pixel, out.varint(pixel + 1L));
      }
    }
    out.varint(0);
  }

  private void write(int pixel, ByteWriter out) {
    AlertState young = provisional[pixel];
    AlertState old = confirmed[pixel];
    out.i32(firstBreak[pixel]).i32(firstHistoryEnd[pixel]);
    out.u8((young == null ? 0 : 1) | (old == null ? 0 : 2));
    if (young != null) {
      young.write(out);
      out.varint(faded[pixel]);
    }
    if (old != null) {
      old.write(out);
      recovery.write(pixel, out);
    }
  }

  void read(ByteReader in) {
    clear();
    for (long next = in.varint(); next != 0; next = in.varint()) {
      int pixel = Math.toIntExact(next - 1);
      firstBreak[pixel] = in.i32();
      firstHistoryEnd[pixel] = in.i32();
      int bits = in.u8();
      if ((bits & 1) != 0) {
        setProvisional(pixel, AlertState.read(in));
        faded[pixel] = (int) in.varint();
      }
      if ((bits & 2) != 0) {
        setConfirmed(pixel, AlertState.read(in));
        recovery.read(pixel, in);
      }
    }
  }
}
