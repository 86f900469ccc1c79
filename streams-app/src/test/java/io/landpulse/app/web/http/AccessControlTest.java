package io.landpulse.app.web.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.landpulse.model.settings.Options;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** No test here listens; a gate only decides. */
class AccessControlTest {
  @TempDir Path folder;

  @Test
  void anAddressThatOthersCanReachNeedsTokensOrAnExplicitChoice() throws IOException {
    Files.writeString(folder.resolve("token"), "0123456789abcdef\r\n");
    Files.writeString(folder.resolve("short"), "hunter2");
    assertThatThrownBy(() -> gate("0.0.0.0", Map.of()))
        .hasMessageContainingAll("no tokens", "http.open");
    assertThatCode(() -> gate("0.0.0.0", Map.of("open", true))).doesNotThrowAnyException();
    assertThatCode(() -> gate("0.0.0.0", Map.of("readTokenFile", "token")))
        .doesNotThrowAnyException();
    assertThatThrownBy(
            () -> gate("127.0.0.1", Map.of("readTokenFile", "token", "writeTokenFile", "token")))
        .hasMessageContaining("must differ");
    assertThatThrownBy(() -> gate("127.0.0.1", Map.of("readTokenFile", "short")))
        .hasMessageContaining("16 to")
        .hasMessageNotContaining("hunter2");
  }

  @Test
  void aTokenIsReadAsWindowsSavesIt() throws IOException {
    for (Charset charset : List.of(StandardCharsets.UTF_8, StandardCharsets.UTF_16LE)) {
      Path file = Files.writeString(folder.resolve("token"), "\uFEFF0123456789abcdef\r\n", charset);
      assertThat(new SecretSource("readTokenFile", file, "UNSET").load())
          .isEqualTo("0123456789abcdef");
    }
  }

  @Test
  void aClientIsFirstSlowedAndThenRefusedWithoutHarmToOthers() {
    RateLimit limit = new RateLimit(100);
    long[] waits = LongStream.range(0, 210).map(i -> limit.admit("a", 0)).toArray();
    assertThat(waits[199]).isZero();
    assertThat(waits[200]).isEqualTo(10_000_000);
    assertThat(waits[205]).isEqualTo(RateLimit.REFUSED);
    assertThat(limit.admit("b", 0)).isZero();
    assertThat(limit.admit("a", 1_000_000_000)).isZero();
  }

  private AccessControl gate(String host, Map<String, ?> http) {
    return new AccessControl(HttpSettings.read(Options.of(Map.of("http", http)), folder), host);
  }
}
