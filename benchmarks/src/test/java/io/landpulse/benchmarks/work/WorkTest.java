package io.landpulse.benchmarks.work;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.landpulse.app.cli.Main;
import io.landpulse.app.cli.settings.Settings;
import io.landpulse.benchmarks.memory.Share;
import io.landpulse.model.engine.Engine;
import io.landpulse.model.engine.MemoryStore;
import io.landpulse.schemas.AlertJson;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The benchmarks must time the product's real work, and the sizes that they rest on must hold. */
@Tag("slow")
class WorkTest {
  private static final int LAST_SCENE = 15;

  private final Cube cube = Work.MOSUM.cube(Cube.BLOCK, Cube.HISTORY);
  private final MemoryStore store = new MemoryStore();
  private final Engine engine =
      new Engine(Settings.parse(Work.MOSUM.settings(), "test").monitors(), store);

  @Test
  void filesBlocksAndTheModelsInMemoryGiveTheSameAlerts(@TempDir Path folder) throws Exception {
    List<String> ids = new ArrayList<>();
    for (int scene = -Cube.HISTORY; scene <= LAST_SCENE; scene++) {
      engine.accept(cube.block(scene, 0), alert -> ids.add(alert.id() + alert.revision()));
    }

    Path config = Files.writeString(folder.resolve("settings.yaml"), Work.MOSUM.settings());
    Path list = cube.write(folder, -Cube.HISTORY, Cube.HISTORY + LAST_SCENE + 1);
    StringWriter out = new StringWriter();
    String[] args = {"replay", "--config=" + config, list.toString()};
    assertThat(Main.run(args, new PrintWriter(out), new PrintWriter(new StringWriter()))).isZero();
    List<String> replayed = new ArrayList<>();
    for (String line : out.toString().lines().toList()) {
      var alert = AlertJson.read(line.getBytes(UTF_8));
      replayed.add(alert.id() + alert.revision());
    }
    assertThat(replayed).isNotEmpty().containsExactlyInAnyOrderElementsOf(ids);

    Share share = new Share(Work.MOSUM, 1);
    share.fit();
    for (int scene = 1; scene < LAST_SCENE; scene++) {
      share.step(scene);
    }
    assertThat(share.step(LAST_SCENE)).isEqualTo(ids.size());
  }

  @Test
  void aHistoryTakesTwoBytesAValueAndNoModel() throws Exception {
    for (int scene = -Cube.HISTORY; scene < 0; scene++) {
      engine.accept(cube.block(scene, 0), alert -> {});
    }
    long[] bytes = {0};
    store.scan(
        new byte[] {'A'},
        new byte[] {'Z'},
        (key, value) -> (bytes[0] += key.length + value.length) > 0);
    assertThat((double) bytes[0] / cube.pixels() / Cube.HISTORY).isBetween(2.0, 2.03);
  }

  @Test
  void modelsKeepToTheirSizes() {
    Share mosum = new Share(Work.MOSUM, 1);
    mosum.fit();
    assertThat(mosum.bytesPerPixel()).isBetween(100.0, 160.0);
    Share kalman = new Share(Work.KALMAN, 1);
    kalman.fit();
    assertThat(kalman.bytesPerPixel() / 4).isBetween(80.0, 100.0);
  }
}
