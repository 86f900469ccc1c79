package io.landpulse.model.engine;

import io.landpulse.model.codec.StateColumns;
import io.landpulse.model.detector.AfterAlert;
import io.landpulse.model.detector.FitPeriods;
import io.landpulse.model.detector.FitRefusal;
import io.landpulse.model.detector.HistoryNeeds;
import io.landpulse.model.detector.Model;
import io.landpulse.model.detector.ModelDetector;
import io.landpulse.model.detector.StepResults;
import io.landpulse.model.detector.Verdict;
import io.landpulse.model.failure.Failure;
import io.landpulse.model.series.Frame;
import io.landpulse.model.series.History;
import io.landpulse.model.series.PixelSeries;
import io.landpulse.model.settings.Options;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Runs a {@link DetectorPlugin} as the built-in methods are run. */
final class PluggedDetector implements ModelDetector {
  private static final int LEAST_OBSERVATIONS = 10;
  private static final int USUAL_HISTORY_DAYS = 365;
  // This keeps a block's snapshot within what one step can hold in memory.
  private static final int MOST_STATE = 1024;
  private static final double SUSPECT_SHARE = 0.5;

  private final String method;
  private final int revision;
  private final DetectorPlugin.PixelTest test;
  private final List<String> bands;
  private final int stateSize;
  private final HistoryNeeds needs;

  PluggedDetector(DetectorPlugin plugin, Options options) {
    method = plugin.method();
    revision = plugin.revision();
    test = plugin.configure(options);
    bands = test.bands().stream().map(band -> band.toLowerCase(Locale.ROOT)).toList();
    stateSize = test.stateSize();
    if (bands.isEmpty() || stateSize < 0 || stateSize > MOST_STATE) {
      throw options.refuse(
          "method",
          "the plug-in needs at least one band, and a state of 0 to " + MOST_STATE + " numbers");
    }
    needs = HistoryNeeds.read(options, LEAST_OBSERVATIONS, USUAL_HISTORY_DAYS);
  }

  @Override
  public int revision() {
    return revision;
  }

  @Override
  public List<String> bands() {
    return bands;
  }

  @Override
  public HistoryNeeds needs() {
    return needs;
  }

  @Override
  public AfterAlert afterAlert() {
    return AfterAlert.ENDS_WITH_RUN;
  }

  @Override
  public Model newModel(StateColumns columns, FitPeriods fits) {
    return new PluggedModel(columns, fits);
  }

  /** Blames a fault on the plug-in, so that nobody looks for it in landpulse. */
  private <T> T calling(Supplier<T> call) {
    try {
      return call.get();
    } catch (RuntimeException e) {
      throw Failure.of("the plug-in of method " + method + " failed: " + e, e);
    }
  }

  private static DetectorPlugin.Evidence checked(DetectorPlugin.Evidence evidence) {
    if (!(evidence.threshold() > 0)) {
      throw new IllegalArgumentException(
          "its threshold is " + evidence.threshold() + ", not above zero");
    }
    return evidence;
  }

  private final class PluggedModel implements Model {
    private final FitPeriods fits;
    private final double[] states;
    private final double[] thresholds;

    PluggedModel(StateColumns columns, FitPeriods fits) {
      this.fits = fits;
      states = columns.doubles(stateSize);
      thresholds = columns.doubles(1);
    }

    @Override
    public @Nullable FitRefusal fit(int pixel, PixelSeries history) {
      List<DetectorPlugin.Sample> samples =
          IntStream.range(0, history.size())
              .mapToObj(i -> sample(history.day(i), band -> history.values(band)[i]))
              .toList();
      double[] state = new double[stateSize];
      calling(
          () -> {
            test.fit(samples, state);
            return state;
          });
      System.arraycopy(state, 0, states, pixel * stateSize, stateSize);
      fits.record(pixel, history, 0);
      return null;
    }

    @Override
    public void step(Frame frame, History history, StepResults results) {
      float[][] values = frame.bands(bands);
      for (int i = 0; i < results.count(); i++) {
        int pixel = results.pixel(i);
        double[] state = Arrays.copyOfRange(states, pixel * stateSize, (pixel + 1) * stateSize);
        DetectorPlugin.Evidence evidence =
            calling(
                () ->
                    checked(test.observe(sample(frame.day(), band -> values[band][pixel]), state)));
        System.arraycopy(state, 0, states, pixel * stateSize, stateSize);
        thresholds[pixel] = evidence.threshold();
        judge(evidence, values[0][pixel], results.verdict(pixel));
        if (results.tracer != null) {
          results.tracer.band(
              pixel, bands.get(0), values[0][pixel], evidence.expected(), Double.NaN, Double.NaN);
        }
      }
    }

    private static void judge(DetectorPlugin.Evidence evidence, float value, Verdict verdict) {
      verdict.residual = (float) (value - evidence.expected());
      verdict.statistic = (float) evidence.statistic();
      verdict.abstains = Float.isNaN(verdict.statistic) || Float.isNaN(verdict.residual);
      verdict.down = verdict.residual < 0;
      verdict.suspect = evidence.statistic() > SUSPECT_SHARE * evidence.threshold();
      verdict.building = verdict.suspect;
      verdict.anomalous = verdict.suspect;
      verdict.meetsCriterion = evidence.statistic() > evidence.threshold();
    }

    private DetectorPlugin.Sample sample(int day, IntToDoubleFunction valueOfBand) {
      return new DetectorPlugin.Sample(
          LocalDate.ofEpochDay(day),
          IntStream.range(0, bands.size()).mapToDouble(valueOfBand).boxed().toList());
    }

    @Override
    public double threshold(int pixel) {
      return thresholds[pixel];
    }

    @Override
    public double sigma(int pixel) {
      return Double.NaN;
    }
  }
}
