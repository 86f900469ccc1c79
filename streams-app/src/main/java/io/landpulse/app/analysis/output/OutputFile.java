package io.landpulse.app.analysis.output;

import io.landpulse.model.failure.Failure;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/** A text file that a user asked for. Its errors name it. */
public final class OutputFile implements AutoCloseable {
  private final Path path;
  private final Writer writer;

  public OutputFile(Path path) {
    this.path = path;
    try {
      writer = Files.newBufferedWriter(path);
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /** Refuses a path that cannot be written, or is one of {@code inUse}. Changes no file. */
  public static void check(String option, Path path, List<Path> inUse) {
    Path folder = path.toAbsolutePath().getParent();
    String problem = null;
    if (path.toString().equals("-")) {
      problem = "stdout carries the main result; name a file";
    } else if (folder == null || Files.isDirectory(path)) {
      problem = "is a folder; name a file";
    } else if (!Files.isDirectory(folder)) {
      problem = "there is no folder " + folder;
    } else if (!Files.isWritable(Files.exists(path) ? path : folder)) {
      problem = "no permission to write it";
    } else if (inUse.stream().anyMatch(other -> overwrites(path, other))) {
      problem = "this run already uses that file; name another";
    }
    if (problem != null) {
      throw Failure.badInput(option + " " + path + ": " + problem);
    }
  }

  /** The same for a picture. */
  public static void checkPicture(String option, Path path, List<Path> inUse) {
    check(option, path, inUse);
    if (!path.toString().toLowerCase(Locale.ROOT).endsWith(".png")) {
      throw Failure.badInput(
          option + " " + path + ": the picture is a PNG, so end its name in .png");
    }
  }

  public void write(String text) {
    try {
      writer.write(text);
    } catch (IOException e) {
      throw failure(e);
    }
  }

  @Override
  public void close() {
    try {
      writer.close();
    } catch (IOException e) {
      throw failure(e);
    }
  }

  private static boolean overwrites(Path path, Path other) {
    try {
      return Files.exists(path)
          ? Files.isRegularFile(path) && Files.isSameFile(path, other)
          : resolved(path).equals(resolved(other));
    } catch (IOException e) {
      // The other file is missing, which its own reader will say.
      return false;
    }
  }

  private static Path resolved(Path path) throws IOException {
    Path folder = path.toAbsolutePath().getParent();
    return folder == null ? path : folder.toRealPath().resolve(path.getFileName());
  }

  private Failure failure(IOException error) {
    return Failure.of("cannot write " + path + ": " + error.getMessage(), error);
  }
}
