package io.landpulse.app.stream.logging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.LoggingEvent;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.LoggerFactory;

class LogsTest {
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aSecretIsStruckFromALibrarysMessageAndException(boolean json) {
    String secret = "sw0rd\"f1sh";
    Secrets.add(secret);
    Logger logger = (Logger) LoggerFactory.getLogger("a.library");
    LogLayout layout = new LogLayout(json);
    layout.setContext(logger.getLoggerContext());
    layout.setPattern("%msg%n%ex");
    layout.start();
    Exception error = new IOException("bad " + secret);
    assertThat(
            layout.doLayout(
                new LoggingEvent("", logger, Level.DEBUG, "got {}", error, new Object[] {secret})))
        .contains("got [hidden]", "bad [hidden]")
        .doesNotContain("sw0rd", "f1sh");
  }

  @Test
  void aMessageOfTwoLinesIsOneEvent() throws IOException {
    StringWriter stderr = new StringWriter();
    new PrintWriter(new JsonMessages(stderr), true).println("landpulse: \"a\"\nb");
    assertThat(stderr.toString()).hasLineCount(1);
    JsonNode event = new ObjectMapper().readTree(stderr.toString());
    assertThat(event.get("level").asText()).isEqualTo("ERROR");
    assertThat(event.get("message").asText()).isEqualTo("\"a\"\nb");
  }

  @Test
  void aMistypedVariableIsRefused() {
    assertThatThrownBy(() -> Logs.check(Map.of("LANDPULSE_LOG_FORMAT", "jsno")))
        .hasMessageContaining("text, json");
    assertThatThrownBy(() -> Logs.check(Map.of("LANDPULSE_LOG", "quiet")))
        .hasMessageContaining("warn");
  }
}
