package io.landpulse.model.regression;

import io.landpulse.model.codec.StateColumns;
import io.landpulse.model.detector.FitPeriods;
import io.landpulse.model.detector.FitRefusal;
import io.landpulse.model.detector.ForecastSink;
import io.landpulse.model.detector.HistoryNeeds;
import io.landpulse.model.detector.StepResults;
import io.landpulse.model.series.Frame;
import io.landpulse.model.series.PixelSeries;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.mult.VectorVectorMult_DDRM;
import org.jspecify.annotations.Nullable;

/** The fitted curve and sigma of each watched band, for each pixel of a cell. */
public final class SeasonalCurves {
  private final Regression regression;
  private final RegressionDesign design;
  private final List<String> names;
  private final int bands;
  private final int p;
  private final int seasonal;
  private final FitPeriods fits;
  private final HistoryNeeds needs;
  private final StableHistory search;
  private final LeastSquares solver;
  // These are doubles, since a history from one season gives large coefficients that nearly cancel.
  // Each band and term has a column of its own, so that loops over pixels are vectorised.
  private final double[][] coefficients;
  private final float[] sigma;
  private final int[] origin;
  private final double[] trialCoefficients;
  private final float[] trialSigma;
  private final float[][] residuals;
  private final double[] expected;
  // The terms and the values of the last step.
  private double[] stepTerms = {};
  private float[][] stepValues = {};

  /** {@code names} are the detector's bands: those watched, then the covariates. */
  public SeasonalCurves(
      StateColumns columns,
      FitPeriods fits,
      Regression regression,
      List<String> names,
      HistoryNeeds needs) {
    this.needs = needs;
    this.regression = regression;
    this.fits = fits;
    this.names = names;
    design = regression.design();
    bands = names.size() - design.covariates();
    p = design.size();
    seasonal = design.harmonics().size();
    search = new StableHistory(design);
    solver = new LeastSquares(p);
    coefficients = new double[bands * p][];
    Arrays.setAll(coefficients, j -> columns.doubles(1));
    residuals = new float[bands][columns.pixels()];
    expected = new double[columns.pixels()];
    sigma = columns.floats(bands);
    origin = columns.ints(1);
    trialCoefficients = new double[bands * p];
    trialSigma = new float[bands];
  }

  /** Fits every band to the first one's stable history. A refusal changes nothing. */
  public @Nullable FitRefusal fit(int pixel, PixelSeries samples) {
    int from = regression.stableStart().applyAsInt(search, samples);
    FitRefusal refusal = FitRefusal.ofStable(samples, from, needs);
    refusal = refusal == null && seasonal > 1 ? FitRefusal.ofSeasons(samples, from) : refusal;
    if (refusal != null) {
      return refusal;
    }
    design.fill(solver.design(samples.size() - from), samples, from);
    for (int b = 0; b < bands; b++) {
      if (!solve(samples.values(b), from)) {
        return FitRefusal.indistinct(samples, from);
      }
      System.arraycopy(solver.coefficients(), 0, trialCoefficients, b * p, p);
      double scale = regression.robust() ? solver.robustScale() : Math.sqrt(solver.variance());
      trialSigma[b] = (float) Math.max(design.minSigma(), scale);
    }
    for (int j = 0; j < coefficients.length; j++) {
      coefficients[j][pixel] = trialCoefficients[j];
    }
    System.arraycopy(trialSigma, 0, sigma, pixel * bands, bands);
    origin[pixel] = samples.time(samples.size() - 1);
    fits.record(pixel, samples, from);
    return null;
  }

  private boolean solve(double[] y, int from) {
    return regression.robust() ? solver.fitRobustly(y, from) : solver.fit(y, from);
  }

  /** The number of observations that a pixel's curves were fitted to. */
  public int fittedCount(int pixel) {
    return fits.count(pixel);
  }

  /** The last band's residuals in the fit just made, which the caller may reorder. */
  public double[] lastResiduals() {
    return solver.residuals();
  }

  public float sigma(int pixel, int band) {
    return sigma[pixel * bands + band];
  }

  /** The root of the bands' mean variance. */
  public double sigma(int pixel) {
    double sum = 0;
    for (int b = 0; b < bands; b++) {
      sum += (double) sigma(pixel, b) * sigma(pixel, b);
    }
    return Math.sqrt(sum / bands);
  }

  /**
   * Every pixel's residual in a band; it means nothing without a model and a value. It holds until
   * the next call for that band.
   */
  public float[] residuals(Frame frame, int band) {
    double[] terms = design.harmonics().at(frame.time());
    float[][] planes = frame.bands(names);
    double[] sum = expected;
    int at = band * p;
    System.arraycopy(coefficients[at], 0, sum, 0, sum.length);
    for (int j = 1; j < seasonal; j += 2) {
      addPair(sum, coefficients[at + j], terms[j], coefficients[at + j + 1], terms[j + 1]);
    }
    if (design.trend()) {
      double[] slope = coefficients[at + seasonal];
      int time = frame.time();
      double step = design.yearsInStep();
      for (int i = 0; i < sum.length; i++) {
        sum[i] += slope[i] * ((time - origin[i]) * step);
      }
    }
    for (int c = 0; c < design.covariates(); c++) {
      float[] values = planes[1 + c];
      for (int i = 0; i < sum.length; i++) {
        sum[i] += covariate(i, c) * values[i];
      }
    }
    float[] values = planes[band];
    float[] left = residuals[band];
    for (int i = 0; i < sum.length; i++) {
      left[i] = (float) (values[i] - sum[i]);
    }
    return left;
  }

  /** The {@link #residuals} of every band for a step, of which any tracer is told. */
  public float[][] step(Frame frame, StepResults results) {
    StepResults.Tracer tracer = results.tracer;
    stepTerms = design.harmonics().at(frame.time());
    stepValues = frame.bands(names);
    for (int b = 0; b < bands; b++) {
      residuals(frame, b);
    }
    for (int i = 0; tracer != null && i < results.count(); i++) {
      int pixel = results.pixel(i);
      for (int b = 0; b < bands; b++) {
        double predicted = curve(pixel, b, frame.time());
        for (int c = 0; c < design.covariates(); c++) {
          predicted += covariate(pixel, c) * stepValues[1 + c][pixel];
        }
        double variance = (double) sigma(pixel, b) * sigma(pixel, b);
        tracer.band(pixel, names.get(b), stepValues[b][pixel], predicted, variance, Double.NaN);
      }
    }
    return residuals;
  }

  private static void addPair(double[] sum, double[] a, double cosine, double[] b, double sine) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += a[i] * cosine + b[i] * sine;
    }
  }

  /** The first band's residual at one of a pixel's samples. */
  public float residual(int pixel, PixelSeries samples, int i) {
    double value = curve(pixel, 0, samples.time(i));
    for (int c = 0; c < design.covariates(); c++) {
      value += covariate(pixel, c) * samples.values(1 + c)[i];
    }
    return (float) (samples.values(0)[i] - value);
  }

  /** Views these curves as they stood at a break. */
  CurveBaselines baselines() {
    return new CurveBaselines(this, design, bands);
  }

  double coefficient(int pixel, int band, int term) {
    return coefficients[band * p + term][pixel];
  }

  /** The pixel's residual at the last {@link #step}, in sigmas. */
  double score(int pixel, int band) {
    return residuals[band][pixel] / sigma(pixel, band);
  }

  double[] stepTerms() {
    return stepTerms;
  }

  /** The last step's values, by band and then pixel. */
  float[][] stepValues() {
    return stepValues;
  }

  /**
   * Forecasts with the uncertainty of the fit, for which it needs the history again. Covariates are
   * taken at their mean in that history.
   */
  public void forecast(int pixel, PixelSeries fitted, int[] days, ForecastSink out) {
    int n = fitted.size();
    if (n <= p) {
      return;
    }
    design.fill(solver.design(n), fitted, 0);
    DMatrixRMaj row = new DMatrixRMaj(p, 1);
    for (int c = 0; c < design.covariates(); c++) {
      row.data[p - design.covariates() + c] = Arrays.stream(fitted.values(1 + c), 0, n).sum() / n;
    }
    DMatrixRMaj inverse = new DMatrixRMaj(p, p);
    for (int b = 0; b < bands && solve(fitted.values(b), 0); b++) {
      solver.inverseMoments(inverse);
      for (int day : days) {
        design.fillTime(row.data, origin[pixel], design.calendar().time(day));
        double predicted = 0;
        for (int j = 0; j < p; j++) {
          predicted += row.data[j] * coefficients[b * p + j][pixel];
        }
        double leverage = VectorVectorMult_DDRM.innerProdA(row, inverse, row);
        out.band(day, names.get(b), predicted, sigma(pixel, b) * Math.sqrt(1 + leverage));
      }
    }
  }

  /** The same sums in the same order as {@link #residuals}, so that both give the same bits. */
  private double curve(int pixel, int band, int time) {
    double[] terms = design.harmonics().at(time);
    int at = band * p;
    double value = coefficients[at][pixel];
    for (int j = 1; j < seasonal; j += 2) {
      value +=
          coefficients[at + j][pixel] * terms[j] + coefficients[at + j + 1][pixel] * terms[j + 1];
    }
    return value + drift(pixel, band, time);
  }

  double drift(int pixel, int band, int time) {
    return design.trend()
        ? coefficients[band * p + seasonal][pixel] * ((time - origin[pixel]) * design.yearsInStep())
        : 0;
  }

  private double covariate(int pixel, int c) {
    return coefficients[p - design.covariates() + c][pixel];
  }
}
