package io.landpulse.readers.stac;

import java.util.HashMap;
import java.util.Map;

/**
 * Decides what each poll of {@code --follow} does. A long search of the whole period, and a scene
 * that keeps failing, are tried again only after several polls.
 */
final class PollSchedule {
  static final int RECENT_DAYS = 60;
  private static final int ITEMS_PER_POLL = 2000;
  private static final int LONGEST_GAP = 24;

  private record Retry(int gap, long due) {}

  private final Map<String, Retry> retries = new HashMap<>();
  private long poll;
  private long nextWholeSearch;

  void nextPoll() {
    poll++;
  }

  /** Whether to search the whole period, where old scenes turn up, or only the recent days. */
  boolean searchesWhole() {
    return poll >= nextWholeSearch;
  }

  void searchedWhole(long items) {
    nextWholeSearch = poll + Math.min(LONGEST_GAP, 1 + items / ITEMS_PER_POLL);
  }

  boolean isDue(String scene) {
    Retry retry = retries.get(scene);
    return retry == null || poll >= retry.due();
  }

  void failed(String scene) {
    Retry last = retries.get(scene);
    int gap = last == null ? 1 : Math.min(LONGEST_GAP, last.gap() * 2);
    retries.put(scene, new Retry(gap, poll + gap));
  }

  void succeeded(String scene) {
    retries.remove(scene);
  }
}
