package io.landpulse.model.engine;

import io.landpulse.model.codec.ByteReader;
import io.landpulse.model.codec.ByteWriter;
import io.landpulse.model.detector.StepResults;
import io.landpulse.model.lifecycle.AlertState;
import io.landpulse.model.lifecycle.DetectorTrack;
import io.landpulse.model.series.Frame;
import io.landpulse.model.series.History;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/**
 * A track for each of a monitor's detectors, reused from cell to cell.
 *
 * <pre>
 * snapshot: for each detector, i64 fingerprint of its name and settings, bytes (see DetectorTrack)
 * </pre>
 */
final class Tracks {
  static final byte[] NO_SNAPSHOT = {};

  final List<NamedDetector> detectors;
  final List<DetectorTrack> tracks = new ArrayList<>();
  // Each detector's place in order of name, since reordering them is no change of settings.
  private final int[] ranks;
  private final ByteWriter one = new ByteWriter(0);
  private final ByteWriter whole = new ByteWriter(0);

  Tracks(Monitor monitor, int pixels) {
    detectors = monitor.detectors();
    StepResults readings = new StepResults(pixels);
    detectors.forEach(
        named -> tracks.add(new DetectorTrack(named.detector, monitor.rules, readings)));
    List<String> names = detectors.stream().map(NamedDetector::name).sorted().toList();
    ranks = detectors.stream().mapToInt(named -> names.indexOf(named.name())).toArray();
  }

  /** The pixels in each {@link PixelState}, as {@link Cell#counts} holds them. */
  int[] count(Extent extent) {
    int[] counts = new int[ranks.length * Inventory.STATES];
    for (int d = 0; d < ranks.length; d++) {
      extent.count(tracks.get(d), counts, ranks[d] * Inventory.STATES);
    }
    return counts;
  }

  /** Loads a snapshot, and returns the tracks that it lacked, which start afresh. */
  List<DetectorTrack> load(byte[] snapshot) {
    List<DetectorTrack> lacking = new ArrayList<>(tracks);
    for (ByteReader in = new ByteReader(snapshot); in.hasMore(); ) {
      long fingerprint = in.i64();
      ByteReader own = in.part();
      for (int d = 0; d < tracks.size(); d++) {
        if (detectors.get(d).fingerprint == fingerprint) {
          tracks.get(d).load(own);
          lacking.remove(tracks.get(d));
        }
      }
    }
    lacking.forEach(DetectorTrack::clear);
    return lacking;
  }

  int fitsTried() {
    int fits = 0;
    for (DetectorTrack track : tracks) {
      fits += track.fitsTried();
    }
    return fits;
  }

  byte[] save() {
    whole.clear();
    for (int d = 0; d < tracks.size(); d++) {
      tracks.get(d).save(one.clear());
      whole.i64(detectors.get(d).fingerprint).bytes(one);
    }
    return whole.toBytes();
  }

  void step(Frame frame, History history, Function<NamedDetector, AlertState.Sink> sinks) {
    for (int d = 0; d < tracks.size(); d++) {
      tracks.get(d).step(frame, history, sinks.apply(detectors.get(d)));
    }
  }

  void restate(Function<NamedDetector, AlertState.Sink> sinks) {
    for (int d = 0; d < tracks.size(); d++) {
      tracks.get(d).restate(sinks.apply(detectors.get(d)));
    }
  }
}
