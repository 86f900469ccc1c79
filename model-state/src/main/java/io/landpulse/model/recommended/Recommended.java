package io.landpulse.model.recommended;

import io.landpulse.model.codec.StateColumns;
import io.landpulse.model.detector.Detector;
import io.landpulse.model.detector.FitPeriods;
import io.landpulse.model.detector.HistoryNeeds;
import io.landpulse.model.detector.Model;
import io.landpulse.model.regression.Harmonics;
import io.landpulse.model.series.Bands;
import io.landpulse.model.settings.Options;
import java.util.List;
import java.util.Set;

/** The detector of a monitor that names none. docs/detectors.md explains it. */
public final class Recommended implements Detector {
  private static final int OBSERVATIONS_A_TERM = 4;

  final Preset preset;
  final List<Recipe> recipes;
  final Harmonics harmonics;
  final double sensitivity;
  private final List<List<String>> choices;
  private final List<String> bands;
  private final HistoryNeeds needs;

  public Recommended(Options options) {
    preset = options.choice("preset", Preset.CLEARING, "What to look for.");
    sensitivity =
        options.number(
            "sensitivity",
            1,
            0.25,
            4,
            "Above 1, alerts come sooner and for smaller losses, and more are false.");
    Set<String> allowed =
        Set.copyOf(Bands.read(options, "bands", Bands.KNOWN, "The bands that it may choose from."));
    for (String band : allowed) {
      if (!Bands.KNOWN.contains(band)) {
        throw options.refuse(
            "bands",
            "cannot tell what a loss does to '%s'; name one of %s, or use another method"
                .formatted(band, String.join(", ", Bands.KNOWN)));
      }
    }
    // The order in which the bands are listed means nothing.
    options.takesEffect("bands", Bands.KNOWN.stream().filter(allowed::contains).toList());
    recipes =
        preset.recipes().stream()
            .filter(
                recipe -> recipe.bands().stream().allMatch(band -> Bands.canGive(allowed, band)))
            .toList();
    choices = recipes.stream().map(Recipe::bands).toList();
    bands = choices.stream().flatMap(List::stream).distinct().toList();
    harmonics = Harmonics.ofDays(preset.harmonics);
    // A month short of whole years, which composites never quite span. For drought, one wet or dry
    // year must not become the norm.
    int days = preset == Preset.DROUGHT ? 1060 : 330;
    needs =
        HistoryNeeds.read(options, OBSERVATIONS_A_TERM * harmonics.size(), days)
            .withSeasons(harmonics.size());
  }

  @Override
  public List<String> bands() {
    return bands;
  }

  @Override
  public List<List<String>> choices() {
    return choices;
  }

  @Override
  public HistoryNeeds needs() {
    return needs;
  }

  @Override
  public Model newModel(StateColumns columns, FitPeriods fits) {
    return new LossModel(this, columns, fits);
  }
}
