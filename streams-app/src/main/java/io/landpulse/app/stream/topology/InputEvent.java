package io.landpulse.app.stream.topology;

import io.landpulse.model.engine.Engine;
import io.landpulse.model.engine.Receipt;
import io.landpulse.schemas.Alert;
import io.landpulse.schemas.Block;
import io.landpulse.schemas.BlockFormat;
import io.landpulse.schemas.InvalidEventException;
import io.landpulse.schemas.Observation;
import io.landpulse.schemas.ObservationJson;
import java.time.LocalDate;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A pixel's event or a block's, as far as the processor treats them alike.
 *
 * @param cell the pixel's id or the block's key, which decides the partition
 * @param block null for a pixel
 */
record InputEvent(
    String cell, LocalDate time, @Nullable Block block, boolean withdraws, EngineCall entry) {

  /** Hands the event to an engine. */
  interface EngineCall {
    Receipt into(Engine engine, @Nullable String batch, Consumer<Alert> alerts)
        throws InvalidEventException;
  }

  static InputEvent pixel(byte @Nullable [] value) throws InvalidEventException {
    Observation observation = ObservationJson.read(value);
    return new InputEvent(
        observation.pixel(),
        observation.time(),
        null,
        observation.withdrawn(),
        (engine, batch, alerts) -> engine.accept(observation, batch, alerts));
  }

  static InputEvent block(byte @Nullable [] value) throws InvalidEventException {
    Block block = BlockFormat.read(value);
    return new InputEvent(
        block.key().toString(),
        block.time(),
        block,
        block.withdrawn(),
        (engine, batch, alerts) -> engine.accept(block, batch, alerts));
  }
}
