package io.landpulse.app.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;

/** Starts processes, fails the test when one ends unasked, and leaves none behind. */
final class Children implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofMinutes(3);

  private final Path directory;
  private final List<Child> all = new CopyOnWriteArrayList<>();
  private final List<Child> running = new ArrayList<>();
  // A frozen child cannot notice that the test has gone.
  private final Thread hook = new Thread(this::killAll);

  Children(Path directory) {
    this.directory = directory;
    Runtime.getRuntime().addShutdownHook(hook);
  }

  /** Starts a child whose Java spends little processor time on itself. */
  Child start(String name, Object... args) throws IOException {
    return start(
        name, List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Xms256m", "-Xmx512m"), args);
  }

  Child start(String name, List<String> javaOptions, Object... args) throws IOException {
    Path log = directory.resolve("%03d-%s.log".formatted(all.size(), name));
    Child child = new Child(name, log, javaOptions, List.of(args));
    all.add(child);
    running.add(child);
    return child;
  }

  List<Child> all() {
    return all;
  }

  /** From now on this child may end. */
  Child release(Child child) {
    running.remove(child);
    return child;
  }

  void kill(Child child) throws Exception {
    release(child).signal("KILL");
    assertThat(child.awaitExit()).as(child.log()).isEqualTo(137);
  }

  void terminate(Child child) throws Exception {
    release(child).signal("TERM");
    assertThat(child.awaitExit()).as(child.log()).isEqualTo(143);
  }

  void awaitLog(Child child, String words) throws Exception {
    await(child.name + " to say " + words, () -> child.log().contains(words));
  }

  void await(String what, Callable<Boolean> condition) throws Exception {
    long start = System.nanoTime();
    while (true) {
      for (Child child : running) {
        if (!child.process.isAlive()) {
          fail("%s ended by itself:%n%s", child.name, child.log());
        }
      }
      if (condition.call()) {
        return;
      }
      if (System.nanoTime() - start > PATIENCE.toNanos()) {
        fail("Waited in vain for %s. The logs are in %s", what, directory);
      }
      Thread.sleep(100);
    }
  }

  private void killAll() {
    all.forEach(child -> child.process.destroyForcibly());
    all.forEach(child -> child.process.onExit().join());
  }

  @Override
  public void close() {
    killAll();
    Runtime.getRuntime().removeShutdownHook(hook);
  }
}
