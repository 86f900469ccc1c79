package io.landpulse.readers.scene;

import io.landpulse.schemas.Block;

/** Takes the blocks that scenes are cut into. */
public interface BlockSink {
  void accept(Block block);

  /** Returns once every block so far is stored for good. Only then is a scene noted as sent. */
  default void flush() {}

  /** Called after each poll of a catalogue that is followed. */
  default void endPoll() {}
}
