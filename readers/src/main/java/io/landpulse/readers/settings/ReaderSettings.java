package io.landpulse.readers.settings;

import io.landpulse.model.engine.Monitor;
import io.landpulse.model.settings.Options;
import io.landpulse.readers.table.TableSettings;
import java.nio.file.Path;

/** All that the readers need to know about one monitor. */
public record ReaderSettings(
    Monitor monitor, TableSettings table, SceneSettings scenes, StacSettings stac) {

  /**
   * Reads the readers' keys from a monitor's section. The caller finishes the section.
   *
   * @param folder where relative paths start
   */
  public static ReaderSettings read(Monitor monitor, Options section, Path folder) {
    Options input =
        section.section("input", "How files are read. Events always carry physical values.");
    TableSettings table = TableSettings.read(input);
    SceneSettings scenes =
        SceneSettings.read(section, input, monitor, table.scale(), table.offset(), folder);
    input.finish();
    return new ReaderSettings(monitor, table, scenes, StacSettings.read(section));
  }
}
