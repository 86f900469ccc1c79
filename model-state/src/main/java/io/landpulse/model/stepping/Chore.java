package io.landpulse.model.stepping;

import java.util.stream.Stream;

/**
 * Work that visits every cell of a monitor, and can be stopped and taken up again.
 *
 * @param id tells it from others of its kind; empty where there is only one
 * @param day what a search for the newest day can find at most
 * @param place the key of the last head that it has finished with
 */
@SuppressWarnings("ArrayRecordComponent")
record Chore(Kind kind, String monitor, String id, int day, byte[] place) {
  /** The place of a chore that has visited no cell. */
  static final byte[] START = {};

  /** What is done at each cell. Chores are done in the order of these codes, which are stored. */
  enum Kind {
    WITHDRAW_DATE(1),
    FIND_NEWEST(2),
    REPUBLISH(3),
    REMOVE_MONITOR(4);

    final byte code;

    Kind(int code) {
      this.code = (byte) code;
    }

    static Kind of(int code) {
      return Stream.of(values())
          .filter(kind -> kind.code == code)
          .findFirst()
          .orElseThrow(() -> new IllegalArgumentException("unknown kind of chore " + code));
    }
  }

  Chore at(byte[] head) {
    return new Chore(kind, monitor, id, day, head);
  }
}
