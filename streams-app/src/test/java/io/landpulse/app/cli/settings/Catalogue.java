package io.landpulse.app.cli.settings;

import io.landpulse.app.web.webhook.WebhookSettings;
import io.landpulse.model.engine.Methods;
import io.landpulse.model.settings.Option;
import io.landpulse.model.settings.Options;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Every setting, found by letting the real readers read an empty file. */
final class Catalogue {
  /** A setting, with the settings inside it if it is a section. */
  record Entry(Option option, List<Entry> children) {
    String key() {
      return option.key();
    }
  }

  private Catalogue() {}

  static List<Entry> root() {
    Options root = Options.of(Map.of("monitors", Map.of("any", Map.of())));
    new Settings(root, "catalogue", Path.of(""));
    return entries(root);
  }

  static List<Entry> monitor() {
    Options monitor = Options.of(Map.of());
    MonitorSettings.read("any", monitor, Path.of(""));
    return entries(monitor);
  }

  static List<Entry> webhook() {
    Options hook = Options.of(Map.of("url", "https://example.org/"));
    WebhookSettings.read("any", hook, Path.of(""));
    return entries(hook);
  }

  /** Each method's settings, apart from {@code method} itself. */
  static Map<String, List<Entry>> methods() {
    Map<String, List<Entry>> methods = new LinkedHashMap<>();
    for (String method : Methods.names()) {
      methods.put(
          method,
          Methods.describe(method).stream()
              .filter(option -> !option.key().equals("method"))
              .map(option -> new Entry(option, List.of()))
              .toList());
    }
    return methods;
  }

  /** A number with no exponent and no trailing zeros. */
  static BigDecimal plain(Number number) {
    return new BigDecimal(new BigDecimal(number.toString()).stripTrailingZeros().toPlainString());
  }

  private static List<Entry> entries(Options section) {
    List<Entry> entries = new ArrayList<>();
    for (Option option : section.declared()) {
      Options child = section.children().get(option.key());
      entries.add(new Entry(option, child == null ? List.of() : entries(child)));
    }
    return entries;
  }
}
