package io.landpulse.app.testing;

import io.landpulse.app.cli.Main;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;
import java.util.List;

/** What a command printed, and its exit status. */
public record Run(int status, String out, String err) {
  /** The options with which the launcher keeps newer Javas quiet about RocksDB and Kafka. */
  public static final List<String> QUIET_JAVA =
      List.of("--enable-native-access=ALL-UNNAMED", "-Dsun.misc.unsafe.memory.access=allow");

  /** Runs a command in this process. Paths and numbers may be given as they are. */
  public static Run of(Object... args) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    String[] words = Arrays.stream(args).map(String::valueOf).toArray(String[]::new);
    int status = Main.run(words, new PrintWriter(out), new PrintWriter(err));
    return new Run(status, out.toString(), err.toString());
  }
}
