package io.landpulse.app.web.http;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.landpulse.model.failure.Failure;
import io.landpulse.model.settings.Options;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Where a token or key is kept: never in the settings themselves. It is read only by the service,
 * so other commands can share its settings without it.
 */
public record SecretSource(String key, @Nullable Path file, String variable) {
  private static final int SHORTEST = 16;
  private static final int LONGEST = 512;

  /** Reads a setting that names a file. Without it, the environment variable holds the secret. */
  public static SecretSource read(
      Options options, String key, String variable, Path folder, String help) {
    String name = options.optionalText(key, help);
    try {
      return new SecretSource(key, name == null ? null : folder.resolve(name), variable);
    } catch (InvalidPathException e) {
      throw options.refuse(key, "is not a path");
    }
  }

  /** Reads the secret, or gives null if neither the file nor the variable is set. */
  public @Nullable String load() {
    String value = System.getenv(variable);
    if (file != null) {
      try (InputStream in = Files.newInputStream(file)) {
        byte[] bytes = in.readNBytes(4 * LONGEST);
        // Windows PowerShell's '>' writes UTF-16, with a byte-order mark.
        boolean wide = bytes.length > 0 && (bytes[0] & 0xFE) == 0xFE;
        value = new String(bytes, wide ? UTF_16 : UTF_8).replace("\uFEFF", "");
      } catch (IOException e) {
        throw Failure.badInput(key + ": cannot read " + file);
      }
    }
    if (value == null) {
      return null;
    }
    if (!value.strip().matches("[!-~]{" + SHORTEST + "," + LONGEST + "}")) {
      throw Failure.badInput(
          "%s must hold %d to %d characters with no spaces; 'openssl rand -hex 24' makes such a secret"
              .formatted(file != null ? file : variable, SHORTEST, LONGEST));
    }
    return value.strip();
  }
}
