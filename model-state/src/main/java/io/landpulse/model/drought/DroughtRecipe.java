package io.landpulse.model.drought;

import java.util.List;

/**
 * A band that can show a drought.
 *
 * @param falls whether a drought lowers its values, as it does an index
 * @param floor the least noise that the band is taken to have
 */
record DroughtRecipe(String band, boolean falls, double floor) {
  private static final double INDEX_FLOOR = 0.035;

  static final List<DroughtRecipe> BEST_FIRST =
      List.of(
          new DroughtRecipe("ndvi", true, INDEX_FLOOR),
          new DroughtRecipe("evi", true, INDEX_FLOOR),
          new DroughtRecipe("ndmi", true, INDEX_FLOOR),
          new DroughtRecipe("nbr", true, INDEX_FLOOR),
          new DroughtRecipe("swir1", false, 0.016),
          new DroughtRecipe("swir2", false, 0.01),
          new DroughtRecipe("red", false, 0.009),
          new DroughtRecipe("ndwi", false, INDEX_FLOOR),
          new DroughtRecipe("rededge1", false, 0.012),
          new DroughtRecipe("nir", true, 0.025),
          new DroughtRecipe("green", false, 0.009),
          new DroughtRecipe("blue", false, 0.009));

  List<String> bands() {
    return List.of(band);
  }

  /** The shortfall of vegetation that some residuals show. */
  double loss(double[] residuals) {
    return falls ? -residuals[0] : residuals[0];
  }
}
