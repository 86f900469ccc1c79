package io.landpulse.spatial.patch;

import io.landpulse.model.codec.ByteReader;
import io.landpulse.model.codec.ByteWriter;
import io.landpulse.model.codec.Hashes;
import io.landpulse.model.monitor.MethodCatalogue;
import io.landpulse.model.series.Calendar;
import io.landpulse.schemas.Grid;
import java.util.Set;

/**
 * The alerts that can join: those of one detector on one grid.
 *
 * <pre>
 * text monitor, text detector, text method, text grid, f64 minHectares, i32 linkDays, text calendar
 * </pre>
 */
record PatchLayer(
    String monitor, String detector, String method, Grid grid, PatchSettings settings) {
  private static final Set<String> PER_IMAGE_METHODS = MethodCatalogue.BUILT_IN.judgingEachImage();

  long number() {
    return Hashes.fingerprint(monitor, detector, grid.toString());
  }

  /** Whether each image has patches of its own: its anomaly regions. */
  boolean isPerImage() {
    return PER_IMAGE_METHODS.contains(method);
  }

  int linkDays() {
    return isPerImage() ? 0 : settings.linkDays();
  }

  PatchLayer with(PatchSettings changed) {
    return new PatchLayer(monitor, detector, method, grid, changed);
  }

  void write(ByteWriter out) {
    out.text(monitor).text(detector).text(method).text(grid.toString());
    out.f64(settings.minHectares()).i32(settings.linkDays()).text(settings.calendar().name());
  }

  static PatchLayer read(ByteReader in) {
    return new PatchLayer(
        in.text(),
        in.text(),
        in.text(),
        Grid.parse(in.text()),
        new PatchSettings(in.f64(), in.i32(), Calendar.valueOf(in.text())));
  }
}
