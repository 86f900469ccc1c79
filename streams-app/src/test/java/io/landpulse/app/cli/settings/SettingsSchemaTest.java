package io.landpulse.app.cli.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.networknt.schema.InputFormat;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import io.landpulse.model.failure.Failure;
import io.landpulse.readers.testing.Shared;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SettingsSchemaTest {
  private static final Path ROOT = Path.of(System.getProperty("landpulse.root", ".."));
  private static final Path SCHEMA =
      ROOT.resolve("schemas/src/main/resources/io/landpulse/schemas/settings.schema.json");

  private static Schema schema;

  @BeforeAll
  static void load() throws IOException {
    schema =
        SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_7)
            .getSchema(Files.readString(SCHEMA), InputFormat.JSON);
  }

  @ParameterizedTest
  @ValueSource(strings = {"somalia.yaml", "landsat.yaml", "sentinel2.yaml"})
  void acceptsTheSettingsOfTheRealData(String name) throws IOException {
    assertAccepted(Files.readString(Shared.path("configs/" + name)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"README.md", "docs/reference/settings.md"})
  void acceptsTheExamplesInTheDocs(String page) throws IOException {
    List<String> examples =
        Pattern.compile("(?s)```yaml\\R(.*?)```")
            .matcher(Files.readString(ROOT.resolve(page)))
            .results()
            .map(match -> match.group(1))
            .filter(yaml -> yaml.contains("monitors:"))
            .toList();
    assertThat(examples).isNotEmpty().allSatisfy(SettingsSchemaTest::assertAccepted);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "monitors: {forest: }",
        "monitors: {m: {input: {nodata: -9999, columns: {nir: 8}, mask: {band: qa, keep: 0}}}}",
        "monitors: {m: {detectors: {d: {method: bfast, band: ndvi, history: 2005-01-01}}}}",
      })
  void acceptsShortForms(String yaml) {
    assertAccepted(yaml);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "service: {}",
        "monitors: {}",
        "monitor: {m: {}}",
        "monitors: {m: {calender: daily}}",
        "monitors: {m: {calendar: weekly}}",
        "monitors: {m: {monitorFrom: 1 July 2018}}",
        "monitors: {m: {input: {scale: big}}}",
        "monitors: {m: {input: {mask: {band: qa, kep: [0]}}}}",
        "monitors: {m: {valid: [low, high]}}",
        "monitors: {m: {detectors: {d: {method: magic}}}}",
        "monitors: {m: {detectors: {d: {method: bfast, harmonics: 1.5}}}}",
        "monitors: {m: {detectors: {d: {method: bfast, alpha: 5}}}}",
        "monitors: {m: {detectors: {d: {method: bfast, trend: maybe}}}}",
        "monitors: {m: {detectors: {d: {method: bfast, drift: 1.5}}}}",
        "{monitors: {m: {}}, service: {prot: 1}}",
      })
  void refusesWhatTheReaderRefuses(String yaml) {
    assertThat(schema.validate(yaml, InputFormat.YAML)).isNotEmpty();
    assertThatThrownBy(() -> Settings.parse(yaml, "bad.yaml")).isInstanceOf(Failure.class);
  }

  private static void assertAccepted(String yaml) {
    assertThat(schema.validate(yaml, InputFormat.YAML)).isEmpty();
    assertThat(Settings.parse(yaml, "example").monitors()).isNotEmpty();
  }
}
