package io.landpulse.app.stream.metrics;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class RulesTest {
  private static final Path CASES = Path.of("src/test/resources/rules-test.yml");

  @Test
  @Tag("slow")
  void promtoolPassesEveryCase() throws Exception {
    Prometheus.promtool("", "test", "rules", CASES.toString());
  }

  @Test
  void eachRuleHasACaseThatFiresOneThatIsQuietAndARunbookEntry() throws IOException {
    List<JsonNode> cases = Prometheus.yaml(CASES).findParents("alertname");
    List<JsonNode> rules = Prometheus.yaml(Prometheus.RULES).findParents("alert");
    for (JsonNode rule : rules) {
      String name = rule.get("alert").asText();
      assertThat(cases)
          .filteredOn(one -> one.get("alertname").asText().equals(name))
          .as(name)
          .extracting(one -> one.get("exp_alerts").isEmpty())
          .contains(true, false);
      assertThat(rule.at("/annotations/runbook").asText())
          .isEqualTo("docs/troubleshooting.md#" + name.toLowerCase(Locale.ROOT));
    }
    assertThat(Files.readAllLines(Prometheus.ROOT.resolve("docs/troubleshooting.md")))
        .filteredOn(line -> line.startsWith("### "))
        .isNotEmpty()
        .isEqualTo(rules.stream().map(rule -> "### " + rule.get("alert").asText()).toList());
  }
}
