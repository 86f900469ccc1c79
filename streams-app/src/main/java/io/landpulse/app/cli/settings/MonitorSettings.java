package io.landpulse.app.cli.settings;

import io.landpulse.app.stream.settings.ServedMonitor;
import io.landpulse.model.engine.Monitor;
import io.landpulse.model.settings.Options;
import io.landpulse.readers.settings.ReaderSettings;
import io.landpulse.readers.settings.SceneSettings;
import io.landpulse.readers.settings.StacSettings;
import io.landpulse.readers.table.TableSettings;
import io.landpulse.spatial.patch.PatchSettings;
import io.landpulse.spatial.region.RegionSettings;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** One monitor of the settings: what the engine does, and how its files are read. */
public record MonitorSettings(
    Monitor monitor,
    TableSettings table,
    SceneSettings scenes,
    PatchSettings patches,
    StacSettings stac,
    @Nullable RegionSettings regions) {

  /** The part that the readers need. */
  public ReaderSettings readers() {
    return new ReaderSettings(monitor, table, scenes, stac);
  }

  /** The part that the service needs. */
  public ServedMonitor served() {
    return new ServedMonitor(monitor, scenes, patches);
  }

  static MonitorSettings read(String name, Options section, Path folder) {
    Monitor monitor = Monitor.read(name, section);
    ReaderSettings readers = ReaderSettings.read(monitor, section, folder);
    PatchSettings patches = PatchSettings.read(section, monitor.calendar());
    RegionSettings regions = RegionSettings.read(section, folder);
    section.finish();
    return new MonitorSettings(
        regions == null ? monitor : monitor.counted(regions.counting()),
        readers.table(),
        readers.scenes(),
        patches,
        readers.stac(),
        regions);
  }
}
