package io.landpulse.app.compatibility;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;

/** A release's data folder, with the notices that it had delivered, as one archive. */
public final class SampleFolder {
  private SampleFolder() {}

  /** Has the release on the class path write a sample to a new file, which the argument names. */
  public static void main(String[] args) throws Exception {
    Path folder = Files.createTempDirectory("landpulse-sample");
    try (Deployment deployment = Deployment.start(folder)) {
      deployment.send(SampleForest.beforeUpgrade());
    }
    var file = Files.newOutputStream(Path.of(args[0]), StandardOpenOption.CREATE_NEW);
    try (ZipOutputStream zip = new ZipOutputStream(file);
        Stream<Path> data = Files.walk(folder.resolve(Deployment.DATA))) {
      for (Path path : Stream.concat(data, Stream.of(folder.resolve(Deployment.INBOX))).toList()) {
        boolean isFolder = Files.isDirectory(path);
        zip.putNextEntry(new ZipEntry(folder.relativize(path) + (isFolder ? "/" : "")));
        if (!isFolder) {
          Files.copy(path, zip);
        }
      }
    }
  }

  /** Unpacks release 1's sample, for a {@link Deployment} to start on. */
  static Path unpack(Path folder) throws IOException {
    Path archive = Deployment.SAMPLE.resolve("data-folder.zip");
    try (ZipInputStream zip = new ZipInputStream(Files.newInputStream(archive))) {
      for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
        Path path = folder.resolve(entry.getName());
        Files.createDirectories(entry.isDirectory() ? path : path.getParent());
        if (!entry.isDirectory()) {
          Files.copy(zip, path);
        }
      }
    }
    return folder;
  }
}
