package io.landpulse.app.analysis.chart;

import java.awt.Shape;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.plot.CombinedRangeXYPlot;
import org.jfree.chart.plot.DefaultDrawingSupplier;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.data.xy.XYSeries;
import org.jfree.data.xy.XYSeriesCollection;

/** Named lines of a share from 0 to 1, in one panel or several side by side. */
public final class LineChart {
  private static final int MOST_MARKED_POINTS = 30;

  private final String title;
  private final String subtitle;
  private final String shareLabel;
  private final Map<String, Map<String, XYSeries>> panels = new LinkedHashMap<>();

  public LineChart(String title, String subtitle, String shareLabel) {
    this.title = title;
    this.subtitle = subtitle;
    this.shareLabel = shareLabel;
  }

  /** Adds a point. A panel's name labels its horizontal axis; each has the same lines. */
  public void add(String panel, String line, double x, double share) {
    panels
        .computeIfAbsent(panel, name -> new LinkedHashMap<>())
        .computeIfAbsent(line, name -> new XYSeries(name, false))
        .add(x, share, false);
  }

  public void write(Path file) {
    ChartStyle.write(
        file, Math.max(800, 80 + 280 * panels.size()), panels.size() > 1 ? 480 : 640, this::chart);
  }

  private JFreeChart chart() {
    CombinedRangeXYPlot all = new CombinedRangeXYPlot(ChartStyle.shares(shareLabel));
    all.setGap(18);
    panels.forEach((name, lines) -> all.add(panel(name, lines, all.getSubplots().isEmpty())));
    return ChartStyle.chart(title, subtitle, all);
  }

  private static XYPlot panel(String name, Map<String, XYSeries> lines, boolean inLegend) {
    XYSeriesCollection data = new XYSeriesCollection();
    XYLineAndShapeRenderer renderer = new XYLineAndShapeRenderer();
    renderer.setDrawSeriesLineAsPath(true);
    renderer.setDefaultSeriesVisibleInLegend(inLegend);
    for (XYSeries line : lines.values()) {
      int i = data.getSeriesCount();
      data.addSeries(line);
      renderer.setSeriesPaint(i, ChartStyle.COLOURS.get(i % ChartStyle.COLOURS.size()));
      renderer.setSeriesStroke(i, ChartStyle.line(2, i / ChartStyle.COLOURS.size() % 4));
      Shape[] shapes = DefaultDrawingSupplier.DEFAULT_SHAPE_SEQUENCE;
      renderer.setSeriesShape(i, shapes[i % shapes.length]);
      renderer.setSeriesShapesVisible(i, line.getItemCount() <= MOST_MARKED_POINTS);
    }
    XYPlot panel = ChartStyle.panel();
    panel.setDataset(data);
    panel.setRenderer(renderer);
    panel.setDomainAxis(ChartStyle.axis(name));
    return panel;
  }
}
