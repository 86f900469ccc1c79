package io.landpulse.model.lifecycle;

import io.landpulse.model.codec.ByteReader;
import io.landpulse.model.codec.ByteWriter;
import io.landpulse.model.codec.StateColumns;
import io.landpulse.model.detector.AfterAlert;
import io.landpulse.model.detector.FitPeriods;
import io.landpulse.model.detector.Model;
import io.landpulse.model.detector.ModelDetector;

/**
 * All that one detector keeps for the pixels of one cell. Its bytes are the columns of {@link
 * PixelPhases}, {@link BandChoices}, {@link FitPeriods}, the model and {@link EvidenceRuns}, in
 * that order, and then the {@link CellAlerts}.
 */
final class TrackState {
  final ModelDetector detector;
  final PixelPhases phases;
  final BandChoices choices;
  final FitPeriods fits;
  final Model model;
  final EvidenceRuns runs;
  final CellAlerts alerts;
  final StateColumns columns;

  TrackState(ModelDetector detector, int pixels) {
    this.detector = detector;
    columns = new StateColumns(pixels);
    phases = new PixelPhases(columns);
    choices = new BandChoices(detector, columns);
    fits = new FitPeriods(columns);
    model = detector.newModel(columns, fits);
    runs = new EvidenceRuns(columns);
    alerts = new CellAlerts(pixels, model.baselineLength());
  }

  int pixels() {
    return columns.pixels();
  }

  /**
   * Whether the pixel is under a confirmed alert, and has neither recovered nor been fitted anew.
   */
  boolean isDisturbed(int pixel) {
    PixelAlerts.Confirmed alert = alerts.confirmed(pixel);
    return alert != null
        && alert.stands()
        && (detector.afterAlert() != AfterAlert.REFIT || phases.isBroken(pixel));
  }

  void clear() {
    columns.clear();
    alerts.clear();
  }

  void write(ByteWriter out) {
    columns.write(out);
    alerts.write(out);
  }

  void read(ByteReader in) {
    columns.read(in);
    alerts.read(in);
    if (in.hasMore()) {
      throw new IllegalArgumentException("a detector's state is longer than its layout");
    }
  }
}
