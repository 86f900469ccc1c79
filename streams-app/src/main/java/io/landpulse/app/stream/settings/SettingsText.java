package io.landpulse.app.stream.settings;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.landpulse.model.failure.Failure;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** Turns a settings file into text, in the encodings that YAML allows. */
public final class SettingsText {
  public static final int MAX_BYTES = 1 << 20;

  private SettingsText() {}

  public static String read(Path file) {
    if (Files.isDirectory(file)) {
      throw Failure.badInput(file + ": is a folder, not a settings file");
    }
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(MAX_BYTES + 1);
      if (bytes.length > MAX_BYTES) {
        throw Failure.badInput(file + ": is over 1 MiB, the limit for a settings file");
      }
      // Bytes from a code page become U+FFFD, which is refused everywhere but in a comment.
      return new String(bytes, charset(bytes));
    } catch (NoSuchFileException e) {
      throw Failure.badInput(file + ": no such settings file");
    } catch (AccessDeniedException e) {
      throw Failure.badInput(file + ": no permission to read it");
    } catch (IOException e) {
      throw Failure.badInput(file + ": cannot be read: " + e.getMessage());
    }
  }

  /** By the byte-order mark, or by the zero bytes of a first character in ASCII (YAML 1.2, 5.2). */
  private static Charset charset(byte[] bytes) {
    int head = bytes.length < 4 ? -1 : ByteBuffer.wrap(bytes).getInt();
    if (head == 0xFEFF || (head & 0xFFFFFF00) == 0) {
      return Charset.forName("UTF-32BE");
    }
    if (head == 0xFFFE0000 || (head & 0x00FFFFFF) == 0) {
      return Charset.forName("UTF-32LE");
    }
    if (head >>> 16 == 0xFEFF || (head & 0xFF000000) == 0) {
      return UTF_16BE;
    }
    return head >>> 16 == 0xFFFE || (head & 0x00FF0000) == 0 ? UTF_16LE : UTF_8;
  }
}
