package io.landpulse.app.cli.demo;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.landpulse.app.cli.serve.Service;
import io.landpulse.app.cli.settings.Settings;
import io.landpulse.app.stream.client.AlertReader;
import io.landpulse.app.stream.client.RefusedRecords;
import io.landpulse.app.stream.client.Sender;
import io.landpulse.app.web.format.AlertWords;
import io.landpulse.model.engine.Monitor;
import io.landpulse.model.engine.NamedDetector;
import io.landpulse.model.failure.Failure;
import io.landpulse.schemas.Alert;
import io.landpulse.schemas.AlertJson;
import io.landpulse.schemas.InvalidEventException;
import java.io.PrintWriter;
import java.time.Duration;
import java.time.LocalDate;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** One run of the demo. Scenes go in, and alerts and patches come out, through the real topics. */
final class Demo {
  static final long SEED = 1;
  static final String SETTINGS =
      """
      monitors:
        simulated:
          monitorFrom: %s
          blockSize: %d
      """
          .formatted(Landscape.MONITOR_FROM, SimulatedScenes.BLOCK_SIZE);

  private static final Duration SCENE_ON_SCREEN = Duration.ofMillis(500);

  private final Settings settings =
      Settings.parse(Districts.addTo(SETTINGS), "the demo's settings");
  private final Monitor monitor = settings.select(null).monitor();
  private final Landscape landscape = new Landscape(SEED);
  private final Scorecard scorecard =
      new Scorecard(landscape, monitor.detectors().stream().map(NamedDetector::name).toList());
  // A person wants each change of status, not every revision.
  private final Set<String> shown = new HashSet<>();
  private final PrintWriter out;
  private final PrintWriter err;
  private final boolean terminal;

  Demo(PrintWriter out, PrintWriter err, boolean terminal) {
    this.out = out;
    this.err = err;
    this.terminal = terminal;
  }

  void run(int httpPort, boolean exit) throws InterruptedException {
    err.println("Starting a Kafka broker and the service.");
    try (ThrowawayService throwaway = new ThrowawayService()) {
      try {
        Service service = throwaway.start(settings, httpPort);
        if (service.awaitReady()) {
          show(service, exit);
        }
      } catch (RuntimeException | ExceptionInInitializerError e) {
        // After Ctrl-C, clients lose the broker, and a broker that is still starting fails to load.
        if (!throwaway.stopping()) {
          throw e;
        }
      }
    }
  }

  private void show(Service service, boolean exit) throws InterruptedException {
    err.printf(
        "Kafka is at %s. Watch on the dashboard:%n%n    %s/%n%n",
        service.cluster().bootstrap(), service.url());
    err.printf(
        "Sending %d simulated scenes of a forest, %d x %d pixels of 20 m: history from %s, monitoring from %s.%n",
        landscape.dates().size(),
        Landscape.WIDTH,
        Landscape.HEIGHT,
        Landscape.START,
        Landscape.MONITOR_FROM);
    long sent = stream(service, exit ? Duration.ZERO : SCENE_ON_SCREEN);
    err.printf(Locale.ROOT, "%nProcessed %,d simulated observations.%n%n", sent);
    scorecard.lines().forEach(err::println);
    err.println();
    PatchTable.lines(service.cluster()).forEach(err::println);
    if (!exit) {
      err.printf(
          "%nThe service is still running; Ctrl-C stops it. Try:%n"
              + "  %s/%n  landpulse alerts --bootstrap %s%n",
          service.url(), service.cluster().bootstrap());
      service.awaitStop();
    }
  }

  private long stream(Service service, Duration pace) {
    try (Sender sender = new Sender(service.cluster());
        AlertReader alerts = new AlertReader(service.cluster())) {
      for (LocalDate date : landscape.dates()) {
        SimulatedScenes.pass(landscape, monitor.name(), date).forEach(sender::send);
        if (!date.isBefore(Landscape.MONITOR_FROM)) {
          long next = System.nanoTime() + pace.toNanos();
          do {
            alerts.poll(this::print);
          } while (System.nanoTime() - next < 0);
        }
      }
      RefusedRecords refusals = sender.awaitResults(done -> alerts.poll(this::print));
      if (refusals.count() > 0) {
        throw Failure.of("the service refused a simulated scene: " + refusals.first(), null);
      }
      alerts.readToEnd(this::print);
      return sender.stored();
    }
  }

  private void print(String json) {
    Alert alert;
    try {
      alert = AlertJson.read(json.getBytes(UTF_8));
    } catch (InvalidEventException e) {
      throw new IllegalStateException("the service wrote an alert that cannot be read", e);
    }
    scorecard.add(alert);
    if (!terminal) {
      out.print(json + "\n");
    } else if (shown.add(alert.id() + alert.status())) {
      out.println(AlertWords.line(alert, List.of()));
    }
    out.flush();
  }
}
