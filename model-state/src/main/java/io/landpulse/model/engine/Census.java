package io.landpulse.model.engine;

import io.landpulse.model.lifecycle.AlertState;
import io.landpulse.model.lifecycle.DetectorTrack;
import io.landpulse.model.series.Frame;
import io.landpulse.schemas.Alert;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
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
  private final Tracks tracks;
  private final Places places;
  private final int changedFrom;

  /** The tracks must be at the cell's newest observation. */
  Census(Cell cell, Tracks tracks, Places places, int changedFrom) {
    this.cell = cell;
    this.tracks = tracks;
    this.places = places;
    this.changedFrom = Math.max(changedFrom, cell.baseDay);
  }

  public CellKey key() {
    return cell.key;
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
    return cell.log.newestDay();
  }

  /** The longitude and latitude of a cell of one pixel, if its events gave them. */
  public double @Nullable [] lonLat() {
    Places.Place place = places.of(0);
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
    return cell.log.frames(fromDay, newestDay()).stream().mapToInt(Frame::day).toArray();
  }

  /** The pixels that a detector has monitored an observation of, between two days inclusive. */
  public BitSet observed(int detector, int fromDay, int toDay) {
    DetectorTrack track = tracks.tracks.get(detector);
    BitSet observed = new BitSet();
    for (Frame frame : cell.log.frames(fromDay, toDay)) {
      List<String> bands = List.of();
      float[][] planes = {};
      for (int pixel = 0; pixel < cell.key.pixels(); pixel++) {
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
    List<String> names = tracks.detectors.stream().map(NamedDetector::name).toList();
    List<Span> spans = new ArrayList<>();
    new Ledger(cell, places)
        .forEach(
            (slot, change) -> {
              int detector = names.indexOf(slot.detector());
              if (detector >= 0
                  && change.confirmed() != AlertState.NEVER
                  && change.status() != Alert.Status.RETRACTED) {
                int ended = change.status() == Alert.Status.ENDED ? change.time() : NOT_YET;
                spans.add(
                    new Span(
                        detector, slot.pixel(), change.confirmed(), ended, change.magnitude()));
              }
            });
    spans.sort(
        Comparator.comparingInt(Span::detector)
            .thenComparingInt(Span::pixel)
            .thenComparingInt(Span::confirmed));
    return spans;
  }
}
