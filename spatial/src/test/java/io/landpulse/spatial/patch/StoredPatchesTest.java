package io.landpulse.spatial.patch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.landpulse.model.engine.ByteStore;
import io.landpulse.model.engine.CheckedStore;
import io.landpulse.model.engine.MemoryStore;
import io.landpulse.model.engine.StateFormatException;
import io.landpulse.model.series.Calendar;
import io.landpulse.schemas.Alert;
import io.landpulse.schemas.Grid;
import io.landpulse.schemas.GridPixel;
import io.landpulse.schemas.Patch;
import io.landpulse.schemas.PatchJson;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A sample of each version of the patches' store must open and go on, and a damaged one must stop.
 */
class StoredPatchesTest {
  private static final Path SAMPLE = Path.of("src/test/resources/patches-v1.txt");
  private static final Grid GRID = new Grid("EPSG:32631", 20, 20, 0, 0);
  private static final PatchSettings SETTINGS = new PatchSettings(0.1, 365, Calendar.MONTHLY);
  private static final int BORDER = 800 * PatchTile.SIZE;

  private final MemoryStore store = interrupted();

  /** One patch over two tiles, stopped while it is redrawn, so that it has every kind of record. */
  private static MemoryStore interrupted() {
    MemoryStore store = new MemoryStore();
    Patches patches = new Patches(store, monitor -> SETTINGS);
    for (int column = -4; column < 4; column++) {
      patches.accept(alert(column, Alert.Status.CONFIRMED));
    }
    patches.settle(() -> true, patch -> {});
    patches.accept(alert(-1, Alert.Status.RETRACTED));
    patches.accept(alert(-4, Alert.Status.ENDED));
    patches.accept(alert(10, Alert.Status.CONFIRMED));
    patches.settle(() -> false, patch -> {});
    return store;
  }

  private static Alert alert(int column, Alert.Status status) {
    GridPixel pixel = new GridPixel(GRID, BORDER + column, -9000);
    LocalDate day = LocalDate.of(2020, 6, 10 + column);
    return new Alert(
        pixel.id(),
        2,
        "m",
        "d",
        "bfast",
        pixel.id(),
        status,
        day.plusDays(1),
        day.minusDays(9),
        day,
        Alert.Direction.DECREASE,
        -0.3,
        3,
        2,
        null,
        null,
        pixel);
  }

  private static List<Patch> finish(ByteStore store) {
    List<Patch> records = new ArrayList<>();
    new Patches(store, monitor -> SETTINGS).settle(() -> true, records::add);
    return records;
  }

  private byte[] key(char kind) {
    return PatchKeys.open(store).keys(new byte[] {(byte) kind}).get(0);
  }

  @Test
  void versionOneGoesOnAsIfNeverStopped() throws IOException {
    MemoryStore stored = new MemoryStore();
    List<Character> kinds = new ArrayList<>();
    for (String line : Files.readAllLines(SAMPLE)) {
      String[] pair = line.split(" ", -1);
      byte[] key = Base64.getDecoder().decode(pair[0]);
      stored.put(key, Base64.getDecoder().decode(pair[1]));
      kinds.add((char) key[0]);
    }
    assertThat(kinds).containsOnly('Y', 'D', 'M', 'C', 'U', 'V', 'R', 'T');
    assertThat(finish(stored)).hasSize(2).isEqualTo(finish(store));
  }

  @Test
  void theLastChangeToAnAlertWinsWithinABatchAndAfterARestart() {
    MemoryStore own = new MemoryStore();
    Patches first = new Patches(own, monitor -> SETTINGS);
    first.accept(List.of(alert(0, Alert.Status.CONFIRMED), alert(1, Alert.Status.CONFIRMED)));
    first.accept(List.of(alert(2, Alert.Status.RETRACTED), alert(2, Alert.Status.CONFIRMED)));
    first.accept(List.of(alert(3, Alert.Status.CONFIRMED), alert(4, Alert.Status.CONFIRMED)));
    new Patches(own, monitor -> SETTINGS).accept(alert(4, Alert.Status.RETRACTED));
    assertThat(finish(own))
        .singleElement()
        .satisfies(patch -> assertThat(patch.pixels()).isEqualTo(4));
  }

  @ParameterizedTest
  @ValueSource(chars = {'Y', 'D', 'M', 'C', 'U', 'V', 'R', 'T'})
  void aFlippedBitIsFound(char kind) {
    store.get(key(kind))[2] ^= 1;
    assertThatThrownBy(() -> finish(store))
        .isInstanceOf(StateFormatException.class)
        .hasMessageContaining("checksum");
  }

  @ParameterizedTest
  @ValueSource(chars = {'Y', 'M', 'R'})
  void aLostRecordIsNamedAsDamage(char kind) {
    store.delete(key(kind));
    assertThatThrownBy(() -> finish(store))
        .isInstanceOf(StateFormatException.class)
        .hasMessageContaining("missing");
  }

  @ParameterizedTest
  @ValueSource(chars = {'Y', 'D', 'M', 'C', 'R'})
  void aShortRecordIsDamageThoughItsChecksumFits(char kind) {
    ByteStore checked = new CheckedStore(store);
    byte[] value = checked.get(key(kind));
    checked.put(key(kind), Arrays.copyOf(value, value.length - 1));
    assertThatThrownBy(() -> finish(store)).isInstanceOf(StateFormatException.class);
  }

  @Test
  void anOutlineMustBeOfFiniteNumbers() {
    String json = PatchJson.line(finish(store).get(0)).replaceFirst("\\[{4}[^,]+", "[[[[1e999");
    assertThatThrownBy(() -> PatchJson.read(json.getBytes(UTF_8)))
        .hasMessage("a point of the geometry needs two numbers");
  }

  /** Another monitor's name; a piece, and a pixel, out of range. */
  @ParameterizedTest
  @CsvSource({"Y, 2, 120", "M, 1, 99", "M, 3, 127"})
  void nonsenseIsDamageThoughItsChecksumFits(char kind, int at, byte replacement) {
    ByteStore checked = new CheckedStore(store);
    byte[] value = checked.get(key(kind));
    value[at] = replacement;
    checked.put(key(kind), value);
    assertThatThrownBy(() -> finish(store)).isInstanceOf(StateFormatException.class);
  }
}
