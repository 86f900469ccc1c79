package io.landpulse.app.web.pixel;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.landpulse.app.web.http.JsonReplies;
import io.landpulse.model.engine.Forecast;
import io.landpulse.model.engine.Monitor;
import io.landpulse.model.engine.NamedDetector;
import io.landpulse.model.engine.PixelReport;
import io.landpulse.model.engine.PixelStory;
import io.landpulse.model.engine.TraceRow;
import org.jspecify.annotations.Nullable;

/** A pixel's story as JSON. What has no value is left out. */
final class StoryJson {
  private StoryJson() {}

  static ObjectNode of(Monitor monitor, String pixel, PixelStory story) {
    ObjectNode json = JsonReplies.object().put("monitor", monitor.name()).put("pixel", pixel);
    put(json, "lon", story.lon());
    put(json, "lat", story.lat());
    ObjectNode observations = json.putObject("observations");
    story
        .observations()
        .forEach(
            (band, values) -> {
              ArrayNode series = observations.putArray(band);
              values.forEach(
                  value ->
                      series
                          .addObject()
                          .put("time", value.time().toString())
                          .put("value", value.value()));
            });
    ArrayNode detectors = json.putArray("detectors");
    for (NamedDetector detector : monitor.detectors()) {
      ObjectNode own =
          detectors.addObject().put("detector", detector.name()).put("method", detector.method());
      own.put("signedStatistic", detector.hasSignedStatistic());
      story.bands(detector).forEach(own.putArray("bands")::add);
      story.reports().stream()
          .filter(report -> report.detector().equals(detector.name()))
          .forEach(report -> addReport(own, report));
      ArrayNode fits = own.putArray("fits");
      story.fits().stream()
          .filter(fit -> fit.detector().equals(detector.name()))
          .forEach(
              fit ->
                  fits.addObject()
                      .put("start", fit.start().toString())
                      .put("end", fit.end().toString())
                      .put("count", fit.count()));
      ArrayNode trace = own.putArray("trace");
      story.trace().stream()
          .filter(row -> row.detector().equals(detector.name()))
          .forEach(row -> addStep(trace.addObject(), row));
      ArrayNode forecast = own.putArray("forecast");
      story.forecasts().stream()
          .filter(row -> row.detector().equals(detector.name()))
          .forEach(row -> addForecast(forecast.addObject(), row));
    }
    return json;
  }

  private static void addReport(ObjectNode json, PixelReport report) {
    json.put("state", report.state().label());
    put(json, "reason", report.reason());
    put(json, "historyStart", report.historyStart());
    put(json, "historyEnd", report.historyEnd());
    put(json, "historyCount", report.historyCount());
    put(json, "sigma", report.sigma());
    put(json, "breakTime", report.breakTime());
    put(json, "magnitude", report.magnitude());
    put(json, "score", report.score());
    put(json, "scoreTime", report.scoreTime());
    put(json, "kind", report.kind() == null ? null : report.kind().label());
    put(json, "leastLoss", report.leastLoss());
  }

  private static void addStep(ObjectNode json, TraceRow row) {
    json.put("time", row.time().toString()).put("band", row.band()).put("value", row.value());
    put(json, "prediction", row.prediction());
    put(json, "variance", row.variance());
    put(json, "statistic", row.statistic());
    put(json, "threshold", row.threshold());
  }

  private static void addForecast(ObjectNode json, Forecast row) {
    json.put("time", row.time().toString()).put("band", row.band());
    json.put("expected", (float) row.expected())
        .put("low", (float) row.low())
        .put("high", (float) row.high());
  }

  private static void put(ObjectNode json, String name, @Nullable Object value) {
    if (value instanceof Number) {
      json.set(name, JsonReplies.JSON.valueToTree(value));
    } else if (value != null) {
      json.put(name, value.toString());
    }
  }
}
