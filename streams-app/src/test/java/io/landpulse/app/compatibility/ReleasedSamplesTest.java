package io.landpulse.app.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * A sample of a released format stands for what users have stored, so it is never rewritten or
 * removed. A new format gets a new sample and a new line here. A sample may move between modules.
 */
class ReleasedSamplesTest {
  private static final Pattern SAMPLE =
      Pattern.compile(".*-v\\d+\\.\\w+|release-\\d+/(?!README).+");
  private static final String SHA_256 =
      """
      a774a2c520a0a8e7b022deb2d7accf7c461bac958ae156167c05e4270a455353 notices-v1.txt
      1e333a6389ea23f61495a9332d926255dcc2985e072e88a0ce1ddbb5d3db62fc patches-v1.txt
      85bb4cecd572a87ba38c008ce8bc20bc2961cfc1603813ec816dff2c638ea7f1 published-state-v1.txt
      91b3d12ded47cc380a5e83305a80daf8edfedd871c78501e0b9574ce820e9164 published-state-v2.txt
      e08bbf36f6f34a9797fe9f04cb28bd03ccb7905093c28ec30ae923298967befa regions-v1.txt
      2d2573145f78fd6ed53e7b4801d213c85daa4882e415fdde9d0785ed6013109b release-1/command-surface.txt
      bd29bc01475699c7e9790ec74cd01d8d5be8338c012a9e0bd2e9de316eac607b release-1/data-folder.zip
      cdab795d3f4edcdedd37c9ba0a10534c0d9eadccfd216f97dbf4a5ddcd7290a9 release-1/districts.geojson
      df7be817fb06ef9be910b6d995d9f53e766ba0ec229355d58d5b46ba433f57f0 release-1/java-api.txt
      b6415fe8fa12bcec0820946960dce522f92e375d076d59797bbadfcc9dde8617 release-1/landpulse.yaml
      cb30eb8a4884bc02f45d44b270a3fed585fc96952d7d813af6e00e6b98935313 release-1/rangers.key
      1ddf94d319cb6e4f8a256f5acffebb800f2e68566feddb2d7bd966f42f352e1c release-1/service-surface.txt
      e04ef9ef21378120f5dacabb816b4f508981fc80f967ed3dd04bc12bd4abe5c6 state-v1.txt
      """;

  @Test
  void everySampleIsAsItWasReleased() throws Exception {
    List<String> found = new ArrayList<>();
    for (Path resources : resourceFolders()) {
      try (Stream<Path> files = Files.walk(resources)) {
        for (Path file : files.filter(Files::isRegularFile).toList()) {
          String name = resources.relativize(file).toString();
          if (SAMPLE.matcher(name).matches()) {
            byte[] sum = MessageDigest.getInstance("SHA-256").digest(Files.readAllBytes(file));
            found.add(HexFormat.of().formatHex(sum) + " " + name);
          }
        }
      }
    }
    assertThat(found).containsExactlyInAnyOrderElementsOf(SHA_256.lines().toList());
  }

  private static List<Path> resourceFolders() throws Exception {
    try (Stream<Path> modules = Files.list(Path.of(System.getProperty("landpulse.root", "..")))) {
      return modules.map(m -> m.resolve("src/test/resources")).filter(Files::isDirectory).toList();
    }
  }
}
