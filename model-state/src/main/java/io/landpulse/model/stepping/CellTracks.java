package io.landpulse.model.stepping;

import io.landpulse.model.cell.Cell;
import io.landpulse.model.cell.CellExtent;
import io.landpulse.model.codec.ByteReader;
import io.landpulse.model.codec.ByteWriter;
import io.landpulse.model.detector.StepResults;
import io.landpulse.model.lifecycle.AlertState;
import io.landpulse.model.lifecycle.DetectorTrack;
import io.landpulse.model.lifecycle.StateCounts;
import io.landpulse.model.monitor.DetectorPlan;
import io.landpulse.model.monitor.MonitorPlan;
import io.landpulse.model.series.Frame;
import io.landpulse.model.series.History;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/**
 * A track for each of a monitor's detectors, reused from cell to cell.
 *
 * <pre>
 * snapshot: for each detector, i64 fingerprint of its name, revision and settings, bytes (see DetectorTrack)
 * </pre>
 */
public final class CellTracks {

  /** The sinks for steps whose alerts have been sent before. */
  static final Function<DetectorPlan, AlertState.Sink> SILENT = detector -> AlertState.Sink.NOWHERE;

  public final List<DetectorPlan> detectors;
  public final List<DetectorTrack> tracks = new ArrayList<>();
  // Counts are stored in the order of the detectors' names, since reordering them is no change of
  // settings.
  private final int[] ranks;
  private final long[] fingerprints;
  private final ByteWriter one = new ByteWriter(0);
  private final ByteWriter whole = new ByteWriter(0);

  CellTracks(MonitorPlan monitor, int pixels) {
    detectors = monitor.detectors;
    fingerprints = detectors.stream().mapToLong(monitor::fingerprintOf).toArray();
    StepResults results = new StepResults(pixels);
    detectors.forEach(
        named -> tracks.add(DetectorTrack.of(named.detector(), monitor.rules, results)));
    List<String> names = detectors.stream().map(DetectorPlan::name).sorted().toList();
    ranks = detectors.stream().mapToInt(named -> names.indexOf(named.name())).toArray();
  }

  /** The pixels in each state, as {@link Cell#counts} holds them. */
  int[] count(CellExtent extent) {
    int[] counts = new int[ranks.length * StateCounts.STORED];
    for (int d = 0; d < ranks.length; d++) {
      extent.count(tracks.get(d)).copyTo(counts, ranks[d] * StateCounts.STORED);
    }
    return counts;
  }

  /** Loads a snapshot, and returns the tracks that it lacked, which start afresh. */
  public List<DetectorTrack> load(Cell cell, byte[] snapshot) {
    return cell.decoding(() -> read(snapshot, cell));
  }

  private List<DetectorTrack> read(byte[] snapshot, Cell cell) {
    List<DetectorTrack> lacking = new ArrayList<>(tracks);
    for (ByteReader in = new ByteReader(snapshot); in.hasMore(); ) {
      long fingerprint = cell.currentFingerprint(in.i64());
      ByteReader own = in.part();
      for (int d = 0; d < tracks.size(); d++) {
        if (fingerprints[d] == fingerprint) {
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
      whole.i64(fingerprints[d]).bytes(one);
    }
    return whole.toBytes();
  }

  void step(Frame frame, History history, Function<DetectorPlan, AlertState.Sink> sinks) {
    for (int d = 0; d < tracks.size(); d++) {
      tracks.get(d).step(frame, history, sinks.apply(detectors.get(d)));
    }
  }

  public void restate(Function<DetectorPlan, AlertState.Sink> sinks) {
    for (int d = 0; d < tracks.size(); d++) {
      tracks.get(d).restate(sinks.apply(detectors.get(d)));
    }
  }
}
