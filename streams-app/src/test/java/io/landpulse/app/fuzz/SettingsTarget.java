package io.landpulse.app.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.landpulse.app.cli.settings.Settings;
import io.landpulse.app.testing.Clearings;
import io.landpulse.model.engine.Methods;
import io.landpulse.model.failure.Failure;
import io.landpulse.readers.testing.FuzzTarget;
import java.util.ArrayList;
import java.util.List;

/** A settings file. Reading one opens none of the files and addresses that it names. */
final class SettingsTarget implements FuzzTarget {
  private static final String VARIED =
      """
      %YAML 1.1
      ---
      monitors:
        a: &first
          calendar: 16-day
          valid: [-1, 1.5e0]
          logYears: 10
          resolution: 20
          patches: {minHectares: 0.5, linkDays: 30}
          stac: {assets: {nir: "B08"}}
          input:
            scale: 0.0001 # stored times 10000
            nodata:
              - -9999
            columns: {time: 'Datum'}
            mask: {band: !!str qa, keep: [0], rejectBits: [3]}
        b: *first
      service: {partitions: 4}
      """;

  @Override
  public List<byte[]> seeds() {
    List<String> seeds = new ArrayList<>(List.of(Clearings.SETTINGS, VARIED));
    for (String method : Methods.names()) {
      String monitor = "monitors: {m: {calendar: dekad, detectors: {d: {method: %s, %s}}}}";
      seeds.add(monitor.formatted(method, ""));
      Methods.describe(method)
          .forEach(option -> seeds.add(monitor.formatted(method, option.key() + ": 1")));
    }
    return seeds.stream().map(seed -> seed.getBytes(UTF_8)).toList();
  }

  @Override
  public boolean run(byte[] input) {
    try {
      Settings.parse(new String(input, UTF_8), "fuzz.yaml");
      return true;
    } catch (Failure refusal) {
      Forest.require(refusal.getMessage().startsWith("fuzz.yaml"), refusal);
      return false;
    }
  }
}
