package io.landpulse.app.cli;

import io.landpulse.model.failure.Failure;
import io.landpulse.model.failure.OutputClosed;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Stdout with unchecked errors. A PrintWriter swallows an IOException, so a full disk would lose
 * alerts in silence, and a command would run on after its reader had left.
 */
final class StandardOutput extends OutputStream {
  private static final int FILE_TYPE = 0xF000;
  private static final int PIPE = 0x1000;
  private static final int SOCKET = 0xC000;

  private final OutputStream out = new FileOutputStream(FileDescriptor.out);

  @Override
  public void write(int value) {
    write(new byte[] {(byte) value}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) {
    try {
      out.write(bytes, offset, length);
    } catch (IOException e) {
      if (isPipe(e)) {
        throw new OutputClosed();
      }
      throw Failure.of("cannot write to stdout: " + e.getMessage(), e);
    }
  }

  private static boolean isPipe(IOException error) {
    try {
      int type = (int) Files.getAttribute(Path.of("/dev/stdout"), "unix:mode") & FILE_TYPE;
      return type == PIPE || type == SOCKET;
    } catch (IOException | UnsupportedOperationException | IllegalArgumentException e) {
      // The error's message is only the fallback, since it is in the user's language.
      return String.valueOf(error.getMessage()).contains("pipe");
    }
  }
}
