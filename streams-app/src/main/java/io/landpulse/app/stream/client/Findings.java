package io.landpulse.app.stream.client;

import io.landpulse.app.stream.control.Finding;
import io.landpulse.model.failure.Failure;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the service's tasks have told one command. */
public record Findings(List<Finding> all) {
  private static final int NAMED = 3;

  public long total(Finding.Kind kind) {
    return of(kind).mapToLong(Finding::count).sum();
  }

  /** What to tell the user about results that another sender holds back, if any are. */
  public List<String> warnings() {
    return total(Finding.Kind.HELD) == 0
        ? List.of()
        : List.of(
            "another sender has not finished a correction. The results of the pixels that it has"
                + " touched follow when it does, or after it has been silent for 10 minutes.");
  }

  /** Fails if results of a monitor are out of date; with null, those of any monitor. */
  public void requireNoFailure(@Nullable String monitor) {
    List<String> failed =
        of(Finding.Kind.FAILED)
            .filter(f -> monitor == null || f.monitor().isEmpty() || f.monitor().equals(monitor))
            .map(Finding::text)
            .distinct()
            .sorted()
            .toList();
    if (!failed.isEmpty()) {
      throw Failure.of(
          ("the service failed at %s%s, so those results are out of date.\n"
                  + "The others are committed, and no input is lost. The service's log has the cause.")
              .formatted(
                  String.join("; ", failed.subList(0, Math.min(NAMED, failed.size()))),
                  failed.size() > NAMED ? "; and more" : ""),
          null);
    }
  }

  void requireNoRefusal() {
    List<Finding> refusals = of(Finding.Kind.REFUSED).toList();
    if (!refusals.isEmpty()) {
      throw Failure.badInput("the service refused: " + refusals.get(0).text());
    }
  }

  private Stream<Finding> of(Finding.Kind kind) {
    return all.stream().filter(finding -> finding.kind() == kind);
  }
}
