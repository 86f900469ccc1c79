package io.landpulse.model.log;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * What one source saw on one day: the events of both, merged in a way that ignores their order, and
 * less what has been withdrawn.
 *
 * <p>Each band of a pixel takes its value from the best event that has a valid one. The higher
 * revision is better. Equal revisions that disagree are a conflict, which {@link
 * PixelValues#outranks} decides.
 */
final class Acquisition {
  final int day;
  final String source;

  /** The merged values, each pixel with the revision of its best event. */
  final PixelValues values;

  private final List<PixelValues> ofEvents = new ArrayList<>();
  private final List<LoggedEvent> events;
  private final boolean[] gives;

  /**
   * Merges some events, which have values and are all of one day and source.
   *
   * @param all the events of that day or more, among which any withdrawals are found
   * @param bands the names of the bands of any event, sorted
   */
  private Acquisition(
      List<LoggedEvent> events,
      List<LoggedEvent> all,
      String[] bands,
      int pixels,
      ValidRange validRange) {
    this.events = events;
    day = events.get(0).day;
    source = events.get(0).source;
    gives = new boolean[events.size()];
    for (LoggedEvent event : events) {
      ofEvents.add(PixelValues.of(event, withdrawnPixels(event, all), bands, pixels, validRange));
    }
    values = PixelValues.missing(bands, pixels);
    for (int pixel = 0; pixel < pixels; pixel++) {
      merge(pixel);
    }
  }

  /**
   * The acquisitions among some events, by day and then source. All have the same list of bands.
   */
  static List<Acquisition> allOf(
      List<LoggedEvent> all, String[] bands, int pixels, ValidRange validRange) {
    Map<LoggedEvent, List<LoggedEvent>> groups =
        new TreeMap<>(
            Comparator.<LoggedEvent>comparingInt(event -> event.day)
                .thenComparing(event -> event.source));
    for (LoggedEvent event : all) {
      if (!event.isWithdrawal()) {
        groups.computeIfAbsent(event, first -> new ArrayList<>()).add(event);
      }
    }
    return groups.values().stream()
        .map(own -> new Acquisition(own, all, bands, pixels, validRange))
        .toList();
  }

  /** The names of the bands of some events, sorted. */
  static String[] bandsOf(List<LoggedEvent> events) {
    return events.stream()
        .flatMap(event -> Arrays.stream(event.names))
        .distinct()
        .sorted()
        .toArray(String[]::new);
  }

  /** The pixels at which an event has been taken back by some of these. */
  static BitSet withdrawnPixels(LoggedEvent event, List<LoggedEvent> all) {
    BitSet withdrawn = new BitSet();
    for (LoggedEvent other : all) {
      if (other.withdrawal != null && other.day == event.day && other.withdraws(event)) {
        withdrawn.or(other.withdrawal.pixels());
      }
    }
    return withdrawn;
  }

  private void merge(int pixel) {
    for (int band = 0; band < values.bands.length; band++) {
      int best = -1;
      for (int e = 0; e < ofEvents.size(); e++) {
        if (ofEvents.get(e).has(band, pixel) && (best < 0 || isBetter(e, best, pixel))) {
          best = e;
        }
      }
      if (best >= 0) {
        gives[best] = true;
        values.planes[band][pixel] = ofEvents.get(best).planes[band][pixel];
        values.revisions[pixel] = Math.max(values.revisions[pixel], events.get(best).revision);
      }
    }
  }

  private boolean isBetter(int one, int other, int pixel) {
    int byRevision = Long.compare(events.get(one).revision, events.get(other).revision);
    return byRevision != 0
        ? byRevision > 0
        : ofEvents.get(one).outranks(ofEvents.get(other), pixel);
  }

  /** The events that give no value under the present valid range. */
  List<LoggedEvent> losers() {
    return IntStream.range(0, gives.length).filter(e -> !gives[e]).mapToObj(events::get).toList();
  }

  /** The number of pixels at which an event disagrees with another of its revision. */
  int conflictsOf(LoggedEvent event) {
    int own = events.indexOf(event);
    BitSet conflicts = new BitSet();
    for (int e = 0; own >= 0 && e < events.size(); e++) {
      if (e != own && events.get(e).revision == event.revision) {
        conflicts.or(ofEvents.get(own).disagreements(ofEvents.get(e)));
      }
    }
    return conflicts.cardinality();
  }
}
