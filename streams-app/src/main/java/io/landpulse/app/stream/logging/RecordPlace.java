package io.landpulse.app.stream.logging;

/** Names the record that was being processed, as a suppressed exception of the real one. */
public final class RecordPlace extends Exception {
  private static final long serialVersionUID = 1L;

  public RecordPlace(String topic, int partition, long offset) {
    super("offset " + offset + " of " + topic + "-" + partition, null, false, false);
  }
}
