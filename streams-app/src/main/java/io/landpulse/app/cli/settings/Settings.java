package io.landpulse.app.cli.settings;

import io.landpulse.app.stream.settings.ServedMonitors;
import io.landpulse.app.stream.settings.ServiceSettings;
import io.landpulse.app.stream.settings.SettingsText;
import io.landpulse.app.web.http.HttpSettings;
import io.landpulse.app.web.server.WebSettings;
import io.landpulse.app.web.webhook.WebhookSettings;
import io.landpulse.model.engine.Monitor;
import io.landpulse.model.failure.Failure;
import io.landpulse.model.settings.Options;
import io.landpulse.model.settings.SettingException;
import io.landpulse.model.settings.Spelling;
import io.landpulse.spatial.region.AdminUnits;
import io.landpulse.spatial.region.Summaries;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A whole settings file, checked. Each feature reads and declares its own section. */
public final class Settings {
  private final String origin;
  private final Map<String, MonitorSettings> monitors = new LinkedHashMap<>();
  private final ServiceSettings service;
  private final HttpSettings http;
  private final List<WebhookSettings> webhooks;
  private @Nullable Map<String, Summaries.Watched> regions;

  Settings(Options root, String origin, Path folder) {
    this.origin = origin;
    Map<String, Options> sections =
        root.sections("monitors", "What to watch: one entry per data set, under a name you pick.");
    Options serviceSection = root.section("service", "Kafka, storage and HTTP.");
    http = HttpSettings.read(root, folder);
    webhooks = WebhookSettings.readAll(root, folder);
    // First, so that a misspelt "monitors" gets a hint and not the error below.
    root.finish();
    if (sections.isEmpty()) {
      throw root.refuse("monitors", "needs at least one monitor, indented under it");
    }
    sections.forEach(
        (name, section) -> monitors.put(name, MonitorSettings.read(name, section, folder)));
    for (WebhookSettings hook : webhooks) {
      for (String monitor : hook.monitors()) {
        if (!monitors.containsKey(monitor)) {
          throw root.refuse(
              "webhooks",
              "%s names the monitor '%s'; %s"
                  .formatted(hook.name(), monitor, Spelling.hint(monitor, monitors.keySet())));
        }
      }
    }
    service = ServiceSettings.read(serviceSection);
    serviceSection.finish();
  }

  /** Reads a file. Any fault is a {@link Failure} that gives the file and the line. */
  public static Settings load(Path file) {
    return parse(SettingsText.read(file), file.toString(), file.resolveSibling(""));
  }

  /** Reads YAML text, which errors call {@code origin}. */
  public static Settings parse(String yaml, String origin) {
    return parse(yaml, origin, Path.of(""));
  }

  private static Settings parse(String yaml, String origin, Path folder) {
    YamlTree tree = new YamlTree(yaml, origin);
    try {
      return new Settings(Options.of(tree.root()), origin, folder);
    } catch (SettingException e) {
      throw SettingsErrors.at(tree.place(e.path()), String.valueOf(e.getMessage()));
    }
  }

  /** In the order of the file. */
  public List<Monitor> monitors() {
    return monitors.values().stream().map(MonitorSettings::monitor).toList();
  }

  /** The monitor that {@code --monitor} names; with no name, the only one. */
  public MonitorSettings select(@Nullable String name) {
    if (name == null) {
      if (monitors.size() > 1) {
        throw Failure.badInput(
            "%s has several monitors; choose one with --monitor: %s"
                .formatted(origin, String.join(", ", monitors.keySet())));
      }
      return monitors.values().iterator().next();
    }
    MonitorSettings found = monitors.get(name);
    if (found == null) {
      throw Failure.badInput(
          "%s has no monitor '%s'; %s"
              .formatted(origin, name, Spelling.hint(name, monitors.keySet())));
    }
    return found;
  }

  /** The monitors as the service runs them. The first call reads the files of their regions. */
  public ServedMonitors served() {
    return new ServedMonitors(
        monitors.values().stream().map(MonitorSettings::served).toList(), regions());
  }

  /** The part that the web layer needs. */
  public WebSettings web() {
    return new WebSettings(service.host(), http, webhooks, served());
  }

  /** The monitors that have regions, by name. The first call reads their files. */
  public synchronized Map<String, Summaries.Watched> regions() {
    if (regions == null) {
      Map<String, Summaries.Watched> read = new LinkedHashMap<>();
      monitors.forEach(
          (name, own) -> {
            if (own.regions() != null) {
              read.put(name, new Summaries.Watched(own.monitor(), new AdminUnits(own.regions())));
            }
          });
      regions = read;
    }
    return regions;
  }

  public HttpSettings http() {
    return http;
  }

  public List<WebhookSettings> webhooks() {
    return webhooks;
  }

  public ServiceSettings service() {
    return service;
  }
}
