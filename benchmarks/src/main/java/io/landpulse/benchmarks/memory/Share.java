package io.landpulse.benchmarks.memory;

import io.landpulse.benchmarks.work.Cube;
import io.landpulse.benchmarks.work.Work;
import io.landpulse.model.codec.ByteReader;
import io.landpulse.model.codec.ByteWriter;
import io.landpulse.model.detector.Detector;
import io.landpulse.model.detector.DetectorContext;
import io.landpulse.model.detector.StepResults;
import io.landpulse.model.lifecycle.AlertState;
import io.landpulse.model.lifecycle.DetectorTrack;
import io.landpulse.model.lifecycle.MonitorRules;
import io.landpulse.model.series.Calendar;
import io.landpulse.model.series.Frame;
import io.landpulse.model.settings.Options;
import io.landpulse.schemas.Plane;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** One thread's blocks of the cube, with their values and models in memory, as nrt has them. */
public final class Share {
  /** Two threads' shares come to the 400 by 400 pixels of nrt's run, and a few more. */
  static final int BLOCKS = 20;

  static final int PIXELS = BLOCKS * Cube.BLOCK * Cube.BLOCK;

  /** The scenes after the first, which brings the fit. */
  static final int STEPS = 15;

  private final List<List<Frame>> frames = new ArrayList<>();
  private final List<DetectorTrack> tracks = new ArrayList<>();
  private final AlertState.Sink sink = (pixel, change) -> this.changes++;
  private long changes;

  public Share(Work work, int blocks) {
    MonitorRules rules =
        MonitorRules.read(Options.of(Map.of("monitorFrom", Cube.MONITOR_FROM.toString())));
    Detector detector = work.detector(new DetectorContext(Calendar.DAILY, rules.monitorFrom()));
    Cube cube = work.cube(Cube.BLOCK * blocks, Cube.HISTORY);
    int pixels = Cube.BLOCK * Cube.BLOCK;
    StepResults readings = new StepResults(pixels);
    for (int block = 0; block < blocks; block++) {
      List<Frame> own = new ArrayList<>();
      for (int scene = -Cube.HISTORY; scene <= STEPS; scene++) {
        int day = (int) Cube.date(scene).toEpochDay();
        Map<String, Plane> planes = cube.block(scene, block).bands();
        var frame =
            new Frame(
                day,
                Calendar.DAILY.time(day),
                pixels,
                band ->
                    planes.containsKey(band)
                        ? Objects.requireNonNull(planes.get(band)).values()
                        : null);
        frame.bands(cube.bands());
        own.add(frame);
      }
      frames.add(own);
      tracks.add(DetectorTrack.of(detector, rules, readings));
    }
  }

  /** Fits every pixel anew, and takes in the first scene. */
  public void fit() {
    for (int block = 0; block < tracks.size(); block++) {
      fit(block);
    }
  }

  void fit(int block) {
    tracks.get(block).clear();
    step(block, 0);
  }

  /** Takes in a scene, and returns the number of changes to alerts so far. */
  public long step(int scene) {
    for (int block = 0; block < tracks.size(); block++) {
      step(block, scene);
    }
    return changes;
  }

  private void step(int block, int scene) {
    List<Frame> own = frames.get(block);
    tracks
        .get(block)
        .step(own.get(Cube.HISTORY + scene), (from, to) -> between(own, from, to), sink);
  }

  List<byte[]> save() {
    List<byte[]> saved = new ArrayList<>();
    ByteWriter out = new ByteWriter(0);
    for (DetectorTrack track : tracks) {
      track.save(out.clear());
      saved.add(out.toBytes());
    }
    return saved;
  }

  void load(List<byte[]> saved) {
    for (int block = 0; block < saved.size(); block++) {
      tracks.get(block).load(new ByteReader(saved.get(block)));
    }
  }

  /** The stored size of the models as they stand, with the state of any alerts. */
  public double bytesPerPixel() {
    double bytes = save().stream().mapToLong(saved -> saved.length).sum();
    return bytes / tracks.size() / (Cube.BLOCK * Cube.BLOCK);
  }

  private static List<Frame> between(List<Frame> all, int fromDay, int toDay) {
    int first = all.get(0).day();
    int from = Math.max(0, Math.floorDiv(fromDay - first + 4, 5));
    return all.subList(from, Math.max(from, Math.floorDiv(toDay - first, 5) + 1));
  }
}
