package io.landpulse.readers.testing;

import io.landpulse.model.engine.Monitor;
import io.landpulse.model.settings.Options;
import io.landpulse.readers.settings.ReaderSettings;
import java.nio.file.Path;
import java.util.Map;
import org.yaml.snakeyaml.Yaml;

/** Settings for the readers' tests, written in YAML's flow style. */
public final class TestSettings {
  private TestSettings() {}

  /** A monitor that watches some bands, with further keys such as "stac: {...}". */
  public static ReaderSettings watching(String bands, String... keys) {
    String yaml = "{detectors: {d: {method: kalman, bands: [%s]}}, %s}";
    return of(yaml.formatted(bands, String.join(", ", keys)));
  }

  /** A monitor with just these settings. */
  public static ReaderSettings of(String yaml) {
    Map<String, Object> values = new Yaml().load(yaml);
    Options section = Options.of(values);
    ReaderSettings settings = ReaderSettings.read(Monitor.read("m", section), section, Path.of(""));
    section.finish();
    return settings;
  }
}
