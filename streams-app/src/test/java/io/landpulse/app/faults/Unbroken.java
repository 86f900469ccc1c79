package io.landpulse.app.faults;

import io.landpulse.app.cli.serve.Service;
import io.landpulse.app.cli.settings.Settings;
import java.nio.file.Path;

/** The run to compare with: one instance, under a prefix of its own, that nothing happens to. */
final class Unbroken {
  private Unbroken() {}

  static Results run(
      String bootstrap, Path dataDir, Children children, long seed, int steps, boolean cohort)
      throws Exception {
    String yaml =
        Load.monitors(dataDir) + "service: {prefix: unbroken, transactionalState: false}\n";
    Settings settings = Settings.parse(yaml, "unbroken");
    Load load = new Load(seed, settings.service().topics());
    try (Service service = Service.start(settings, new Service.Site(dataDir, 0, bootstrap, 0));
        Feed feed = new Feed(service.cluster(), load)) {
      if (cohort) {
        feed.send(load.cohort(true));
        feed.send(load.cohort(false));
      }
      feed.sendUpTo(steps);
      feed.drain(children);
      return new Results(service.cluster());
    }
  }
}
