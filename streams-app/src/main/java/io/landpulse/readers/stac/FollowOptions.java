package io.landpulse.readers.stac;

import io.landpulse.app.cli.settings.MonitorSettings;
import io.landpulse.app.stream.kafka.Cluster;
import io.landpulse.model.failure.Failure;
import io.landpulse.readers.scene.SceneSettings;
import io.landpulse.readers.table.TableSettings;
import io.landpulse.spatial.geo.Area;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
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

  /** Gives the sink each matching scene that this cluster has not had from us yet. */
  public void send(
      SearchOptions search,
      MonitorSettings settings,
      @Nullable Area area,
      Cluster cluster,
      Reading sink,
      PrintWriter err) {
    Query query = search.query(area);
    String name = name(destination(cluster), settings, query, Objects.requireNonNull(area));
    try (Checkpoint checkpoint = Checkpoint.open(folder().resolve(name), resend)) {
      Feed feed = SearchOptions.feed(settings, query, checkpoint, sink, err);
      if (follow) {
        feed.follow(interval());
      } else {
        feed.once();
      }
    }
  }

  /** The topic's id, unlike its name, is new after a wipe. */
  private static String destination(Cluster cluster) {
    String topic = cluster.topics().blocks();
    return cluster.await(cluster.admin().describeCluster().clusterId(), "identify the cluster")
        + " "
        + cluster
            .await(cluster.admin().describeTopics(List.of(topic)).allTopicNames(), "find " + topic)
            .values()
            .iterator()
            .next()
            .topicId();
  }

  /**
   * Names the checkpoint after all that shapes a scene's blocks, beyond the scene itself. Dates and
   * cloud cover only choose among scenes, so a longer period sends just what it adds.
   */
  static String name(String destination, MonitorSettings settings, Query query, Area area) {
    SceneSettings scenes = settings.scenes();
    SceneSettings.Cover cover = scenes.landCover();
    TableSettings.Mask mask = settings.table().mask();
    String fingerprint =
        Fingerprint.of(
            Arrays.asList(
                destination,
                settings.monitor().name(),
                Hrefs.withoutQuery(query.catalogue()).replaceFirst("/$", ""),
                query.collection(),
                area.canonical(),
                scenes.resolution(),
                scenes.blockSize(),
                scenes.scale(),
                scenes.offset(),
                settings.table().nodata(),
                mask == null ? null : mask.band() + mask.keep(),
                cover == null ? null : Hrefs.withoutQuery(cover.file()) + cover.keep()));
    return settings.monitor().name().replaceAll("[^\\w.-]", "_") + "-" + fingerprint + ".txt";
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
      throw Failure.badInput("--poll " + Text.quote(poll) + " is not as in 90s, 15m, 6h or 1d");
    }
    return Duration.parse(
        (given.group(2).equals("d") ? "P" : "PT") + given.group(1) + given.group(2));
  }
}
