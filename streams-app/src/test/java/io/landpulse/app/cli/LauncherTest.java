package io.landpulse.app.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardCopyOption.COPY_ATTRIBUTES;
import static org.assertj.core.api.Assertions.assertThat;

import io.landpulse.app.testing.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The logic of bin/landpulse and bin/build, with small scripts standing in for Maven and Java. */
@DisabledOnOs(OS.WINDOWS)
class LauncherTest {
  private static final String TOOLS =
      "cat cksum dirname find flock grep mkdir mktemp mv ps readlink rm sort tar touch tr";

  @TempDir Path folder;
  private Path home;
  private Path tools;
  private Path source;
  private Path script;

  @BeforeEach
  void layOut() throws IOException {
    home = Files.createDirectories(folder.resolve("my checkout/bin")).getParent().toRealPath();
    script = home.resolve("bin/landpulse");
    Path checkout = Path.of(System.getProperty("landpulse.root", ".."));
    for (String name : List.of("bin/landpulse", "bin/build")) {
      Files.copy(checkout.resolve(name), home.resolve(name), COPY_ATTRIBUTES);
    }
    write(home.resolve("dashboard/src/app.js"), "");
    write(home.resolve("pom.xml"), "root");
    write(home.resolve(".mvn/jvm.config"), "");
    write(home.resolve("streams-app/pom.xml"), "app");
    source = write(home.resolve("streams-app/src/main/java/A.java"), "one");
    write(home.resolve("streams-app/src/main/java/B.java"), "");

    tools = Files.createDirectories(folder.resolve("tools/bin"));
    for (String tool : TOOLS.split(" ", -1)) {
      for (String from : System.getenv("PATH").split(":", -1)) {
        if (Files.isExecutable(Path.of(from, tool)) && !Files.exists(tools.resolve(tool))) {
          tool(tools.resolve(tool), "exec '" + Path.of(from, tool) + "' \"$@\"");
        }
      }
    }
    tool(tools.resolve("java"), "printf '%s\\n' \"$$\" \"$@\"; read -r line; exit 7");
    tool(
        tools.resolve("mvn"),
        "echo maven ran; mkdir -p streams-app/target/dependency;"
            + " cat streams-app/src/main/java/A.java > streams-app/target/app.jar");
  }

  @Test
  void buildsOnlyWhatIsStaleAndKeepsStdoutClean() throws Exception {
    Run first = run(launcher());
    assertThat(first.err()).contains("maven ran");
    assertThat(first.out()).doesNotContain("maven ran");
    assertThat(lib(first).resolve("app.jar")).hasContent("one");
    assertThat(home.resolve("streams-app/target")).doesNotExist();
    assertThat(run(launcher()).err()).isEmpty();

    FileTime before = Files.getLastModifiedTime(source);
    Files.setLastModifiedTime(write(source, "two"), before);
    assertThat(lib(run(launcher())).resolve("app.jar")).hasContent("two");

    Files.delete(home.resolve("streams-app/src/main/java/B.java"));
    assertThat(run(launcher()).err()).contains("maven ran");

    write(home.resolve("dashboard/src/app.js"), "changed");
    assertThat(run(launcher()).err()).contains("maven ran");
  }

  @Test
  void aBuildIsRemovedOnlyOnceNothingRunsOnIt() throws Exception {
    Path lib = lib(run(launcher()));
    Process service = launcher().start();
    try {
      assertThat(service.inputReader(UTF_8).readLine()).isEqualTo(String.valueOf(service.pid()));
      Files.setLastModifiedTime(lib.getParent(), FileTime.fromMillis(0));
      write(source, "two");
      run(launcher());
      assertThat(lib.resolve("app.jar")).hasContent("one");
    } finally {
      service.getOutputStream().close();
      service.waitFor();
    }
    write(source, "three");
    run(launcher());
    assertThat(lib).doesNotExist();
  }

  @Test
  void startsAtTheSameTimeShareABuild() throws Exception {
    List<Process> starts = List.of(launcher().start(), launcher().start(), launcher().start());
    List<Run> runs = new ArrayList<>();
    for (Process start : starts) {
      runs.add(finish(start));
    }
    assertThat(runs).allSatisfy(run -> assertThat(lib(run).resolve("app.jar")).hasContent("one"));
    if (Files.exists(tools.resolve("flock"))) {
      assertThat(runs).filteredOn(run -> run.err().contains("maven ran")).hasSize(1);
    }
  }

  @Test
  void runsADistributionThroughLinksWithoutMaven() throws Exception {
    Files.delete(home.resolve("streams-app/pom.xml"));
    Files.delete(home.resolve("bin/build"));
    Files.delete(tools.resolve("mvn"));
    Files.createDirectory(home.resolve("lib"));
    Files.createSymbolicLink(folder.resolve("first"), folder.toRealPath().relativize(script));
    script = Files.createSymbolicLink(tools.resolve("landpulse"), folder.resolve("first"));
    ProcessBuilder launcher = launcher("replay", "my file.csv", "*");
    launcher.environment().put("JAVA_OPTS", "-Xmx1g *");

    Run run = run(launcher);
    assertThat(run.status()).isEqualTo(7);
    assertThat(run.out().lines())
        .endsWith(
            "-Xmx1g",
            "*",
            "-cp",
            home + "/lib/*",
            Main.class.getName(),
            "replay",
            "my file.csv",
            "*");
  }

  @Test
  void prefersJavaHomeAndChecksItsVersion() throws Exception {
    Path jdk = folder.resolve("a jdk");
    ProcessBuilder launcher = launcher();
    launcher.environment().put("JAVA_HOME", jdk.toString());
    assertFails(launcher, "has no bin/java");
    tool(jdk.resolve("bin/java"), "echo chosen");
    write(jdk.resolve("release"), "JAVA_VERSION=\"11.0.2\"\n");
    assertFails(launcher, "older than Java 17");
    write(jdk.resolve("release"), "JAVA_VERSION=\"17.0.2\"\n");
    assertThat(run(launcher).out()).isEqualTo("chosen\n");
  }

  @Test
  void saysWhatIsMissingOrBroken() throws Exception {
    tool(tools.resolve("mvn"), "exit 1");
    assertFails(launcher(), "the build failed");
    Files.delete(tools.resolve("mvn"));
    assertFails(launcher(), "Maven (mvn) is missing");
    Files.delete(tools.resolve("java"));
    assertFails(launcher(), "Java is missing");
  }

  private ProcessBuilder launcher(String... args) {
    ProcessBuilder builder =
        new ProcessBuilder(Stream.concat(Stream.of(script.toString()), Stream.of(args)).toList());
    builder.environment().clear();
    builder.environment().put("PATH", tools.toString());
    return builder.directory(folder.toFile());
  }

  private static void assertFails(ProcessBuilder launcher, String message) throws Exception {
    Run run = run(launcher);
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.out()).isEmpty();
    assertThat(run.err()).contains(message);
  }

  private static Run run(ProcessBuilder launcher) throws Exception {
    return finish(launcher.start());
  }

  private static Run finish(Process process) throws Exception {
    process.getOutputStream().close();
    String out = new String(process.getInputStream().readAllBytes(), UTF_8);
    String err = new String(process.getErrorStream().readAllBytes(), UTF_8);
    return new Run(process.waitFor(), out, err);
  }

  private static Path lib(Run run) {
    List<String> words = run.out().lines().toList();
    assertThat(words).as(run.err()).contains("-cp");
    return Path.of(words.get(words.indexOf("-cp") + 1)).getParent();
  }

  private static void tool(Path file, String body) throws IOException {
    assertThat(write(file, "#!/bin/sh\n" + body + "\n").toFile().setExecutable(true)).isTrue();
  }

  private static Path write(Path file, String text) throws IOException {
    Files.createDirectories(file.getParent());
    return Files.writeString(file, text);
  }
}
