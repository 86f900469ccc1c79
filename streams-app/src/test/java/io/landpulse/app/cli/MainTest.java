package io.landpulse.app.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.landpulse.app.testing.Run;
import io.landpulse.model.failure.Failure;
import io.landpulse.model.failure.OutputClosed;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

class MainTest {
  static List<String> commands() {
    return Main.commandLine().getSubcommands().keySet().stream()
        .filter(name -> !name.equals("help"))
        .toList();
  }

  @ParameterizedTest
  @MethodSource("commands")
  void everyCommandAndOptionIsExplained(String name) {
    CommandSpec spec = Main.commandLine().getSubcommands().get(name).getCommandSpec();
    Run run = Run.of(name, "--help");
    assertThat(run.status()).isZero();
    assertThat(run.out()).contains("Usage: landpulse " + name);
    assertThat(spec.usageMessage().description()).isNotEmpty();
    assertThat(spec.args()).allSatisfy(arg -> assertThat(arg.description()).isNotEmpty());
  }

  @Test
  void printsTheVersion() {
    assertThat(Run.of("--version").out()).matches("landpulse \\d+\\.\\d+\\.\\d+\\S*\\R");
  }

  @Test
  void noCommandShowsTheCommandsAsAnError() {
    Run run = Run.of();
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.out()).isEmpty();
    assertThat(run.err()).contains(commands());
  }

  @Test
  void badUsageIsTwoLines() {
    Run typo = Run.of("replya");
    assertThat(typo.status()).isEqualTo(2);
    assertThat(typo.err()).hasLineCount(2).contains("'replya'", "Did you mean 'replay'?");
    Run missing = Run.of("replay", "a.csv");
    assertThat(missing.status()).isEqualTo(2);
    assertThat(missing.err()).hasLineCount(2).contains("--config", "'landpulse replay --help'");
  }

  @Test
  void expectedErrorsHaveNoStackTrace() {
    assertThat(failing(Failure.badInput("bad")))
        .isEqualTo(new Run(2, "", "landpulse: bad" + System.lineSeparator()));
    assertThat(failing(Failure.of("down", new IOException())))
        .isEqualTo(new Run(1, "", "landpulse: down" + System.lineSeparator()));
    assertThat(failing(new OutputClosed())).isEqualTo(new Run(0, "", ""));
    Run memory = failing(new OutOfMemoryError("Java heap space"));
    assertThat(memory.status()).isEqualTo(1);
    assertThat(memory.err()).hasLineCount(2).contains("JAVA_OPTS=-Xmx");
  }

  @Test
  void aBugHasAStackTrace() {
    Run run = failing(new IllegalStateException("broken"));
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.err()).contains("IllegalStateException: broken", "at io.landpulse.app.cli");
  }

  private static Run failing(Throwable error) {
    Callable<Integer> command =
        () -> {
          if (error instanceof Error fatal) {
            throw fatal;
          }
          throw (Exception) error;
        };
    CommandLine commands =
        Main.commandLine().addSubcommand("fail", CommandSpec.wrapWithoutInspection(command));
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        Main.run(commands, new String[] {"fail"}, new PrintWriter(out), new PrintWriter(err));
    return new Run(status, out.toString(), err.toString());
  }
}
