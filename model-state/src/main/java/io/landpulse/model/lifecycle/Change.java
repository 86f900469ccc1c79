package io.landpulse.model.lifecycle;

import io.landpulse.model.codec.Input;
import io.landpulse.model.codec.Output;
import io.landpulse.schemas.Alert;

/**
 * An alert as it stands after one observation. Dates are days since 1970-01-01.
 *
 * <pre>
 * u8 status (0 provisional, 1 confirmed, 2 retracted, 3 ended), u8 1 for a decrease,
 * i32 opened, i32 time, i32 firstSeen, i32 confirmed, f32 magnitude, f32 statistic, f32 threshold
 * </pre>
 *
 * @param opened the day of the alert's first record, which with the pixel identifies it
 * @param confirmed {@link #NEVER} before confirmation
 */
public record Change(
    Alert.Status status,
    boolean down,
    int opened,
    int time,
    int firstSeen,
    int confirmed,
    float magnitude,
    float statistic,
    float threshold) {

  public static final int NEVER = Integer.MIN_VALUE;

  private static final Alert.Status[] STATUSES = {
    Alert.Status.PROVISIONAL, Alert.Status.CONFIRMED, Alert.Status.RETRACTED, Alert.Status.ENDED
  };

  /** Takes the changes of one detector in one cell. */
  @FunctionalInterface
  public interface Sink {
    Sink NOWHERE = (pixel, change) -> {};

    void accept(int pixel, Change change);
  }

  /** The same alert with a new status. */
  public Change turn(Alert.Status next, int day) {
    return new Change(
        next, down, opened, day, firstSeen, confirmed, magnitude, statistic, threshold);
  }

  public void write(Output out) {
    int code = 0;
    while (STATUSES[code] != status) {
      code++;
    }
    out.u8(code).u8(down ? 1 : 0).i32(opened).i32(time).i32(firstSeen).i32(confirmed);
    out.f32(magnitude).f32(statistic).f32(threshold);
  }

  public static Change read(Input in) {
    return new Change(
        STATUSES[in.u8()],
        in.u8() == 1,
        in.i32(),
        in.i32(),
        in.i32(),
        in.i32(),
        in.f32(),
        in.f32(),
        in.f32());
  }
}
