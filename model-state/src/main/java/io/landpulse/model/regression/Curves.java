package io.landpulse.model.regression;

import io.landpulse.model.codec.Columns;
import io.landpulse.model.detector.Fits;
import io.landpulse.model.detector.Needs;
import io.landpulse.model.detector.Outlook;
import io.landpulse.model.detector.Readings;
import io.landpulse.model.detector.Refusal;
import io.landpulse.model.series.Frame;
import io.landpulse.model.series.Samples;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.mult.VectorVectorMult_DDRM;
import org.jspecify.annotations.Nullable;

/** The fitted curve and sigma of each watched band, for each pixel of a cell. */
public final class Curves {
  private final Regression regression;
  private final Design design;
  private final List<String> names;
  private final int bands;
  private final int p;
  private final int seasonal;
  private final Fits fits;
  private final StableHistory search;
  private final LeastSquares solver;
  // Doubles, since a history from one season gives large coefficients that nearly cancel.
  private final double[] coefficients;
  private final float[] sigma;
  private final int[] origin;
  private final double[] trialCoefficients;
  private final float[] trialSigma;

  /** {@code names} are the detector's bands: those watched, then the covariates. */
  public Curves(Columns columns, Fits fits, Regression regression, List<String> names) {
    this.regression = regression;
    this.fits = fits;
    this.names = names;
    design = regression.design();
    bands = names.size() - design.covariates();
    p = design.size();
    seasonal = design.harmonics().size();
    search = new StableHistory(design);
    solver = new LeastSquares(p);
    coefficients = columns.doubles(bands * p);
    sigma = columns.floats(bands);
    origin = columns.ints(1);
    trialCoefficients = new double[bands * p];
    trialSigma = new float[bands];
  }

  /** Fits every band to the first one's stable history. A refusal changes nothing. */
  public @Nullable Refusal fit(int pixel, Samples samples, Needs needs) {
    int from = regression.stableStart().applyAsInt(search, samples);
    Refusal refusal = Refusal.ofStable(samples, from, needs);
    refusal = refusal == null && seasonal > 1 ? Refusal.ofSeasons(samples, from) : refusal;
    if (refusal != null) {
      return refusal;
    }
    design.fill(solver.design(samples.size() - from), samples, from);
    for (int b = 0; b < bands; b++) {
      if (!solve(samples.values(b), from)) {
        return Refusal.indistinct(samples, from);
      }
      System.arraycopy(solver.coefficients(), 0, trialCoefficients, b * p, p);
      double scale = regression.robust() ? solver.robustScale() : Math.sqrt(solver.variance());
      trialSigma[b] = (float) Math.max(design.minSigma(), scale);
    }
    System.arraycopy(trialCoefficients, 0, coefficients, pixel * bands * p, bands * p);
    System.arraycopy(trialSigma, 0, sigma, pixel * bands, bands);
    origin[pixel] = samples.time(samples.size() - 1);
    fits.record(pixel, samples, from);
    return null;
  }

  private boolean solve(double[] y, int from) {
    return regression.robust() ? solver.fitRobustly(y, from) : solver.fit(y, from);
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

  /** What every pixel shares on one date. */
  public final class Date {
    public final float[][] values;
    private final int time;
    private final double[] terms;

    private Date(Frame frame) {
      values = frame.bands(names);
      time = frame.time();
      terms = design.harmonics().at(time);
    }

    private double predict(int pixel, int band) {
      double value = curve(pixel, band, time, terms);
      for (int c = 0; c < design.covariates(); c++) {
        value += covariate(pixel, c) * values[1 + c][pixel];
      }
      return value;
    }

    public float residual(int pixel, int band) {
      return (float) (values[band][pixel] - predict(pixel, band));
    }

    /** Tells the tracer, if there is one, of each watched band. */
    public void trace(int pixel, Readings readings) {
      Readings.Tracer tracer = readings.tracer;
      for (int b = 0; tracer != null && b < bands; b++) {
        double variance = (double) sigma(pixel, b) * sigma(pixel, b);
        tracer.band(pixel, names.get(b), values[b][pixel], predict(pixel, b), variance, Double.NaN);
      }
    }
  }

  public Date on(Frame frame) {
    return new Date(frame);
  }

  /** The first band's residual at one of a pixel's samples. */
  public float residual(int pixel, Samples samples, int i) {
    double value = curve(pixel, 0, samples.time(i), design.harmonics().at(samples.time(i)));
    for (int c = 0; c < design.covariates(); c++) {
      value += covariate(pixel, c) * samples.values(1 + c)[i];
    }
    return (float) (samples.values(0)[i] - value);
  }

  /**
   * For each band: its coefficients with the trend stopped at this frame, its sigma, and its share
   * in the direction of the change.
   */
  public float[] baseline(int pixel, Frame frame) {
    Date date = on(frame);
    float[] baseline = new float[bands * (p + 2)];
    double squares = 0;
    double largest = 0;
    for (int b = 0; b < bands; b++) {
      double z = date.residual(pixel, b) / sigma(pixel, b);
      squares += z * z;
      largest = Math.abs(z) > Math.abs(largest) ? z : largest;
    }
    for (int b = 0, at = 0; b < bands; b++, at += p + 2) {
      for (int j = 0; j < p; j++) {
        baseline[at + j] = (float) coefficients[(pixel * bands + b) * p + j];
      }
      baseline[at] += (float) drift(pixel, b, frame.time());
      baseline[at + p] = sigma(pixel, b);
      double z = date.residual(pixel, b) / sigma(pixel, b);
      baseline[at + p + 1] =
          squares == 0 ? 1 : (float) (z / Math.copySign(Math.sqrt(squares), largest));
    }
    return baseline;
  }

  /** How far an observation lies from a {@link #baseline} along the change, in sigmas. */
  public double departure(int pixel, Frame frame, float[] baseline) {
    double[] terms = design.harmonics().at(frame.time());
    double sum = 0;
    for (int b = 0, at = 0; b < bands; b++, at += p + 2) {
      double residual = frame.band(names.get(b))[pixel];
      for (int j = 0; j < seasonal; j++) {
        residual -= baseline[at + j] * terms[j];
      }
      for (int c = 0; c < design.covariates(); c++) {
        residual -=
            baseline[at + p - design.covariates() + c] * frame.band(names.get(1 + c))[pixel];
      }
      sum += baseline[at + p + 1] * residual / baseline[at + p];
    }
    return sum;
  }

  /**
   * Forecasts with the uncertainty of the fit, for which it needs the history again. Covariates are
   * taken at their mean in that history.
   */
  public void forecast(int pixel, Samples fitted, int[] days, Outlook out) {
    int n = fitted.size();
    if (n <= p) {
      return;
    }
    double[] x = solver.design(n);
    design.fill(x, fitted, 0);
    DMatrixRMaj row = new DMatrixRMaj(p, 1);
    for (int c = 0; c < design.covariates(); c++) {
      row.data[p - design.covariates() + c] = Arrays.stream(fitted.values(1 + c), 0, n).sum() / n;
    }
    DMatrixRMaj inverse = new DMatrixRMaj(p, p);
    for (int b = 0; b < bands && solve(fitted.values(b), 0); b++) {
      solver.inverseMoments(inverse);
      for (int day : days) {
        design.fillTime(row.data, 0, origin[pixel], design.calendar().time(day));
        double expected = 0;
        for (int j = 0; j < p; j++) {
          expected += row.data[j] * coefficients[(pixel * bands + b) * p + j];
        }
        double leverage = VectorVectorMult_DDRM.innerProdA(row, inverse, row);
        out.band(day, names.get(b), expected, sigma(pixel, b) * Math.sqrt(1 + leverage));
      }
    }
  }

  private double curve(int pixel, int band, int time, double[] terms) {
    int at = (pixel * bands + band) * p;
    double value = drift(pixel, band, time);
    for (int j = 0; j < terms.length; j++) {
      value += coefficients[at + j] * terms[j];
    }
    return value;
  }

  private double drift(int pixel, int band, int time) {
    return design.trend()
        ? coefficients[(pixel * bands + band) * p + seasonal] * design.years(origin[pixel], time)
        : 0;
  }

  private double covariate(int pixel, int c) {
    return coefficients[(pixel + 1) * p - design.covariates() + c];
  }
}
