package io.landpulse.model.recommended;

import static io.landpulse.model.recommended.Recipe.falling;
import static io.landpulse.model.recommended.Recipe.rising;

import java.util.List;
import java.util.stream.Stream;

/** What is looked for. See docs/detectors.md. */
enum Preset {
  /** Two large anomalies where clouds can be screened, and otherwise three. */
  CLEARING(1, 8, 2, 3, 1.8, 2.7),
  /** Two large anomalies, since a burn scar soon greens again. */
  FIRE(1, 8, 2, 3, 1.8, 1.8),
  /** Many small shortfalls, against as many seasons as there are. */
  DROUGHT(2, 30, 0.5, 2, 4.6, 4.6);

  private static final double INDEX_FLOOR = 0.035;

  final int harmonics;
  final int historyYears;
  final double drift;
  final double clip;
  private final double screenedThreshold;
  private final double plainThreshold;

  Preset(
      int harmonics,
      int historyYears,
      double drift,
      double clip,
      double screenedThreshold,
      double plainThreshold) {
    this.harmonics = harmonics;
    this.historyYears = historyYears;
    this.drift = drift;
    this.clip = clip;
    this.screenedThreshold = screenedThreshold;
    this.plainThreshold = plainThreshold;
  }

  double threshold(Recipe recipe) {
    return recipe.screens() ? screenedThreshold : plainThreshold;
  }

  /** Best first. Every known band serves alone, if there is no other. */
  List<Recipe> recipes() {
    List<Recipe> shortwave =
        List.of(
            Recipe.BARE_GROUND, Recipe.SHORTWAVE, rising("swir1", 0.016), rising("swir2", 0.01));
    List<Recipe> best =
        switch (this) {
          case CLEARING ->
              Stream.concat(shortwave.stream(), indices("nbr", "ndmi", "ndvi", "evi")).toList();
          case FIRE ->
              Stream.concat(indices("nbr", "ndmi", "evi", "ndvi"), shortwave.stream()).toList();
          case DROUGHT ->
              Stream.concat(indices("ndvi", "evi", "ndmi", "nbr"), shortwave.stream()).toList();
        };
    Stream<Recipe> rest =
        Stream.of(
            rising("red", 0.009),
            rising("ndwi", INDEX_FLOOR),
            rising("rededge1", 0.012),
            falling("nir", 0.025),
            rising("green", 0.009),
            rising("blue", 0.009));
    return Stream.concat(best.stream(), rest).toList();
  }

  private static Stream<Recipe> indices(String... names) {
    return Stream.of(names).map(name -> falling(name, INDEX_FLOOR));
  }
}
