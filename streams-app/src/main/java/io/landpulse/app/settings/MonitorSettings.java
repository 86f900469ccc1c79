package io.landpulse.app.settings;

import io.landpulse.app.patch.PatchSettings;
import io.landpulse.app.table.TableSettings;
import io.landpulse.model.engine.Monitor;
import io.landpulse.model.settings.Options;

/** One monitor of the settings: what the engine does, and how its files are read. */
public record MonitorSettings(Monitor monitor, TableSettings table, PatchSettings patches) {

  static MonitorSettings read(String name, Options section) {
    Monitor monitor = Monitor.read(name, section);
    Options input =
        section.section("input", "How files are read. Events always carry physical values.");
    TableSettings table = TableSettings.read(input);
    input.finish();
    PatchSettings patches = PatchSettings.read(section);
    section.finish();
    return new MonitorSettings(monitor, table, patches);
  }
}
