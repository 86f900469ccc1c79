package io.landpulse.model.engine;

import io.landpulse.model.cell.AlertLedger;
import io.landpulse.model.cell.Cell;
import io.landpulse.model.lifecycle.DetectorTrack;
import io.landpulse.model.lifecycle.MonitorRules;
import io.landpulse.model.lifecycle.PixelPlace;
import io.landpulse.model.log.ObservationLog;
import io.landpulse.model.monitor.DetectorPlan;
import io.landpulse.model.series.Frame;
import io.landpulse.model.stepping.CellTracks;
import io.landpulse.schemas.Alert;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What a cell adds to a summary over an area, just after it has changed. It holds only during the
 * call that it is given to. Days count from 1970-01-01, and detectors by their place in the
 * monitor.
 */
public final class Census {
  /** The day of something that has not happened. */
  public static final int NOT_YET = Integer.MAX_VALUE;

  /** A confirmed alert that stands. */
  public record Span(int detector, int pixel, int confirmed, int ended, float magnitude) {}

  private final Cell cell;
  private final CellTracks tracks;

  private final int changedFrom;

  /** The tracks must be at the cell's newest observation. */
  Census(Cell cell, CellTracks tracks, int changedFrom) {
    this.cell = cell;
    this.tracks = tracks;

    this.changedFrom = Math.max(changedFrom, cell.baseDay);
  }

  public CellKey key() {
    return CellKey.of(cell.id);
  }

  /** Nothing that was observed before this day has changed. */
  public int changedFrom() {
    return changedFrom;
  }

  /** Nothing before this day, which starts a year, can change any more. */
  public int frozenBefore() {
    return cell.baseDay;
  }

  public int newestDay() {
    return Math.max(MonitorRules.DAWN, cell.log.newestDay());
  }

  /**
   * How far the cell's series has really come, or {@link #NOT_YET} before it has two dates within
   * about a year. Unlike {@link #newestDay}, it is not moved by one stray event dated years ahead.
   */
  public int reachedDay() {
    int day = cell.log.reachedDay();
    return day == ObservationLog.EMPTY ? NOT_YET : day;
  }

  /** The longitude and latitude of a cell of one pixel, if its events gave them. */
  public double @Nullable [] lonLat() {
    PixelPlace place = cell.places.of(0);
    return place.lon() == null || place.lat() == null
        ? null
        : new double[] {place.lon(), place.lat()};
  }

  /** The day from which a pixel has been monitored, or {@link #NOT_YET}. */
  public int monitoredFrom(int detector, int pixel) {
    return tracks.tracks.get(detector).monitoredFrom(pixel);
  }

  /** The days with any event, from {@code fromDay} on. */
  public int[] days(int fromDay) {
    IntStream.Builder days = IntStream.builder();
    cell.log.frames(fromDay, newestDay()).forEach(frame -> days.add(frame.day()));
    return days.build().toArray();
  }

  /** The pixels that a detector has monitored an observation of, between two days inclusive. */
  public BitSet observed(int detector, int fromDay, int toDay) {
    DetectorTrack track = tracks.tracks.get(detector);
    BitSet observed = new BitSet();
    for (Frame frame : cell.log.frames(fromDay, toDay)) {
      List<String> bands = List.of();
      float[][] planes = {};
      for (int pixel = 0; pixel < cell.id.pixels(); pixel++) {
        if (!bands.equals(track.bands(pixel))) {
          bands = track.bands(pixel);
          planes = frame.bands(bands);
        }
        if (frame.day() >= track.monitoredFrom(pixel) && Frame.complete(planes, pixel)) {
          observed.set(pixel);
        }
      }
    }
    return observed;
  }

  /** By detector and pixel, and then oldest first. */
  public List<Span> alerts() {
    List<String> names = tracks.detectors.stream().map(DetectorPlan::name).toList();
    List<Span> spans = new ArrayList<>();
    new AlertLedger(cell)
        .forEach(
            (slot, alert) -> {
              int detector = names.indexOf(slot.detector());
              if (detector >= 0 && alert.wasConfirmed() && !alert.isRetracted()) {
                int ended = alert.status() == Alert.Status.ENDED ? alert.dates().time() : NOT_YET;
                spans.add(
                    new Span(
                        detector,
                        slot.pixel(),
                        alert.dates().confirmed(),
                        ended,
                        alert.figures().magnitude()));
              }
            });
    spans.sort(
        Comparator.comparingInt(Span::detector)
            .thenComparingInt(Span::pixel)
            .thenComparingInt(Span::confirmed));
    return spans;
  }
}
