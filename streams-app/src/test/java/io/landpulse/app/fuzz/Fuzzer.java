package io.landpulse.app.fuzz;

import io.landpulse.readers.testing.FuzzTarget;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** What Jazzer calls. {@code .ci/fuzz} starts it. */
public final class Fuzzer {
  private static FuzzTarget target;

  private Fuzzer() {}

  /**
   * Takes a target's name, and the folder of its corpus, where it writes the seeds. The dictionary
   * goes to the file {@code words}.
   */
  public static void fuzzerInitialize(String[] args) throws Exception {
    target = Targets.named(args[0]);
    Files.write(
        Path.of("words"),
        Mutations.WORDS.stream().map(word -> '"' + word.replace("\\", "\\\\") + '"').toList());
    List<byte[]> seeds = target.seeds();
    for (int i = 0; i < seeds.size(); i++) {
      Files.write(Path.of(args[1], "seed-" + i), seeds.get(i));
      // Instrumenting the classes takes seconds, which must not count against an input's timeout.
      target.run(seeds.get(i));
    }
  }

  public static void fuzzerTestOneInput(byte[] input) throws Exception {
    target.run(input);
  }
}
