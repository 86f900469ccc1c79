package io.landpulse.readers.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.landpulse.model.settings.Options;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Input that goes on and on without a row. */
@Tag("slow")
class FillerTest {
  private static final String CSV = "time,ndvi\n2020-01-01,0.8\n";
  private static final String JSON = "{\"time\": \"2020-01-01\", \"ndvi\": 0.8}\n";

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"\n", " ", "# 1\n", "Report 1\n", "{}\n", "2020-01-01,0.8\n"})
  void aGzipOfFourGigabytesIsRefusedAtItsStart(String filler) throws IOException {
    byte[] member = Tables.gzip(filler.repeat(4_000_000 / filler.length()).getBytes(UTF_8));
    Path file = folder.resolve("t.gz");
    try (OutputStream out = Files.newOutputStream(file)) {
      out.write(Tables.gzip((filler.startsWith("{") ? JSON : CSV).getBytes(UTF_8)));
      for (int i = 0; i < 1000; i++) {
        out.write(member);
      }
      // Whoever reads to the end meets damage, and gives another message.
      out.write(member, 0, member.length / 2);
    }
    TableSettings settings = TableSettings.read(Options.of(Map.of()));
    assertThatThrownBy(() -> TableReader.read(file, "m", Set.of("ndvi"), settings, (o, line) -> {}))
        .hasMessageFindingMatch("pass with no row|expands over 250 times");
  }

  @Test
  void endlessBlankLinesOnStandardInputAreRefused() {
    InputStream endless =
        new InputStream() {
          @Override
          public int read() {
            return '\n';
          }

          @Override
          public int read(byte[] buffer, int offset, int length) {
            Arrays.fill(buffer, offset, offset + length, (byte) '\n');
            return length;
          }
        };
    assertThatThrownBy(() -> TableSource.of(Path.of("-"), endless))
        .hasMessage("standard input: " + RowCursor.GAP_TOO_LONG);
  }

  @Test
  void commentsAndRepeatedTitlesWithDigitsAreBoundedToo() {
    assertThat(Tables.refusal(CSV + "#1\n".repeat(2_100_000)))
        .contains("line 3", RowCursor.GAP_TOO_LONG);
    String header = "time,ndvi,b1" + "0".repeat(100) + "\n";
    assertThat(Tables.refusal(header + "2020-01-01,0.8,1\n" + header.repeat(300_000)))
        .contains(RowCursor.GAP_TOO_LONG);
    assertThat(Tables.refusal(JSON + "// 1\n".repeat(7_000_000))).contains(RowCursor.GAP_TOO_LONG);
  }

  @Test
  void aSpreadsheetsMillionEmptyRowsAreNoFault() throws IOException {
    byte[] sheet = (CSV + ",\r\n".repeat(1_048_574)).getBytes(UTF_8);
    assertThat(Tables.read(Tables.gzip(sheet), Map.of()).ndvi()).containsExactly(0.8);
  }
}
