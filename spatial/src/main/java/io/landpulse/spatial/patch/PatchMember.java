package io.landpulse.spatial.patch;

import io.landpulse.model.codec.ByteReader;
import io.landpulse.model.codec.ByteWriter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * A confirmed alert at one pixel of a tile. Dates are days since 1970-01-01.
 *
 * <pre>
 * varint index, i64 alert, u8 bits (1 decrease, 2 ended), i32 confirmed, i32 firstSeen, i32 time,
 * f32 magnitude
 * </pre>
 *
 * @param alert a hash of the alert's id
 */
record PatchMember(
    int index,
    long alert,
    boolean down,
    boolean ended,
    int confirmed,
    int firstSeen,
    int time,
    float magnitude) {

  /** Whether two members that touch belong to one event. */
  boolean joins(PatchMember other, int linkDays) {
    return down == other.down && Math.abs(confirmed - other.confirmed) <= linkDays;
  }

  void write(ByteWriter out) {
    out.varint(index).i64(alert).u8((down ? 1 : 0) | (ended ? 2 : 0));
    out.i32(confirmed).i32(firstSeen).i32(time).f32(magnitude);
  }

  static PatchMember read(ByteReader in) {
    int index = Objects.checkIndex((int) in.varint(), PatchTile.SIZE * PatchTile.SIZE);
    long alert = in.i64();
    int bits = in.u8();
    return new PatchMember(
        index, alert, (bits & 1) != 0, (bits & 2) != 0, in.i32(), in.i32(), in.i32(), in.f32());
  }

  /** Writes what each of some alerts now gives. */
  static void writeChanges(Map<Long, List<PatchMember>> byAlert, ByteWriter out) {
    byAlert.forEach(
        (alert, members) -> {
          out.i64(alert).varint(members.size());
          members.forEach(member -> member.write(out));
        });
  }

  static Map<Long, List<PatchMember>> readChanges(ByteReader in) {
    Map<Long, List<PatchMember>> byAlert = new HashMap<>();
    while (in.hasMore()) {
      List<PatchMember> members = new ArrayList<>();
      byAlert.put(in.i64(), members);
      for (int count = in.count(); count > 0; count--) {
        members.add(read(in));
      }
    }
    return byAlert;
  }
}
