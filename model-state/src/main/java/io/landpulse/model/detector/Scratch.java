package io.landpulse.model.detector;

/** Arrays with a place for each pixel of a cell, and no meaning of their own. */
public final class Scratch {
  public final double[] doubles;
  public final float[] floats;
  public final float[] moreFloats;
  public final int[] ints;
  public final int[] moreInts;

  Scratch(int pixels) {
    doubles = new double[pixels];
    floats = new float[pixels];
    moreFloats = new float[pixels];
    ints = new int[pixels];
    moreInts = new int[pixels];
  }
}
