package io.landpulse.app.cli.settings;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.landpulse.app.stream.settings.SettingsText;
import io.landpulse.model.engine.Monitor;
import io.landpulse.model.failure.Failure;
import io.landpulse.spatial.region.Country;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.stream.Stream;
import org.assertj.core.api.AbstractThrowableAssert;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class SettingsTest {
  private static final String GOOD =
      """
      monitors:
        forest:
          monitorFrom: 2018-07-01
          input: {scale: 0.0001, columns: {time: Día}}
          detectors:
            roc:
              method: bfast
              band: ndmi
      """;

  @TempDir Path folder;

  static Stream<Arguments> mistakes() {
    return Stream.of(
        arguments("monitorFrom", "monitorfrom", 3, "did you mean 'monitorFrom'?"),
        arguments("monitors", "monitor", 1, "did you mean 'monitors'?"),
        arguments("scale", "scael", 4, "did you mean 'scale'?"),
        arguments("2018-07-01", "01/07/2018", 3, "not a date such as"),
        arguments("bfast", "bfats", 7, "did you mean 'bfast'?"),
        arguments("band: ndmi", "harmonics: 99", 8, "use a whole number from"),
        arguments("band: ndmi", "method: kalman", 8, "given twice; the first is on line 7"),
        arguments("    input", "\tinput", 4, "has a tab"),
        arguments("    input", "\u00A0\u00A0\u00A0\u00A0input", 4, "no-break spaces"),
        arguments("From: ", "From:\u00A0", 3, "no-break spaces"),
        arguments("    input", "   input", 4, "indentation"),
        arguments("    input", "      input", 4, "indentation"),
        arguments("band: ndmi", "band:ndmi", 8, "a space after the colon"),
        arguments("scale: 0", "scale:0", 4, "needs a colon and a space"),
        arguments("0.0001", "0,0001", 4, "decimal comma"),
        arguments("Día}}", "Día}", 5, "from line 4"),
        arguments("bfast", "bfast\u200B", 7, "'bfast<U+200B>' is not known"),
        arguments("ndmi", "*index", 8, "undefined alias"),
        arguments("ndmi", "!include band.txt", 8, "tag !include is not supported"),
        arguments("ndmi", "nd\u0007mi", 8, "U+0007"),
        arguments("ndmi", "ndmi\n---\nmonitors: {}", 10, "a second document"),
        arguments("band: ndmi", "[a]: ndmi", 8, "a key must be a plain name"),
        arguments("band: ndmi", "<<: ndmi", 8, "'<<' needs keys and values"));
  }

  @ParameterizedTest
  @MethodSource("mistakes")
  void aMistakeGetsItsLineAndCause(String good, String bad, int line, String cause) {
    refused(() -> Settings.parse(GOOD.replace(good, bad), "f.yaml"))
        .hasMessageStartingWith("f.yaml:" + line + ": ")
        .hasMessageContaining(cause);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
  void readsUnicodeWithAndWithoutAMark(String charset) throws IOException {
    for (String mark : new String[] {"", "\uFEFF"}) {
      Path file = write(mark + GOOD.replace("\n", "\r\n"), Charset.forName(charset));
      assertThat(Settings.load(file).select(null).table().columns()).containsEntry("time", "Día");
    }
  }

  @Test
  void aCodePageIsNotGuessed() throws IOException {
    Path file = write(GOOD, ISO_8859_1);
    refused(() -> Settings.load(file))
        .hasMessageContainingAll(".yaml:4: ", "save the file as UTF-8");
  }

  @Test
  void aCodePageDoesNotMatterInAComment() throws IOException {
    Path file = write("# Forêt\n" + GOOD.replace("Día}}", "day}} # Día"), ISO_8859_1);
    assertThat(Settings.load(file).select(null).table().columns()).containsEntry("time", "day");
  }

  @Test
  void namesStayAsWritten() {
    Settings settings = Settings.parse("monitors: {no: {}, 010: {}, 1e3: {}}\n---\n", "f.yaml");
    assertThat(settings.monitors()).extracting(Monitor::name).containsExactly("no", "010", "1e3");
  }

  @Test
  void mergesAnchorsUnderTheOwnKeys() {
    String yaml =
        """
        monitors:
          a: {input: &stored {scale: 0.5, offset: 1}}
          b: {input: {offset: 2, <<: *stored}}
        """;
    MonitorSettings b = Settings.parse(yaml, "f.yaml").select("b");
    assertThat(b.table().scale()).isEqualTo(0.5);
    assertThat(b.table().offset()).isEqualTo(2);
  }

  @Test
  void selectsAMonitor() {
    Settings settings = Settings.parse("monitors: {forest: {}, savanna: {}}", "f.yaml");
    assertThat(settings.select("savanna").monitor().name()).isEqualTo("savanna");
    refused(() -> settings.select(null)).hasMessageContaining("--monitor: forest, savanna");
    refused(() -> settings.select("forst")).hasMessageContaining("did you mean 'forest'?");
  }

  @Test
  void refusesWhatIsNoSettingsFile() throws IOException {
    refused(() -> Settings.load(folder)).hasMessageContaining("is a folder");
    refused(() -> Settings.load(folder.resolve("x.yaml"))).hasMessageContaining("no such");
    refused(() -> Settings.parse("# nothing\n", "f.yaml")).hasMessageContaining("is empty");
    refused(() -> Settings.parse("pixel,time\na,1\n", "f.csv")).hasMessageContaining("'monitors:'");
    refused(() -> Settings.parse("monitors:\n", "f.yaml")).hasMessageContaining("at least one");
    Path large = write(GOOD + "#\n".repeat(SettingsText.MAX_BYTES / 2), Charset.forName("UTF-16"));
    refused(() -> Settings.load(large)).hasMessageContaining("over 1 MiB");
  }

  @Test
  void boundsNestingAndAliases() {
    refused(() -> Settings.parse("a: " + "[".repeat(50_000), "f.yaml"))
        .hasMessageContaining("nested over 20 levels");
    refused(() -> Settings.parse("a: &a {b: *a}", "f.yaml"))
        .hasMessageContaining("contains itself");
    refused(() -> Settings.parse("a: &a {<<: *a}", "f.yaml")).hasMessageContaining("itself");
    StringBuilder yaml = new StringBuilder("k0: &k0 [x]\n");
    for (int i = 1; i < 12; i++) {
      yaml.append("k%d: &k%d [%s]\n".formatted(i, i, ("*k" + (i - 1) + ", ").repeat(9)));
    }
    refused(() -> Settings.parse(yaml.toString(), "f.yaml")).hasMessageContaining("aliases");
  }

  @Test
  void anyTypingSlipIsReadOrRefusedPlainly() {
    Random random = new Random(2);
    String keys = " \t\n\r:,-[]{}#&*!|>'\"%@`?\\<~0x.\u0085\u2028";
    int refused = 0;
    for (int run = 0; run < 3000; run++) {
      StringBuilder yaml = new StringBuilder(GOOD);
      for (int slip = random.nextInt(3); slip >= 0; slip--) {
        int at = random.nextInt(yaml.length());
        yaml.replace(at, at + random.nextInt(3), "" + keys.charAt(random.nextInt(keys.length())));
      }
      try {
        Settings.parse(yaml.toString(), "f.yaml");
      } catch (Failure e) {
        assertThat(e.getMessage()).as("%s", yaml).startsWith("f.yaml:").hasLineCount(1);
        refused++;
      }
    }
    assertThat(refused).isStrictlyBetween(0, 3000);
  }

  private Path write(String text, Charset charset) throws IOException {
    return Files.write(folder.resolve("settings.yaml"), text.getBytes(charset));
  }

  private static AbstractThrowableAssert<?, ?> refused(ThrowingCallable call) {
    return assertThatThrownBy(call)
        .isInstanceOfSatisfying(Failure.class, e -> assertThat(e.exitStatus()).isEqualTo(2));
  }

  @Test
  void aMissingFileOfRegionsIsRefusedWithItsLine(@TempDir Path folder) throws IOException {
    String yaml = Country.settings(folder, "");
    Files.delete(folder.resolve("units.geojson"));

    assertThatThrownBy(() -> Settings.parse(yaml, "s"))
        .hasMessageContaining("s:5")
        .hasMessageContaining("cannot read");
  }
}
