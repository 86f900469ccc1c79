package io.landpulse.app.cli.options;

import io.landpulse.app.cli.settings.Settings;
import java.nio.file.Path;
import picocli.CommandLine.Option;

/** The {@code --config} option, as a picocli mixin. */
public final class ConfigOption {
  @Option(
      names = "--config",
      required = true,
      paramLabel = "FILE",
      description = "The YAML settings; see docs/reference/settings.md.")
  private Path file = Path.of("");

  public Path file() {
    return file;
  }

  public Settings load() {
    return Settings.load(file);
  }
}
