package io.landpulse.schemas;

import java.time.LocalDate;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * One record of an alert. Of the records with one id, the highest revision is the current state.
 *
 * @param time the date of the observation that caused this record
 * @param firstSeen the estimated onset
 * @param confirmed the date on which the method's own criterion was met; null before that
 * @param magnitude observed minus expected, in the band's units
 * @param onGrid where the pixel lies, if it is one of a scene
 * @param bands those that the detector chose for the pixel, between spaces, if it had a choice
 * @param confidence the chance that the disturbance is real, if the method gives one
 * @param kind what has happened, if the method can tell
 * @param change the mean departure since {@code firstSeen}, in the band's units; null only in a
 *     record from before this field
 * @param sources those that gave evidence, between spaces, where observations name any
 */
public record Alert(
    String id,
    int revision,
    String monitor,
    String detector,
    String method,
    String pixel,
    Status status,
    LocalDate time,
    LocalDate firstSeen,
    @Nullable LocalDate confirmed,
    Direction direction,
    double magnitude,
    double statistic,
    double threshold,
    @Nullable Double lon,
    @Nullable Double lat,
    @Nullable GridPixel onGrid,
    @Nullable String bands,
    @Nullable Double confidence,
    @Nullable Kind kind,
    @Nullable Double change,
    @Nullable String sources) {

  /** An alert with no kind, change or sources. */
  public Alert(
      String id,
      int revision,
      String monitor,
      String detector,
      String method,
      String pixel,
      Status status,
      LocalDate time,
      LocalDate firstSeen,
      @Nullable LocalDate confirmed,
      Direction direction,
      double magnitude,
      double statistic,
      double threshold,
      @Nullable Double lon,
      @Nullable Double lat,
      @Nullable GridPixel onGrid,
      @Nullable String bands,
      @Nullable Double confidence) {
    this(
        id,
        revision,
        monitor,
        detector,
        method,
        pixel,
        status,
        time,
        firstSeen,
        confirmed,
        direction,
        magnitude,
        statistic,
        threshold,
        lon,
        lat,
        onGrid,
        bands,
        confidence,
        null,
        null,
        null);
  }

  /** An alert of a method that neither chooses bands nor gives a confidence. */
  public Alert(
      String id,
      int revision,
      String monitor,
      String detector,
      String method,
      String pixel,
      Status status,
      LocalDate time,
      LocalDate firstSeen,
      @Nullable LocalDate confirmed,
      Direction direction,
      double magnitude,
      double statistic,
      double threshold,
      @Nullable Double lon,
      @Nullable Double lat,
      @Nullable GridPixel onGrid) {
    this(
        id, revision, monitor, detector, method, pixel, status, time, firstSeen, confirmed,
        direction, magnitude, statistic, threshold, lon, lat, onGrid, null, null);
  }

  /** The same for a pixel that is not one of a scene. */
  public Alert(
      String id,
      int revision,
      String monitor,
      String detector,
      String method,
      String pixel,
      Status status,
      LocalDate time,
      LocalDate firstSeen,
      @Nullable LocalDate confirmed,
      Direction direction,
      double magnitude,
      double statistic,
      double threshold,
      @Nullable Double lon,
      @Nullable Double lat) {
    this(
        id, revision, monitor, detector, method, pixel, status, time, firstSeen, confirmed,
        direction, magnitude, statistic, threshold, lon, lat, null);
  }

  /** The value of the {@code schema} field in JSON. */
  public static final int SCHEMA = 1;

  /** Where an alert is in its life. */
  public enum Status {
    PROVISIONAL,
    CONFIRMED,
    RETRACTED,
    ENDED;

    /** The spelling in JSON. */
    public String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** What has happened to the vegetation. */
  public enum Kind {
    /** The cover is gone. */
    LOSS("cover lost"),
    /** It has thinned or died back, in part or by degrees. */
    DECLINE("cover declining"),
    DROUGHT("drought");

    private final String words;

    Kind(String words) {
      this.words = words;
    }

    /** The spelling in JSON. */
    public String label() {
      return name().toLowerCase(Locale.ROOT);
    }

    /** What people are shown. */
    public String words() {
      return words;
    }
  }

  /** Which way the watched values moved. */
  public enum Direction {
    DECREASE,
    INCREASE;

    /** The spelling in JSON. */
    public String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }
}
