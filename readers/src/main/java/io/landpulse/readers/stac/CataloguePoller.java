package io.landpulse.readers.stac;

import io.landpulse.model.failure.Failure;
import io.landpulse.readers.fetch.DisplayText;
import io.landpulse.readers.progress.Counts;
import io.landpulse.readers.scene.Scene;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Hands a catalogue's scenes to a command, oldest first, once or poll after poll. */
final class CataloguePoller {
  /** What a command does with scenes. It tells the user of those that are broken. */
  interface SceneSink {
    /** Returns once the scene is stored for good, or with false if it is broken. */
    boolean take(Scene scene);

    /** An item or a link that gave no scene, as "name: reason". */
    void broken(String problem);

    void warn(String warning);

    /** Called after each poll while following, even one that the catalogue broke off. */
    default void endPoll() {}
  }

  private static final Duration PROGRESS = Duration.ofSeconds(5);

  private final CatalogueLister catalogue;
  private final SceneResolver resolver;
  private final CatalogueQuery query;
  private final @Nullable Checkpoint checkpoint;
  private final SceneSink sink;
  private final PrintWriter err;
  private final PollSchedule schedule = new PollSchedule();
  private final Set<String> reported = new HashSet<>();
  private final Set<String> listed = new HashSet<>();
  private BooleanSupplier stopped = () -> false;
  private long taken;
  private long doneBefore;

  CataloguePoller(
      CatalogueLister catalogue,
      SceneResolver resolver,
      CatalogueQuery query,
      @Nullable Checkpoint checkpoint,
      SceneSink sink,
      PrintWriter err) {
    this.catalogue = catalogue;
    this.resolver = resolver;
    this.query = query;
    this.checkpoint = checkpoint;
    this.sink = sink;
    this.err = err;
  }

  /** Searches the whole period once. */
  void once() {
    try {
      poll();
    } catch (IOException e) {
      Failure failure = failure(e);
      throw checkpoint == null || taken == 0
          ? failure
          : failure.and(
              "The same command goes on after the " + Counts.count(taken, "scene") + " sent.");
    }
    summarise();
  }

  /** Polls until Ctrl-C or an interrupt. Only a fault in the query itself ends it sooner. */
  void follow(Duration interval) {
    try (InterruptOnShutdown interruption = new InterruptOnShutdown()) {
      stopped = interruption::happened;
      try {
        keepPolling(interval);
      } catch (InterruptedException | RuntimeException e) {
        // Kafka and the readers turn an interrupt into exceptions of many kinds, so any of them may
        // mean a stop.
        if (e instanceof RuntimeException unexpected && !interruption.happened()) {
          throw unexpected;
        }
      }
      Thread.interrupted();
      err.println("Stopped following. The same command goes on from here.");
    }
  }

  private void keepPolling(Duration interval) throws InterruptedException {
    boolean answered = false;
    boolean down = false;
    while (true) {
      try {
        poll();
        if (!answered) {
          summarise();
          err.println("Following the catalogue. Ctrl-C stops.");
        } else if (taken > 0 || down) {
          err.println(
              (down ? "The catalogue answers again. " : "")
                  + "Sent %s.".formatted(Counts.count(taken, "new scene")));
        }
        answered = true;
        down = false;
      } catch (IOException e) {
        checkNotStopped();
        if (!answered && e instanceof UnusableCatalogueException) {
          throw failure(e);
        }
        err.println("warning: " + DisplayText.reason(e) + "; trying again at the next poll");
        down = true;
      }
      sink.endPoll();
      Thread.sleep(interval.toMillis());
      schedule.nextPoll();
    }
  }

  private void poll() throws IOException {
    listed.clear();
    taken = 0;
    doneBefore = 0;
    LocalDate today = LocalDate.now(ZoneOffset.UTC);
    LocalDate to = query.to() == null || query.to().isAfter(today) ? today : query.to();
    LocalDate recent = to.minusDays(PollSchedule.RECENT_DAYS);
    boolean whole = schedule.searchesWhole() || recent.isBefore(query.from());
    catalogue.list(whole ? query.from() : recent, to, this::take);
    if (whole) {
      schedule.searchedWhole(listed.size());
    }
  }

  private void take(SceneListing period) {
    resolver.warnings().stream().filter(reported::add).forEach(sink::warn);
    period.broken().stream().filter(reported::add).forEach(sink::broken);
    List<Scene> scenes = period.scenes();
    long lastLine = System.nanoTime();
    int passed = 0;
    for (Scene scene : scenes) {
      checkNotStopped();
      passed++;
      if (System.nanoTime() - lastLine > PROGRESS.toNanos()) {
        lastLine = System.nanoTime();
        err.println(
            "At %s: scene %s of the %s up to %s"
                .formatted(
                    scene.time(), passed, scenes.size(), scenes.get(scenes.size() - 1).time()));
      }
      String fingerprint = Fingerprint.of(scene);
      if (!listed.add(fingerprint) || !schedule.isDue(fingerprint)) {
        continue;
      }
      if (checkpoint != null && resolver.wasSent(scene, checkpoint)) {
        doneBefore++;
      } else if (sink.take(scene)) {
        if (checkpoint != null) {
          checkpoint.mark(scene);
        }
        schedule.succeeded(fingerprint);
        taken++;
      } else {
        schedule.failed(fingerprint);
      }
    }
  }

  private void checkNotStopped() {
    if (stopped.getAsBoolean()) {
      throw new CancellationException();
    }
  }

  private void summarise() {
    if (listed.isEmpty() && reported.isEmpty()) {
      err.println(
          "warning: no item of the catalogue matches; check --collection, the dates, and that"
              + " the box is west,south,east,north in degrees");
    } else if (doneBefore > 0) {
      err.printf(
          "The catalogue has %s; %s already sent.%n",
          Counts.count(listed.size(), "scene"), doneBefore + (doneBefore == 1 ? " was" : " were"));
    }
  }

  private static Failure failure(IOException e) {
    return e instanceof UnusableCatalogueException
        ? Failure.badInput(DisplayText.reason(e))
        : Failure.of(DisplayText.reason(e), e);
  }
}
