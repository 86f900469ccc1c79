package io.landpulse.model.drought;

import io.landpulse.model.codec.StateColumns;
import io.landpulse.model.detector.FitPeriods;
import io.landpulse.model.detector.HistoryNeeds;
import io.landpulse.model.detector.Model;
import io.landpulse.model.detector.ModelDetector;
import io.landpulse.model.regression.Harmonics;
import io.landpulse.model.series.Bands;
import io.landpulse.model.settings.Options;
import io.landpulse.schemas.Alert;
import java.util.List;
import java.util.Set;

/**
 * The recommended detector's preset for drought: many small shortfalls, against as many seasons as
 * there are.
 */
public final class Drought implements ModelDetector {
  static final int HISTORY_YEARS = 30;
  static final double DRIFT = 0.5;
  static final double CLIP = 2;
  static final double THRESHOLD = 4.6;

  private static final int OBSERVATIONS_A_TERM = 4;
  // This is a month short of three years, so that one wet or dry year does not become the norm.
  private static final int HISTORY_DAYS = 1060;

  final List<DroughtRecipe> recipes;
  final Harmonics harmonics = Harmonics.ofDays(2);
  final double sensitivity;
  private final List<List<String>> choices;
  private final HistoryNeeds needs;

  public Drought(Options options, Set<String> allowed, double sensitivity) {
    this.sensitivity = sensitivity;
    recipes =
        DroughtRecipe.BEST_FIRST.stream()
            .filter(recipe -> Bands.canGive(allowed, recipe.band()))
            .toList();
    choices = recipes.stream().map(DroughtRecipe::bands).toList();
    needs =
        HistoryNeeds.read(options, OBSERVATIONS_A_TERM * harmonics.size(), HISTORY_DAYS)
            .withSeasons(harmonics.size());
  }

  @Override
  public int revision() {
    return 2;
  }

  @Override
  public List<String> bands() {
    return recipes.stream().map(DroughtRecipe::band).toList();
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
  public Alert.Kind kind() {
    return Alert.Kind.DROUGHT;
  }

  @Override
  public Model newModel(StateColumns columns, FitPeriods fits) {
    return new DroughtModel(this, columns, fits);
  }
}
