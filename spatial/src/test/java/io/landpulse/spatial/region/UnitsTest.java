package io.landpulse.spatial.region;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.slf4j.LoggerFactory;

/** The file of units, as people save it. */
class UnitsTest {
  @TempDir Path folder;
  private String yaml;
  private String text;

  @BeforeEach
  void writeSample() throws IOException {
    yaml = Country.settings(folder, "");
    text = Files.readString(folder.resolve("units.geojson")).replace(Country.WEST, "Ségou-Kôkè");
  }

  private List<String> read(byte[] file) throws IOException {
    Files.write(folder.resolve("units.geojson"), file);
    return Country.watched(yaml).get("m").units().all().stream()
        .map(unit -> unit.id() + " " + unit.name())
        .toList();
  }

  @Test
  void aWholeNumberIsTheSameIdWithAPoint() throws IOException {
    String numbers =
        text.replace("\"W\"", "101.0").replace("\"E\"", "2.0E7").replace("\"F\"", "1.5");
    assertThat(read(numbers.getBytes(UTF_8)))
        .containsExactly("101 Ségou-Kôkè", "20000000 East", "1.5 Far");
  }

  @Test
  void aUnitWithNoNameLeavesTheOthersTheirs() throws IOException {
    assertThat(read(text.replace(", \"Name\": \"Ségou-Kôkè\"", "").getBytes(UTF_8)))
        .containsExactly("W W", "E East", "F Far");
  }

  @Test
  void aStrayByteSpoilsOnlyItsOwnName() throws IOException {
    byte[] bytes = text.getBytes(UTF_8);
    // Three letters before it take two bytes each.
    bytes[text.indexOf("Far") + 3] = (byte) 0xE9;
    assertThat(read(bytes)).containsExactly("W Ségou-Kôkè", "E East", "F \uFFFDar");
  }

  @Test
  void aCodePageIsNotGuessedInSilence() throws IOException {
    Logger log = (Logger) LoggerFactory.getLogger(AdminUnits.class);
    ListAppender<ILoggingEvent> heard = new ListAppender<>();
    heard.start();
    log.addAppender(heard);
    try {
      read(text.getBytes(UTF_8));
      assertThat(heard.list).isEmpty();
      read(text.replace("Ségou-Kôkè", "Нарын").getBytes(Charset.forName("windows-1251")));
      assertThat(heard.list.get(0).getFormattedMessage())
          .contains("'Íàðûí' may be misread", "iconv");
    } finally {
      log.detachAppender(heard);
    }
  }
}
