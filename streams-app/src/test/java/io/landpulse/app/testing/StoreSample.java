package io.landpulse.app.testing;

import io.landpulse.model.engine.ByteStore;
import io.landpulse.model.engine.MemoryStore;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;

/**
 * A store kept as a test resource: a key and its value a line, in Base64. A missing sample is
 * written by -Dlandpulse.writeSamples; a released one is never written again.
 */
public final class StoreSample {
  private StoreSample() {}

  /** Opens a sample. To write it, takes the records of {@code present} whose keys start so. */
  public static MemoryStore open(String name, ByteStore present, char first) throws IOException {
    Path file = Path.of("src/test/resources", name);
    if (Boolean.getBoolean("landpulse.writeSamples") && !Files.exists(file)) {
      Base64.Encoder base64 = Base64.getEncoder();
      List<String> lines = new ArrayList<>();
      present.scan(
          new byte[] {(byte) first},
          new byte[] {(byte) first, -1},
          (k, v) -> lines.add(base64.encodeToString(k) + " " + base64.encodeToString(v)));
      Files.write(file, lines);
    }
    MemoryStore stored = new MemoryStore();
    for (String line : Files.readAllLines(file)) {
      String[] pair = line.split(" ", -1);
      stored.put(Base64.getDecoder().decode(pair[0]), Base64.getDecoder().decode(pair[1]));
    }
    return stored;
  }
}
