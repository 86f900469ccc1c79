package io.landpulse.app.cli.options;

import io.landpulse.model.failure.Failure;
import io.landpulse.readers.fetch.DisplayText;
import io.landpulse.readers.stac.FollowSettings;
import io.landpulse.spatial.geo.Area;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options with which {@code ingest --stac} goes on: from its last run, or for ever. */
public final class FollowOptions {
  private static final Pattern INTERVAL = Pattern.compile("([1-9]\\d{0,5}) ?([smhd])");

  @Option(
      names = "--follow",
      description = "Keeps searching for new, late and reprocessed scenes, until Ctrl-C.")
  private boolean follow;

  @Option(
      names = "--poll",
      paramLabel = "TIME",
      description = "The pause between searches, as in 90s, 15m, 6h or 1d. Default: 1h.")
  private @Nullable String poll;

  @Option(
      names = "--checkpoints",
      paramLabel = "DIR",
      description =
          "Where the scenes already sent are noted. Default: ~/.local/state/landpulse, or under"
              + " XDG_STATE_HOME.")
  private @Nullable Path checkpoints;

  @Option(names = "--resend", description = "Forgets the checkpoint, and sends every scene again.")
  private boolean resend;

  /** Refuses options that would do nothing. It needs no broker, so it can come first. */
  public void check(SearchOptions search, boolean searching, @Nullable Area area, boolean waits) {
    if (!searching && (follow || resend || poll != null || checkpoints != null)) {
      throw Failure.badInput("--follow, --poll, --checkpoints and --resend go with --stac");
    }
    if (poll != null && !follow) {
      throw Failure.badInput("--poll goes with --follow");
    }
    if (follow && waits) {
      throw Failure.badInput("--follow never ends, so --wait has no end to wait for");
    }
    if (searching) {
      search.query(area);
      interval();
    }
  }

  public boolean follows() {
    return follow;
  }

  /** A correction is of scenes that were sent before, so it goes past the checkpoint. */
  public FollowSettings settings(boolean corrects) {
    return new FollowSettings(folder(), resend || corrects, follow ? interval() : null);
  }

  private Path folder() {
    if (checkpoints != null) {
      return checkpoints;
    }
    String state = System.getenv("XDG_STATE_HOME");
    if (state != null && !state.isEmpty()) {
      return Path.of(state, "landpulse");
    }
    String home =
        Objects.requireNonNullElse(System.getenv("HOME"), System.getProperty("user.home"));
    return Path.of(home, ".local", "state", "landpulse");
  }

  private Duration interval() {
    if (poll == null) {
      return Duration.ofHours(1);
    }
    Matcher given = INTERVAL.matcher(poll.strip().toLowerCase(Locale.ROOT));
    if (!given.matches()) {
      throw Failure.badInput(
          "--poll " + DisplayText.quote(poll) + " is not as in 90s, 15m, 6h or 1d");
    }
    return Duration.parse(
        (given.group(2).equals("d") ? "P" : "PT") + given.group(1) + given.group(2));
  }
}
