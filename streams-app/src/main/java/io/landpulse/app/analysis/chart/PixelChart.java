package io.landpulse.app.analysis.chart;

import io.landpulse.app.web.format.AlertWords;
import io.landpulse.model.engine.Forecast;
import io.landpulse.model.engine.Monitor;
import io.landpulse.model.engine.NamedDetector;
import io.landpulse.model.engine.PixelReport;
import io.landpulse.model.engine.PixelStory;
import io.landpulse.model.engine.TraceRow;
import io.landpulse.schemas.Alert;
import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Shape;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Line2D;
import java.awt.geom.Rectangle2D;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TimeZone;
import java.util.stream.Stream;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.LegendItem;
import org.jfree.chart.LegendItemCollection;
import org.jfree.chart.annotations.XYTitleAnnotation;
import org.jfree.chart.axis.DateAxis;
import org.jfree.chart.plot.CombinedDomainXYPlot;
import org.jfree.chart.plot.IntervalMarker;
import org.jfree.chart.plot.ValueMarker;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.DeviationRenderer;
import org.jfree.chart.renderer.xy.XYItemRenderer;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.chart.title.TextTitle;
import org.jfree.chart.ui.Layer;
import org.jfree.chart.ui.RectangleAnchor;
import org.jfree.data.Range;
import org.jfree.data.xy.XYDataset;
import org.jfree.data.xy.XYSeries;
import org.jfree.data.xy.XYSeriesCollection;
import org.jfree.data.xy.YIntervalSeries;
import org.jfree.data.xy.YIntervalSeriesCollection;

/** One pixel's story: for each detector, a panel for each band and one for the statistic. */
public final class PixelChart {
  private static final double Z_95 = 1.959964;
  private static final Color HISTORY = new Color(0xE4F2EC);
  private static final Shape DOT = new Ellipse2D.Double(-2, -2, 4, 4);
  private static final int MOST_EVENTS = 2;
  private static final int BAND_WEIGHT = 3;
  private static final int STATISTIC_WEIGHT = 2;

  private final Monitor monitor;
  private final PixelStory story;

  private PixelChart(Monitor monitor, PixelStory story) {
    this.monitor = monitor;
    this.story = story;
  }

  public static void write(Path file, Monitor monitor, PixelStory story) {
    int weight =
        monitor.detectors().stream()
            .mapToInt(d -> BAND_WEIGHT * story.bands(d).size() + STATISTIC_WEIGHT)
            .sum();
    int height = 150 + Math.max(420, Math.min(12_000, 56 * weight));
    ChartStyle.write(file, 1280, height, new PixelChart(monitor, story)::chart);
  }

  private JFreeChart chart() {
    CombinedDomainXYPlot all =
        new CombinedDomainXYPlot(
            ChartStyle.styled(new DateAxis(null, TimeZone.getTimeZone("UTC"), Locale.ENGLISH)));
    all.setGap(10);
    for (NamedDetector detector : monitor.detectors()) {
      List<TraceRow> trace =
          story.trace().stream().filter(row -> row.detector().equals(detector.name())).toList();
      for (String band : story.bands(detector)) {
        XYPlot panel = bandPanel(detector, band, trace);
        if (band.equals(story.bands(detector).get(0))) {
          caption(panel, detector);
        }
        all.add(panel, BAND_WEIGHT);
      }
      all.add(statisticPanel(detector, trace), STATISTIC_WEIGHT);
    }
    all.setFixedLegendItems(legend());
    return ChartStyle.chart(
        "Pixel " + story.reports().get(0).pixel(), "Monitor " + monitor.name(), all);
  }

  private XYPlot bandPanel(NamedDetector detector, String band, List<TraceRow> trace) {
    XYSeries observed = new XYSeries("observed");
    story
        .observations()
        .getOrDefault(band, List.of())
        .forEach(o -> observed.add(millis(o.time()), o.value()));
    YIntervalSeries predicted = new YIntervalSeries("predicted");
    for (TraceRow row : trace) {
      if (row.band().equals(band) && row.prediction() != null) {
        double reach = row.variance() == null ? 0 : Z_95 * Math.sqrt(row.variance());
        predicted.add(
            millis(row.time()),
            row.prediction(),
            row.prediction() - reach,
            row.prediction() + reach);
      }
    }
    YIntervalSeries coming = new YIntervalSeries("forecast");
    for (Forecast f : story.forecasts()) {
      if (f.detector().equals(detector.name()) && f.band().equals(band)) {
        coming.add(millis(f.time()), f.expected(), f.low(), f.high());
      }
    }
    XYPlot panel = panel(band, detector);
    XYLineAndShapeRenderer dots = new XYLineAndShapeRenderer(false, true);
    dots.setSeriesShape(0, DOT);
    dots.setSeriesPaint(0, ChartStyle.INK);
    layer(panel, 0, new XYSeriesCollection(observed), dots);
    ribbon(panel, 1, predicted, ChartStyle.BLUE);
    ribbon(panel, 2, coming, ChartStyle.PURPLE);
    keepInView(panel, observed);
    for (PixelStory.Fit fit : story.fits()) {
      if (fit.detector().equals(detector.name())) {
        IntervalMarker history =
            new IntervalMarker(millis(fit.start()), millis(fit.end()), HISTORY);
        history.setOutlinePaint(ChartStyle.GREEN);
        panel.addDomainMarker(history, Layer.BACKGROUND);
      }
    }
    return panel;
  }

  /** A poor fit's interval can be so wide that it would flatten the observations into a line. */
  static void keepInView(XYPlot panel, XYSeries observed) {
    if (observed.getMaxY() > observed.getMinY()) {
      Range most = Range.expand(new Range(observed.getMinY(), observed.getMaxY()), 1, 1);
      Range all = panel.getDataRange(panel.getRangeAxis());
      panel
          .getRangeAxis()
          .setRangeWithMargins(
              most.constrain(all.getLowerBound()), most.constrain(all.getUpperBound()));
    }
  }

  private XYPlot statisticPanel(NamedDetector detector, List<TraceRow> trace) {
    List<XYSeries> lines =
        List.of(new XYSeries("statistic"), new XYSeries("upper"), new XYSeries("lower"));
    // These methods' statistics have a sign, and a boundary on either side.
    boolean twoSided = detector.hasSignedStatistic();
    for (TraceRow row : trace) {
      if (row.band().equals(story.bands(detector).get(0)) && row.threshold() != null) {
        lines.get(0).add(millis(row.time()), row.statistic());
        lines.get(1).add(millis(row.time()), row.threshold());
        lines.get(2).add(millis(row.time()), twoSided ? -row.threshold() : Double.NaN);
      }
    }
    XYSeriesCollection data = new XYSeriesCollection();
    XYLineAndShapeRenderer renderer = new XYLineAndShapeRenderer(true, false);
    renderer.setDrawSeriesLineAsPath(true);
    for (int i = 0; i < lines.size(); i++) {
      data.addSeries(lines.get(i));
      renderer.setSeriesPaint(i, i == 0 ? ChartStyle.INK : ChartStyle.GREEN);
      renderer.setSeriesStroke(i, ChartStyle.line(1.5f, i == 0 ? 0 : 1));
    }
    XYPlot panel = panel("statistic", detector);
    layer(panel, 0, data, renderer);
    return panel;
  }

  /** An empty panel with a line wherever one of the detector's alerts changes its status. */
  private XYPlot panel(String label, NamedDetector detector) {
    XYPlot panel = ChartStyle.panel();
    panel.setRangeAxis(ChartStyle.axis(label));
    panel.getRangeAxis().setUpperMargin(0.2);
    Map<String, Alert.Status> last = new HashMap<>();
    for (Alert alert : story.alerts()) {
      if (alert.detector().equals(detector.name())
          && last.put(alert.id(), alert.status()) != alert.status()
          && alert.status() != Alert.Status.RETRACTED) {
        LegendItem look = look(alert.status());
        panel.addDomainMarker(
            new ValueMarker(millis(alert.time()), look.getLinePaint(), look.getLineStroke()));
      }
    }
    return panel;
  }

  private void caption(XYPlot panel, NamedDetector detector) {
    for (PixelReport report : story.reports()) {
      if (report.detector().equals(detector.name())) {
        TextTitle title =
            new TextTitle(caption(detector, report, story), ChartStyle.font(Font.BOLD, 13));
        title.setBackgroundPaint(new Color(255, 255, 255, 220));
        panel.addAnnotation(new XYTitleAnnotation(0.004, 0.99, title, RectangleAnchor.TOP_LEFT));
      }
    }
  }

  /** The pixel's state, what its newest confirmed alerts say, and why it is not monitored. */
  static String caption(NamedDetector detector, PixelReport report, PixelStory story) {
    Map<String, Alert> newest = new LinkedHashMap<>();
    story.alerts().stream()
        .filter(alert -> alert.detector().equals(detector.name()))
        .forEach(alert -> newest.put(alert.id(), alert));
    List<String> events =
        newest.values().stream()
            .filter(alert -> alert.confirmed() != null && alert.status() != Alert.Status.RETRACTED)
            .map(alert -> event(alert, story.bands(detector)))
            .toList();
    List<String> parts = new ArrayList<>(List.of(report.state().label()));
    int leftOut = Math.max(0, events.size() - MOST_EVENTS);
    if (leftOut > 0) {
      parts.add("first confirmed " + report.breakTime());
    }
    parts.addAll(events.subList(leftOut, events.size()));
    Stream.ofNullable(report.reason()).forEach(parts::add);
    return "%s (%s): %s".formatted(detector.name(), detector.method(), String.join("; ", parts));
  }

  private static String event(Alert alert, List<String> bands) {
    return AlertWords.what(alert, bands)
        + ", confirmed "
        + alert.confirmed()
        + (alert.change() == null
            ? ""
            : String.format(Locale.ROOT, " (change %+.3g)", alert.change()))
        + (alert.status() == Alert.Status.ENDED ? ", ended" : "");
  }

  private static void ribbon(XYPlot panel, int index, YIntervalSeries series, Color colour) {
    YIntervalSeriesCollection data = new YIntervalSeriesCollection();
    data.addSeries(series);
    DeviationRenderer renderer = new DeviationRenderer(true, false);
    renderer.setSeriesPaint(0, colour);
    renderer.setSeriesFillPaint(0, colour);
    renderer.setSeriesStroke(0, ChartStyle.line(1.5f, 0));
    renderer.setAlpha(0.2f);
    layer(panel, index, data, renderer);
  }

  private static void layer(XYPlot panel, int index, XYDataset data, XYItemRenderer renderer) {
    panel.setDataset(index, data);
    panel.setRenderer(index, renderer);
  }

  private static LegendItemCollection legend() {
    LegendItemCollection items = new LegendItemCollection();
    items.add(new LegendItem("observed", null, null, null, DOT, ChartStyle.INK));
    items.add(
        new LegendItem(
            "stable history",
            null,
            null,
            null,
            new Rectangle2D.Double(-7, -6, 14, 12),
            HISTORY,
            new BasicStroke(1),
            ChartStyle.GREEN));
    items.add(line("prediction, 95%", ChartStyle.BLUE, 0, false));
    items.add(line("forecast", ChartStyle.PURPLE, 0, false));
    items.add(line("boundary", ChartStyle.GREEN, 1, false));
    List.of(Alert.Status.PROVISIONAL, Alert.Status.CONFIRMED, Alert.Status.ENDED)
        .forEach(status -> items.add(look(status)));
    return items;
  }

  private static LegendItem look(Alert.Status status) {
    return switch (status) {
      case CONFIRMED -> line(status.label(), ChartStyle.RED, 0, true);
      case ENDED -> line(status.label(), ChartStyle.SKY, 1, true);
      case PROVISIONAL, RETRACTED -> line(status.label(), ChartStyle.ORANGE, 2, true);
    };
  }

  private static LegendItem line(String label, Color colour, int dashes, boolean upright) {
    Shape shape = upright ? new Line2D.Double(0, -9, 0, 9) : new Line2D.Double(-12, 0, 12, 0);
    return new LegendItem(label, null, null, null, shape, ChartStyle.line(2, dashes), colour);
  }

  private static double millis(LocalDate date) {
    return date.toEpochDay() * 86_400_000.0;
  }
}
