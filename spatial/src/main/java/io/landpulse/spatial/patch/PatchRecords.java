package io.landpulse.spatial.patch;

import io.landpulse.model.codec.ByteReader;
import io.landpulse.model.store.VersionedRecords;
import io.landpulse.schemas.InvalidEventException;
import io.landpulse.schemas.Patch;
import io.landpulse.schemas.PatchJson;
import org.jspecify.annotations.Nullable;

/** The last record that was sent of each patch. */
record PatchRecords(VersionedRecords records) {
  @Nullable Patch last(byte[] key) {
    byte[] json = records.get(key, ByteReader::bytes);
    return json == null ? null : read(json);
  }

  Patch require(long layer, String id) {
    Patch last = last(PatchKeys.key(PatchKeys.PATCH, layer, id));
    if (last == null) {
      throw records.damaged("a patch's record is missing");
    }
    return last;
  }

  /** A patch that was drawn before it had an id. */
  Patch named(byte[] drawn, String id, int revision) {
    Patch p = read(drawn);
    return new Patch(
        id,
        revision,
        p.monitor(),
        p.detector(),
        p.method(),
        p.status(),
        null,
        p.time(),
        p.firstSeen(),
        p.confirmed(),
        p.lastConfirmed(),
        p.direction(),
        p.magnitude(),
        p.pixels(),
        p.hectares(),
        p.activeHectares(),
        p.lon(),
        p.lat(),
        p.grid(),
        p.polygons());
  }

  private Patch read(byte[] json) {
    try {
      return PatchJson.read(json);
    } catch (InvalidEventException e) {
      throw records.damaged("a patch's record cannot be read: " + e.getMessage());
    }
  }

  void keep(long layer, Patch patch) {
    records.put(
        PatchKeys.key(PatchKeys.PATCH, layer, patch.id()),
        out -> out.bytes(PatchJson.write(patch)));
  }

  /** The highest revision among a layer's patches that were deleted with their monitor. */
  int forgottenRevision(long layer) {
    Integer revision = records.get(PatchKeys.key(PatchKeys.FORGOTTEN, layer), ByteReader::i32);
    return revision == null ? 0 : revision;
  }

  /** Deletes a patch's record, such that a later patch with its id still outranks it. */
  void forget(long layer, Patch patch) {
    records.delete(PatchKeys.key(PatchKeys.PATCH, layer, patch.id()));
    if (patch.revision() > forgottenRevision(layer)) {
      records.put(PatchKeys.key(PatchKeys.FORGOTTEN, layer), out -> out.i32(patch.revision()));
    }
  }
}
