package io.landpulse.app.stream.metrics;

import static java.util.stream.Collectors.joining;

import io.landpulse.app.cli.serve.Service;
import io.landpulse.app.cli.settings.Settings;
import io.landpulse.app.testing.Generated;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The reference of the metrics says what a running service says about them. */
@Tag("slow")
class MetricsReferenceTest {
  /** The values of these labels come from the settings. */
  private static final Set<String> NAMED_BY_USERS = Set.of("monitor", "detector");

  @Test
  void thePageIsCurrent(@TempDir Path data) throws Exception {
    Settings settings = Settings.parse("{monitors: {m: }, service: {partitions: 1}}", "test");
    // With a broker of its own, since only then is that broker's disk measured.
    try (Service service = Service.start(settings, new Service.Site(data, 0, null, 0))) {
      service.awaitReady();
      Generated.assertPage("docs/reference/metrics.md", table(Scrape.of(service).text()));
    }
  }

  private static String table(String scrape) {
    Map<String, String> rows = new TreeMap<>();
    for (MatchResult metric : find("# HELP (landpulse_\\w+) (.*)\\n# TYPE \\1 (\\w+)", scrape)) {
      String name = metric.group(1);
      String help = Generated.escaped(metric.group(2));
      if (!name.endsWith("_max")) {
        String labels = labels(name, scrape);
        rows.put(name, "| `%s` | %s | %s | %s |\n".formatted(name, metric.group(3), labels, help));
      }
    }
    return "\n| Name | Type | Labels | Meaning |\n|---|---|---|---|\n"
        + String.join("", rows.values());
  }

  private static String labels(String name, String scrape) {
    Map<String, Set<String>> labels = new TreeMap<>();
    for (MatchResult series : find("(?m)^" + name + "(?:_sum)?\\{(.*)}", scrape)) {
      for (MatchResult label : find("(\\w+)=\"([^\"]*)\"", series.group(1))) {
        labels.computeIfAbsent(label.group(1), any -> new TreeSet<>()).add(label.group(2));
      }
    }
    return labels.keySet().stream()
        .map(
            label ->
                NAMED_BY_USERS.contains(label)
                    ? "`%s`".formatted(label)
                    : "`%s` (%s)".formatted(label, String.join(", ", labels.get(label))))
        .collect(joining(", "));
  }

  private static List<MatchResult> find(String pattern, String text) {
    return Pattern.compile(pattern).matcher(text).results().toList();
  }
}
