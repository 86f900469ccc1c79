package io.landpulse.app.analysis.export;

import static io.landpulse.model.engine.PixelState.COLLECTING;
import static io.landpulse.model.engine.PixelState.EXCLUDED;
import static io.landpulse.model.engine.PixelState.MONITORING;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.landpulse.schemas.Alert;
import io.landpulse.schemas.Grid;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class QuickLookTest {
  private static final int LEFT = 28;
  private static final int TOP = 92;

  @TempDir Path folder;

  private BufferedImage draw(Stand stand) throws IOException {
    Export.Outcome outcome = stand.write(folder);
    assertThat(outcome.warnings()).isEmpty();
    return ImageIO.read(outcome.files().get(outcome.files().size() - 1).toFile());
  }

  private static int colour(BufferedImage image, double x, double y) {
    return image.getRGB(LEFT + (int) x, TOP + (int) y) & 0xFFFFFF;
  }

  /** The length of the scale bar's lower edge. */
  private static int scaleBar(BufferedImage image, int mapHeight) {
    int length = 0;
    while (colour(image, length, mapHeight + 27) != Palette.PAPER) {
      length++;
    }
    return length - 1;
  }

  @Test
  void fiveByFiveFillsThePageAndTellsEveryClassApart() throws IOException {
    BufferedImage image =
        draw(
            new Stand()
                .cover(0, 0, 5, 4, MONITORING)
                .cover(0, 4, 2, 1, COLLECTING)
                .cover(2, 4, 2, 1, EXCLUDED)
                .clear(1, 1, 2, 1, "2019-03-01")
                .clear(1, 2, 2, 1, "2019-04-01")
                .alert(4, 0, 1, Alert.Status.PROVISIONAL, "2019-05-01", -0.1));
    int side = 144;
    assertThat(colour(image, 0.5 * side, 0.5 * side)).isEqualTo(Palette.QUIET);
    assertThat(colour(image, 1.5 * side, 1.5 * side)).isEqualTo(Palette.date(0));
    assertThat(colour(image, 1.5 * side, 2.5 * side)).isEqualTo(Palette.date(1));
    assertThat(colour(image, 4.5 * side, 0.5 * side)).isEqualTo(Palette.PROVISIONAL);
    assertThat(colour(image, 0.5 * side + 1, 4.5 * side)).isEqualTo(Palette.COLLECTING);
    assertThat(colour(image, 2.5 * side + 1, 4.5 * side)).isEqualTo(Palette.EXCLUDED);
    assertThat(colour(image, 4.5 * side, 4.5 * side)).isEqualTo(Palette.PAPER);
    assertThat(colour(image, side, 2 * side)).as("the outline's west side").isZero();
    assertThat(colour(image, 2 * side, 3 * side)).as("its south side").isZero();
    assertThat(scaleBar(image, 5 * side)).as("20 m").isCloseTo(side, within(1));
  }

  @Test
  void degreesAreDrawnInTheirShapeOnTheGround() throws IOException {
    Grid degrees = new Grid("EPSG:4326", 0.001, 0.001, 0, 0);
    BufferedImage image =
        draw(
            new Stand(degrees.pixelAt(179.9951, 60.0049))
                .cover(0, 0, 10, 10, MONITORING)
                .clear(3, 3, 4, 4, "2019-03-01"));
    // At 60 degrees a pixel is 55.6 m wide and twice as high: 36 by 72 dots.
    assertThat(colour(image, 355, 715)).isEqualTo(Palette.QUIET);
    assertThat(colour(image, 365, 715)).isEqualTo(Palette.PAPER);
    assertThat(colour(image, 7 * 36, 5 * 72)).as("the outline, past 180 degrees").isZero();
    assertThat(scaleBar(image, 720)).as("200 m").isCloseTo(129, within(2));
  }

  @Test
  void aLargeMapKeepsALoneAlertWithoutOverstatingIt() throws IOException {
    BufferedImage image =
        draw(
            new Stand()
                .cover(0, 0, 5490, 60, MONITORING)
                .clear(1000, 10, 40, 40, "2019-03-01")
                .clear(3002, 32, 1, 1, "2019-03-01"));
    assertThat(image.getWidth()).isLessThan(1500);
    assertThat(colour(image, 1020 / 5, 30 / 5)).isEqualTo(Palette.date(0.5));
    assertThat(colour(image, 3002 / 5.0, 32 / 5.0)).isEqualTo(Palette.SCATTERED);
    assertThat(colour(image, 3007 / 5.0, 32 / 5.0)).isEqualTo(Palette.QUIET);
  }

  /** Writes a small export and prints its warnings. */
  static final class Child {
    public static void main(String[] args) {
      Stand stand = new Stand().cover(0, 0, 5, 5, MONITORING);
      stand.write(Path.of(args[0])).warnings().forEach(System.out::println);
    }
  }

  private String inAnotherJava(Map<String, String> environment, String... options)
      throws Exception {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of(options));
    // Java keeps the fonts that it once found in the user's home.
    command.addAll(List.of("-Duser.home=" + folder, "-cp", System.getProperty("java.class.path")));
    command.addAll(List.of(Child.class.getName(), folder.resolve("out").toString()));
    ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
    builder.environment().putAll(environment);
    Process process = builder.start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
    return output;
  }

  @Test
  void withoutTheDesktopModuleTheTablesAreWritten() throws Exception {
    assertThat(
            inAnotherJava(Map.of(), "--limit-modules", "java.base,java.xml,java.sql,java.naming"))
        .contains("maps need the module java.desktop");
    assertThat(folder.resolve("out").toFile().list()).hasSize(4).contains("d_alerts.csv");
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void withoutFontsTheRestIsWritten() throws Exception {
    Path none = Files.writeString(folder.resolve("fonts.conf"), "<fontconfig></fontconfig>");
    assertThat(inAnotherJava(Map.of("FONTCONFIG_FILE", none.toString())))
        .contains("apt-get install fontconfig fonts-dejavu-core");
    assertThat(folder.resolve("out").toFile().list()).hasSize(10).noneMatch(n -> n.endsWith("png"));
  }
}
