package io.landpulse.readers.stac;

import io.landpulse.readers.scene.Scene;
import io.landpulse.readers.scene.SceneFeed;
import io.landpulse.schemas.Block;
import java.util.function.Consumer;

/**
 * Reads a catalogue's scenes into blocks.
 *
 * @param flush returns once every block so far is stored for good
 */
public record BlockSink(SceneFeed scenes, Consumer<Block> blocks, Runnable flush)
    implements Feed.Sink {
  @Override
  public boolean take(Scene scene) {
    boolean whole = scenes.read(scene, blocks);
    flush.run();
    return whole;
  }

  @Override
  public void broken(String problem) {
    scenes.skip(problem);
  }

  @Override
  public void warn(String warning) {
    scenes.warn(warning, warning);
  }
}
