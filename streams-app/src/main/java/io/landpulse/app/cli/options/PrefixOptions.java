package io.landpulse.app.cli.options;

import io.landpulse.app.cli.settings.Settings;
import io.landpulse.model.failure.Failure;
import io.landpulse.schemas.Topics;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The two ways to name the topics, for commands that need no other setting. A picocli mixin. */
public final class PrefixOptions {
  @Option(
      names = "--prefix",
      paramLabel = "NAME",
      description = "The topics' prefix. Default: " + Topics.DEFAULT_PREFIX + ".")
  private @Nullable String prefix;

  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "Takes the prefix from these settings.")
  private @Nullable Path config;

  public Topics topics() {
    if (config != null) {
      if (prefix != null) {
        throw Failure.badInput("--prefix and --config both name the topics; give only one");
      }
      return Settings.load(config).service().topics();
    }
    try {
      return new Topics(prefix == null ? Topics.DEFAULT_PREFIX : prefix);
    } catch (IllegalArgumentException e) {
      throw Failure.badInput("--prefix " + e.getMessage());
    }
  }
}
