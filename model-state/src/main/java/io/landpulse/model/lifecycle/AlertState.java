package io.landpulse.model.lifecycle;

import io.landpulse.model.codec.ByteReader;
import io.landpulse.model.codec.ByteWriter;
import io.landpulse.model.codec.Decimals;
import io.landpulse.model.codec.Hashes;
import io.landpulse.model.series.Bands;
import io.landpulse.schemas.Alert;
import java.time.LocalDate;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An alert as it stands after one observation. A new field goes into {@link Figures}, and is stored
 * as a further optional part with a bit of its own, so that older bytes still read.
 *
 * <pre>
 * u8 status (0 provisional, 1 confirmed, 2 retracted, 3 ended), u8 bits (1 decrease, 2 rated, 4 change, 8 kind, 16 sources),
 * i32 opened, i32 time, i32 firstSeen, i32 confirmed, f32 magnitude, f32 statistic, f32 threshold,
 * if rated: varint bands, f32 confidence
 * then where its bit is set: f32 change, u8 kind (0 loss, 1 decline, 2 drought), text sources
 * </pre>
 */
public record AlertState(Alert.Status status, boolean down, Dates dates, Figures figures) {
  /** The day of something that has not happened. */
  public static final int NEVER = Integer.MIN_VALUE;

  private static final List<Alert.Status> STORED_STATUSES =
      List.of(
          Alert.Status.PROVISIONAL,
          Alert.Status.CONFIRMED,
          Alert.Status.RETRACTED,
          Alert.Status.ENDED);
  private static final int DECREASE = 1;
  private static final int RATED = 2;
  private static final int HAS_CHANGE = 4;
  private static final int HAS_KIND = 8;
  private static final int HAS_SOURCES = 16;
  private static final List<Alert.Kind> STORED_KINDS =
      List.of(Alert.Kind.LOSS, Alert.Kind.DECLINE, Alert.Kind.DROUGHT);

  /**
   * An alert's dates, as days since 1970-01-01.
   *
   * @param opened the day of the alert's first record, which with the pixel identifies it
   * @param time the day of the observation that caused this state
   * @param confirmed {@link AlertState#NEVER} before confirmation
   */
  public record Dates(int opened, int time, int firstSeen, int confirmed) {
    public Dates on(int day) {
      return new Dates(opened, day, firstSeen, confirmed);
    }
  }

  /**
   * What the detector measured.
   *
   * @param bands as {@link Bands#bits}, where the detector chose them; otherwise 0
   * @param confidence NaN where the method gives none
   * @param change NaN in a state that release 1 stored
   * @param sources their names between spaces, or empty
   */
  public record Figures(
      float magnitude,
      float statistic,
      float threshold,
      int bands,
      float confidence,
      float change,
      Alert.@Nullable Kind kind,
      String sources) {}

  /** Takes the changes of one detector's alerts in one cell. */
  @FunctionalInterface
  public interface Sink {
    Sink NOWHERE = (pixel, alert) -> {};

    void accept(int pixel, AlertState alert);
  }

  /** Whether the alert has been confirmed, even if it has since ended or been retracted. */
  public boolean wasConfirmed() {
    return dates.confirmed() != NEVER;
  }

  public boolean isRetracted() {
    return status == Alert.Status.RETRACTED;
  }

  /**
   * Whether a later state says nothing new. A figure that release 1 did not store is no news, or an
   * upgrade would send old alerts again.
   */
  public boolean isRepeatedBy(AlertState later) {
    Figures own = figures;
    float change = Float.isNaN(own.change()) ? later.figures.change() : own.change();
    Figures filled =
        new Figures(
            own.magnitude(),
            own.statistic(),
            own.threshold(),
            own.bands(),
            own.confidence(),
            change,
            own.kind(),
            own.sources());
    return new AlertState(status, down, dates, filled).equals(later);
  }

  /** The same alert with a new status. */
  public AlertState turn(Alert.Status next, int day) {
    return new AlertState(next, down, dates.on(day), figures);
  }

  /** The record that tells the world of this state. */
  public Alert toRecord(
      String monitor, String detector, String method, PixelPlace place, int revision) {
    LocalDate opened = LocalDate.ofEpochDay(dates.opened());
    float confidence = figures.confidence();
    return new Alert(
        Hashes.id(monitor, detector, opened.toString(), place.id()),
        revision,
        monitor,
        detector,
        method,
        place.id(),
        status,
        LocalDate.ofEpochDay(dates.time()),
        LocalDate.ofEpochDay(dates.firstSeen()),
        wasConfirmed() ? LocalDate.ofEpochDay(dates.confirmed()) : null,
        down ? Alert.Direction.DECREASE : Alert.Direction.INCREASE,
        Decimals.sevenDigits(figures.magnitude()),
        Decimals.sevenDigits(figures.statistic()),
        Decimals.sevenDigits(figures.threshold()),
        place.lon(),
        place.lat(),
        place.onGrid(),
        Bands.names(figures.bands()),
        Float.isNaN(confidence) ? null : Math.rint(100.0 * confidence) / 100,
        figures.kind(),
        Float.isNaN(figures.change()) ? null : Decimals.sevenDigits(figures.change()),
        figures.sources().isEmpty() ? null : figures.sources());
  }

  public void write(ByteWriter out) {
    boolean rated = figures.bands() != 0 || !Float.isNaN(figures.confidence());
    int parts =
        (rated ? RATED : 0)
            | (Float.isNaN(figures.change()) ? 0 : HAS_CHANGE)
            | (figures.kind() == null ? 0 : HAS_KIND)
            | (figures.sources().isEmpty() ? 0 : HAS_SOURCES);
    out.u8(STORED_STATUSES.indexOf(status)).u8((down ? DECREASE : 0) | parts);
    out.i32(dates.opened()).i32(dates.time()).i32(dates.firstSeen()).i32(dates.confirmed());
    out.f32(figures.magnitude()).f32(figures.statistic()).f32(figures.threshold());
    if (rated) {
      out.varint(figures.bands()).f32(figures.confidence());
    }
    if ((parts & HAS_CHANGE) != 0) {
      out.f32(figures.change());
    }
    if ((parts & HAS_KIND) != 0) {
      out.u8(STORED_KINDS.indexOf(figures.kind()));
    }
    if ((parts & HAS_SOURCES) != 0) {
      out.text(figures.sources());
    }
  }

  public static AlertState read(ByteReader in) {
    Alert.Status status = STORED_STATUSES.get(in.u8());
    int bits = in.u8();
    boolean rated = (bits & RATED) != 0;
    Dates dates = new Dates(in.i32(), in.i32(), in.i32(), in.i32());
    Figures figures =
        new Figures(
            in.f32(),
            in.f32(),
            in.f32(),
            rated ? (int) in.varint() : 0,
            rated ? in.f32() : Float.NaN,
            (bits & HAS_CHANGE) != 0 ? in.f32() : Float.NaN,
            (bits & HAS_KIND) != 0 ? STORED_KINDS.get(in.u8()) : null,
            (bits & HAS_SOURCES) != 0 ? in.text() : "");
    return new AlertState(status, (bits & DECREASE) != 0, dates, figures);
  }
}
