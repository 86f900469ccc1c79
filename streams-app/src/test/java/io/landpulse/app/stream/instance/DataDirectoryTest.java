package io.landpulse.app.stream.instance;

import static org.assertj.core.api.Assertions.assertThat;

import io.landpulse.app.stream.settings.ServiceSettings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.kafka.common.Uuid;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DataDirectoryTest {
  @TempDir Path root;

  private boolean keepsState(String boot) throws IOException {
    try (DataDirectory data = new DataDirectory(root)) {
      Path state = Files.createDirectories(data.state(Uuid.ONE_UUID).resolve("0_0"));
      data.distrustStateAfterPowerCut(boot);
      return Files.exists(state);
    }
  }

  @Test
  void stateIsDroppedOnlyIfTheMachineMayHaveGoneDownUnderTheBroker() throws IOException {
    assertThat(keepsState("first")).isFalse();
    assertThat(keepsState("first")).isTrue();
    assertThat(keepsState("second")).isFalse();
    assertThat(keepsState("")).isFalse();
    assertThat(keepsState("")).isFalse();
    Files.createFile(Files.createDirectory(root.resolve("broker")).resolve(".kafka_cleanshutdown"));
    assertThat(keepsState("third")).isTrue();
  }

  @Test
  void aMadeUpNameLastsAndADamagedOneIsReplaced() throws IOException {
    try (DataDirectory data = new DataDirectory(root)) {
      String name = data.instanceId();
      assertThat(data.instanceId()).isEqualTo(name);
      Files.write(root.resolve("instance"), new byte[] {0, -1});
      assertThat(data.instanceId()).isNotEqualTo(name).matches(ServiceSettings.INSTANCE_ID);
    }
  }
}
