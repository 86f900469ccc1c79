package io.landpulse.distribution;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The archive, unpacked outside the checkout and used as its docs say. {@code -Dlandpulse.jre=DIR}
 * runs it on another Java than the build's.
 */
@DisabledOnOs(OS.WINDOWS)
@Tag("slow")
class ArchiveTest {
  private static final String VERSION = System.getProperty("landpulse.version");
  private static final String JDK = System.getProperty("java.home");

  @TempDir static Path folder;
  private static Path home;
  private static Path launcher;

  @BeforeAll
  static void unpack() throws Exception {
    Path opt = Files.createDirectory(folder.resolve("my programs"));
    run("tar", "-xzf", Path.of("target/landpulse-" + VERSION + ".tar.gz").toRealPath(), "-C", opt);
    home = opt.resolve("landpulse-" + VERSION);
    launcher = Files.createSymbolicLink(folder.resolve("landpulse"), home.resolve("bin/landpulse"));
  }

  @Test
  void runsAJobThroughItsBrokerWithTheAlertsOfAReplay() throws Exception {
    Path shared = Path.of(System.getProperty("landpulse.shared"));
    boolean real = Files.isDirectory(shared) || Boolean.getBoolean("landpulse.requireShared");
    System.err.println("The archive runs " + (real ? "the Somalia job" : "a simulated job"));
    Path config = real ? shared.resolve("configs/somalia.yaml") : simulatedSettings();
    Path table = real ? shared.resolve("data/somalia/ndvi.csv") : simulatedTable();

    Path log = folder.resolve("serve.log");
    Process serve =
        command(launcher, "serve", "--config", config, "--port", 0, "--broker-port", 0)
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      String replayed = run(launcher, "replay", "--config", config, table);
      await()
          .atMost(Duration.ofMinutes(2))
          .until(() -> !serve.isAlive() || Files.readString(log).contains("Ready."));
      Matcher broker = Pattern.compile("Kafka at (\\S+),").matcher(Files.readString(log));
      assertThat(serve.isAlive() && broker.find()).as(Files.readString(log)).isTrue();

      run(launcher, "ingest", "--config", config, "--bootstrap", broker.group(1), "--wait", table);
      assertThat(run(launcher, "alerts", "--bootstrap", broker.group(1)).lines())
          .anyMatch(alert -> alert.contains("\"status\":\"confirmed\""))
          .containsExactlyInAnyOrderElementsOf(replayed.lines().toList());
      serve.destroy();
      assertThat(serve.waitFor(1, TimeUnit.MINUTES)).as("SIGTERM reaches Java").isTrue();
    } finally {
      serve.destroyForcibly().waitFor();
    }
  }

  @Test
  void tellsItsVersionAndCompletesInBash() throws Exception {
    assertThat(run(launcher, "--version")).isEqualTo("landpulse " + VERSION + "\n");
    String script =
        """
        eval "$("$1" completion)"
        tab() {
          COMP_WORDS=("$@") COMP_CWORD=$(($# - 1)) COMP_LINE="$*"
          _complete_landpulse
          echo "${COMPREPLY[@]}"
        }
        tab landpulse rep
        tab landpulse serve --data
        """;
    assertThat(run("bash", "-c", script, "bash", launcher))
        .isEqualTo("republish replay\n--data-dir\n");
  }

  @Test
  void everyLinkOfItsManualResolves() throws IOException {
    assertThat(MarkdownLinks.pages(home)).contains(home.resolve("docs/first-map.md"));
    assertThat(MarkdownLinks.broken(home)).isEmpty();
  }

  @Test
  void namesTheLicenceOfEveryJar() throws IOException {
    for (String file :
        List.of("LICENSE", "NOTICE", "schemas/settings.schema.json", "examples/drought.yaml")) {
      assertThat(home.resolve(file)).isNotEmptyFile();
    }
    List<String> listed =
        Pattern.compile("\\([\\w.-]+:([\\w.-]+):(\\S+) - ")
            .matcher(Files.readString(home.resolve("THIRD-PARTY.txt")))
            .results()
            .map(found -> found.group(1) + "-" + found.group(2))
            .toList();
    assertThat(jars("(?!landpulse-).*"))
        .map(jar -> jar.getFileName().toString())
        .isNotEmpty()
        .noneMatch(jar -> jar.startsWith("junit"))
        .allMatch(jar -> listed.stream().anyMatch(jar::startsWith));
  }

  @ParameterizedTest
  @CsvSource({
    "Events, landpulse-schemas|jackson-core",
    "Watch, landpulse-model-state|landpulse-schemas|jackson-core|ejml|hipparchus-core",
    "Plugin, landpulse-model-state|landpulse-schemas|jackson-core|ejml|hipparchus-core"
  })
  void aLibraryExampleNeedsOnlyItsModuleAndPrintsWhatTheDocsShow(String name, String libraries)
      throws Exception {
    String classes =
        jars("(jspecify|" + libraries + ")-.*").stream()
            .map(Path::toString)
            .collect(joining(File.pathSeparator));
    Path source = home.resolve("examples/java/" + name + ".java");
    String printed = run(Path.of(JDK, "bin/java"), "-cp", classes, source);
    assertThat(printed).isNotBlank();
    assertThat(Files.readString(home.resolve("docs/integrating.md")))
        .contains("```text\n" + printed + "```");
  }

  @Test
  void aCommandFindsAPluginWhoseJarLiesInLib(@TempDir Path classes) throws Exception {
    Path source = home.resolve("examples/java/Plugin.java");
    run(Path.of(JDK, "bin/javac"), "-cp", home.resolve("lib/*"), "-d", classes, source);
    Path services = Files.createDirectories(classes.resolve("META-INF/services"));
    Files.writeString(services.resolve("io.landpulse.model.engine.DetectorPlugin"), "Plugin\n");
    Path config =
        Files.writeString(
            folder.resolve("plugin.yaml"),
            "monitors: {m: {detectors: {mine: {method: below-mean, fall: 0.3}}}}");
    Path jar = home.resolve("lib/below-mean.jar");
    try {
      run(Path.of(JDK, "bin/jar"), "--create", "--file", jar, "-C", classes, ".");
      assertThat(run(launcher, "replay", "--config", config, simulatedTable()).lines())
          .singleElement()
          .asString()
          .contains(
              "\"method\":\"below-mean\"",
              "\"pixel\":\"cleared\"",
              "\"status\":\"confirmed\"",
              "\"threshold\":0.3");
    } finally {
      // The other tests expect the archive as it was packed.
      Files.deleteIfExists(jar);
    }
  }

  private static List<Path> jars(String pattern) throws IOException {
    try (Stream<Path> all = Files.list(home.resolve("lib"))) {
      return all.filter(jar -> jar.getFileName().toString().matches(pattern)).toList();
    }
  }

  private static Path simulatedSettings() throws IOException {
    return Files.writeString(
        folder.resolve("simulated.yaml"),
        "monitors: {m: {monitorFrom: 2023-01-01, detectors: {d: {method: bfast, history: all}}}}");
  }

  private static Path simulatedTable() throws IOException {
    List<String> rows = new ArrayList<>(List.of("pixel,time,ndvi"));
    Random noise = new Random(1);
    for (int step = 0; step < 100; step++) {
      LocalDate day = LocalDate.of(2020, 1, 1).plusDays(16L * step);
      rows.add("stable," + day + "," + (0.8 + 0.02 * noise.nextGaussian()));
      rows.add("cleared," + day + "," + ((step < 80 ? 0.8 : 0.3) + 0.02 * noise.nextGaussian()));
    }
    return Files.write(folder.resolve("simulated.csv"), rows);
  }

  private static ProcessBuilder command(Object... words) {
    ProcessBuilder builder =
        new ProcessBuilder(Stream.of(words).map(String::valueOf).toList())
            .directory(folder.toFile());
    builder.environment().keySet().removeIf(name -> name.startsWith("LANDPULSE_"));
    builder.environment().put("JAVA_HOME", System.getProperty("landpulse.jre", JDK));
    builder.environment().put("JAVA_OPTS", "-XX:TieredStopAtLevel=1");
    return builder;
  }

  /** Runs a command that must succeed, and gives its stdout. */
  private static String run(Object... words) throws Exception {
    Path out = Files.createTempFile(folder, "out", "");
    Path err = Files.createTempFile(folder, "err", "");
    Process process =
        command(words).redirectOutput(out.toFile()).redirectError(err.toFile()).start();
    try {
      assertThat(process.waitFor(2, TimeUnit.MINUTES)).as("%s ends", List.of(words)).isTrue();
    } finally {
      process.destroyForcibly();
    }
    assertThat(process.exitValue()).as(Files.readString(err)).isZero();
    return Files.readString(out);
  }
}
