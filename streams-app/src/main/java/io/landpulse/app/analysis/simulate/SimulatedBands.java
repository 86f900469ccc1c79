package io.landpulse.app.analysis.simulate;

import java.util.Map;

/**
 * Gives a detector that watches other bands a straight-line function of the simulated NDVI, noise
 * included, so that no detector knows more than another.
 */
final class SimulatedBands {
  private record Line(double atZero, double slope) {}

  private static final Line ITSELF = new Line(0, 1);
  private static final Map<String, Line> LINES =
      Map.of(
          "blue", new Line(0.12, -0.1),
          "green", new Line(0.16, -0.12),
          "red", new Line(0.25, -0.25),
          "rededge1", new Line(0.28, -0.2),
          "nir", new Line(0.25, 0.2),
          "swir1", new Line(0.4, -0.3),
          "swir2", new Line(0.34, -0.32),
          "ndwi", new Line(0, -1));

  private SimulatedBands() {}

  static float value(String band, float ndvi) {
    Line line = LINES.getOrDefault(band, ITSELF);
    return (float) (line.atZero() + line.slope() * ndvi);
  }
}
