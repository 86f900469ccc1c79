package io.landpulse.app.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.fail;

import io.landpulse.app.cli.settings.Settings;
import io.landpulse.model.engine.MemoryStore;
import io.landpulse.model.engine.Replay;
import io.landpulse.schemas.Alert;
import io.landpulse.schemas.AlertJson;
import io.landpulse.schemas.InvalidEventException;
import io.landpulse.schemas.Observation;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;

/** Simulated forest pixels, of which every second one is cleared, and ways to compare alerts. */
public final class Clearings {
  /** Settings with one monitor, {@code forest}, and two detectors. */
  public static final String SETTINGS =
      """
      monitors:
        forest:
          monitorFrom: 2019-01-01
          refit: never
          detectors:
            mosum: {method: bfast, band: ndvi, harmonics: 1, trend: false, history: all}
            filter: {method: kalman, bands: [ndvi], harmonics: 1, direction: decrease}
      """;

  /** Dates in a series: three years of history, then two of monitoring. */
  public static final int DATES = 114;

  private static final int FIRST_CLEARING = 72;

  private Clearings() {}

  /** Date by date, as scenes arrive. The clearings are spread over the monitored years. */
  public static List<Observation> observations(int pixels) {
    Random random = new Random(7);
    List<Observation> all = new ArrayList<>();
    for (int step = 0; step < DATES; step++) {
      LocalDate date = LocalDate.of(2016, 1, 1).plusDays(16L * step);
      for (int pixel = 0; pixel < pixels; pixel++) {
        boolean cleared = pixel % 2 == 0 && step >= FIRST_CLEARING + pixel % 30;
        double season = 0.05 * Math.sin(2 * Math.PI * date.getDayOfYear() / 365);
        double ndvi = (cleared ? 0.3 : 0.8) + season + 0.02 * random.nextGaussian();
        all.add(Observation.of("forest", "p" + pixel, date, Map.of("ndvi", ndvi)));
      }
    }
    return all;
  }

  public static String csv(List<Observation> observations) {
    StringBuilder csv = new StringBuilder("pixel,time,ndvi\n");
    observations.forEach(
        o -> csv.append("%s,%s,%s\n".formatted(o.pixel(), o.time(), o.bands().get("ndvi"))));
    return csv.toString();
  }

  /** Every alert record that {@code replay} gives, as JSON. */
  public static List<String> replayed(Settings settings, List<Observation> observations)
      throws InvalidEventException {
    Replay replay = new Replay(settings.monitors(), new MemoryStore());
    for (Observation observation : observations) {
      replay.add(observation);
    }
    return replay.cells().stream()
        .flatMap(cell -> replay.run(cell, false).alerts().stream())
        .map(AlertJson::line)
        .toList();
  }

  /** The last record of each alert that is not retracted, less its revision, in order of id. */
  public static List<String> standing(List<String> records) {
    Map<String, Alert> latest = new TreeMap<>();
    for (String json : records) {
      Alert alert = parse(json);
      latest.merge(alert.id(), alert, (a, b) -> a.revision() > b.revision() ? a : b);
    }
    return latest.values().stream()
        .filter(alert -> alert.status() != Alert.Status.RETRACTED)
        .map(alert -> AlertJson.line(alert).replaceFirst("\"revision\":\\d+,", ""))
        .toList();
  }

  public static Alert parse(String json) {
    try {
      return AlertJson.read(json.getBytes(UTF_8));
    } catch (InvalidEventException e) {
      return fail("not an alert: " + json, e);
    }
  }
}
