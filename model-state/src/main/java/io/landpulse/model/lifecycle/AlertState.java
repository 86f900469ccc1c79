package io.landpulse.model.lifecycle;

import io.landpulse.model.codec.ByteReader;
import io.landpulse.model.codec.ByteWriter;
import io.landpulse.schemas.Alert;

/**
 * An alert as it stands after one observation. Dates are days since 1970-01-01.
 *
 * <pre>
 * u8 status (0 provisional, 1 confirmed, 2 retracted, 3 ended), u8 bits (1 decrease, 2 rated),
 * i32 opened, i32 time, i32 firstSeen, i32 confirmed, f32 magnitude, f32 statistic, f32 threshold,
 * if rated: varint bands, f32 confidence
 * </pre>
 *
 * @param opened the day of the alert's first record, which with the pixel identifies it
 * @param confirmed {@link #NEVER} before confirmation
 * @param bands as {@code Bands.bits}, where the detector chose them; otherwise 0
 * @param confidence NaN where the method gives none
 */
public record AlertState(
    Alert.Status status,
    boolean down,
    int opened,
    int time,
    int firstSeen,
    int confirmed,
    float magnitude,
    float statistic,
    float threshold,
    int bands,
    float confidence) {

  public static final int NEVER = Integer.MIN_VALUE;

  private static final Alert.Status[] STATUSES = {
    Alert.Status.PROVISIONAL, Alert.Status.CONFIRMED, Alert.Status.RETRACTED, Alert.Status.ENDED
  };

  /** Takes the changes of one detector in one cell. */
  @FunctionalInterface
  public interface Sink {
    Sink NOWHERE = (pixel, change) -> {};

    void accept(int pixel, AlertState change);
  }

  /** The same alert with a new status. */
  public AlertState turn(Alert.Status next, int day) {
    return new AlertState(
        next,
        down,
        opened,
        day,
        firstSeen,
        confirmed,
        magnitude,
        statistic,
        threshold,
        bands,
        confidence);
  }

  public void write(ByteWriter out) {
    int code = 0;
    while (STATUSES[code] != status) {
      code++;
    }
    boolean rated = bands != 0 || !Float.isNaN(confidence);
    out.u8(code)
        .u8((down ? 1 : 0) | (rated ? 2 : 0))
        .i32(opened)
        .i32(time)
        .i32(firstSeen)
        .i32(confirmed);
    out.f32(magnitude).f32(statistic).f32(threshold);
    if (rated) {
      out.varint(bands).f32(confidence);
    }
  }

  public static AlertState read(ByteReader in) {
    Alert.Status status = STATUSES[in.u8()];
    int bits = in.u8();
    boolean rated = (bits & 2) != 0;
    return new AlertState(
        status,
        (bits & 1) != 0,
        in.i32(),
        in.i32(),
        in.i32(),
        in.i32(),
        in.f32(),
        in.f32(),
        in.f32(),
        rated ? (int) in.varint() : 0,
        rated ? in.f32() : Float.NaN);
  }
}
