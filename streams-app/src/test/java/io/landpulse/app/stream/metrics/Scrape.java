package io.landpulse.app.stream.metrics;

import io.landpulse.app.cli.serve.Service;
import io.landpulse.app.testing.Api;
import java.io.IOException;
import java.util.Arrays;

/** The text of one scrape. */
public record Scrape(String text) {
  static Scrape of(Service service) throws IOException, InterruptedException {
    return new Scrape(new Api(service.url(), null).get("/metrics").body());
  }

  /** The sum of a metric's series that have these texts in their labels. NaN if there is none. */
  public double sum(String name, String... labels) {
    return text.lines()
        .filter(line -> line.startsWith(name + " ") || line.startsWith(name + "{"))
        .filter(line -> Arrays.stream(labels).allMatch(line::contains))
        .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' '))))
        .reduce(Double::sum)
        .orElse(Double.NaN);
  }
}
