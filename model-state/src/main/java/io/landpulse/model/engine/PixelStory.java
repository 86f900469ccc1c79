package io.landpulse.model.engine;

import io.landpulse.schemas.Alert;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * All that explains one pixel, as for a chart.
 *
 * @param observations its valid values of each watched band or covariate, oldest first
 * @param fits the stable history of each model that it has had
 */
public record PixelStory(
    @Nullable Double lon,
    @Nullable Double lat,
    Map<String, List<Value>> observations,
    List<Fit> fits,
    List<PixelReport> reports,
    List<TraceRow> trace,
    List<Alert> alerts,
    List<Forecast> forecasts) {

  /** The bands in which to show a detector: those it chose for this pixel, if it has a choice. */
  public List<String> bands(NamedDetector detector) {
    if (!detector.chooses()) {
      return detector.bands();
    }
    return reports.stream()
        .filter(report -> report.detector().equals(detector.name()))
        .map(PixelReport::bands)
        .filter(Objects::nonNull)
        .findFirst()
        .map(chosen -> List.of(chosen.split(" ")))
        .orElseGet(
            () ->
                detector.bandsAmong(band -> !observations.getOrDefault(band, List.of()).isEmpty()));
  }

  /** One observation of one band. */
  public record Value(LocalDate time, float value) {}

  /** The history that one of a detector's models was fitted on. */
  public record Fit(String detector, LocalDate start, LocalDate end, int count) {}
}
