package io.landpulse.model.testing;

import io.landpulse.model.engine.MemoryStore;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;

/** A store kept as a test resource: a key and its value a line, in Base64. */
public final class StoreSample {
  private StoreSample() {}

  public static MemoryStore open(String name) throws IOException {
    Path file = Path.of("src/test/resources", name);
    MemoryStore stored = new MemoryStore();
    for (String line : Files.readAllLines(file)) {
      String[] pair = line.split(" ", -1);
      stored.put(Base64.getDecoder().decode(pair[0]), Base64.getDecoder().decode(pair[1]));
    }
    return stored;
  }
}
