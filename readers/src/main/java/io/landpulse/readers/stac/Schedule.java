package io.landpulse.readers.stac;

import java.util.HashMap;
import java.util.Map;

/**
 * What each poll of {@code --follow} takes on, so that a long or failing job is not done hourly.
 */
final class Schedule {
  static final int RECENT_DAYS = 60;
  private static final int ITEMS_PER_POLL = 2000;
  private static final int LONGEST_GAP = 24;

  private record Setback(int gap, long due) {}

  private final Map<String, Setback> setbacks = new HashMap<>();
  private long poll;
  private long wholeDue;

  void nextPoll() {
    poll++;
  }

  /** Whether to search the whole period, where old scenes turn up, or only the recent days. */
  boolean searchesWhole() {
    return poll >= wholeDue;
  }

  void searchedWhole(long items) {
    wholeDue = poll + Math.min(LONGEST_GAP, 1 + items / ITEMS_PER_POLL);
  }

  boolean isDue(String scene) {
    Setback setback = setbacks.get(scene);
    return setback == null || poll >= setback.due();
  }

  void failed(String scene) {
    Setback last = setbacks.get(scene);
    int gap = last == null ? 1 : Math.min(LONGEST_GAP, last.gap() * 2);
    setbacks.put(scene, new Setback(gap, poll + gap));
  }

  void succeeded(String scene) {
    setbacks.remove(scene);
  }
}
