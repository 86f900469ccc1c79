package io.landpulse.benchmarks.table;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.landpulse.benchmarks.work.Figure;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** nrt's rates, from some runs of the script that times it. */
record Nrt(List<JsonNode> runs) {
  static final Nrt ABSENT = new Nrt(List.of());

  /** These runs, and one more. */
  Nrt again(Path script, Path checkout, int side) throws IOException, InterruptedException {
    // Debian's Python, which has the packages that the script names.
    var command = new ProcessBuilder("/usr/bin/python3", script.toString(), "" + side);
    command.environment().put("PYTHONPATH", checkout.toAbsolutePath().toString());
    Process python = command.redirectError(ProcessBuilder.Redirect.INHERIT).start();
    byte[] json = python.getInputStream().readAllBytes();
    if (python.waitFor() != 0) {
      throw new IOException(script + " failed; its message is above");
    }
    List<JsonNode> more = new ArrayList<>(runs);
    more.add(new ObjectMapper().readTree(json));
    return new Nrt(more);
  }

  /** Pixels a second at a JSON pointer, such as {@code /ewma/fit}; null if nrt was not run. */
  @Nullable Figure rate(String pointer) {
    return runs.isEmpty()
        ? null
        : Figure.of(runs.stream().map(run -> run.requiredAt(pointer).asDouble()).toList());
  }
}
