package io.landpulse.model.engine;

import io.landpulse.schemas.Alert;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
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

  /** One observation of one band. */
  public record Value(LocalDate time, float value) {}

  /** The history that one of a detector's models was fitted on. */
  public record Fit(String detector, LocalDate start, LocalDate end, int count) {}
}
