package io.landpulse.app.analysis.chart;

import io.landpulse.model.failure.Failure;
import java.awt.AWTError;
import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Stroke;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import org.jfree.chart.ChartUtils;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.axis.Axis;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.plot.Plot;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.title.TextTitle;
import org.jfree.chart.ui.RectangleInsets;

/** The look that all charts share, and their writing as PNG. */
final class ChartStyle {
  // Okabe and Ito's colours, which colour-blind readers can tell apart.
  static final Color BLUE = new Color(0x0072B2);
  static final Color ORANGE = new Color(0xE69F00);
  static final Color GREEN = new Color(0x009E73);
  static final Color RED = new Color(0xD55E00);
  static final Color PURPLE = new Color(0xCC79A7);
  static final Color SKY = new Color(0x56B4E9);
  static final Color INK = new Color(0x222222);
  static final List<Color> COLOURS = List.of(BLUE, ORANGE, GREEN, RED, PURPLE, SKY, INK);

  private ChartStyle() {}

  /** Builds the chart only here, since a Java without fonts fails at the first use of one. */
  static void write(Path file, int width, int height, Supplier<JFreeChart> chart) {
    System.setProperty("java.awt.headless", "true");
    try {
      ChartUtils.saveChartAsPNG(file.toFile(), chart.get(), width, height);
    } catch (IOException e) {
      throw Failure.of("cannot write " + file + ": " + e.getMessage(), e);
    } catch (LinkageError | InternalError | AWTError e) {
      throw Failure.of(
          "cannot draw "
              + file
              + ": this Java has no graphics or fonts. On Debian, install fontconfig, fonts-dejavu-core and libharfbuzz0b.",
          e);
    }
  }

  static JFreeChart chart(String title, String subtitle, Plot plot) {
    JFreeChart chart = new JFreeChart(title, font(Font.BOLD, 18), plot, true);
    chart.addSubtitle(0, new TextTitle(subtitle, font(Font.PLAIN, 13)));
    chart.setBackgroundPaint(Color.WHITE);
    chart.setPadding(new RectangleInsets(8, 8, 8, 16));
    chart.getLegend().setItemFont(font(Font.PLAIN, 13));
    chart.getLegend().setItemLabelPadding(new RectangleInsets(2, 4, 2, 14));
    return chart;
  }

  static XYPlot panel() {
    XYPlot plot = new XYPlot();
    plot.setBackgroundPaint(Color.WHITE);
    plot.setDomainGridlinePaint(new Color(0xDDDDDD));
    plot.setRangeGridlinePaint(new Color(0xDDDDDD));
    plot.setDomainGridlineStroke(new BasicStroke(1));
    plot.setRangeGridlineStroke(new BasicStroke(1));
    return plot;
  }

  static NumberAxis axis(String label) {
    NumberAxis axis = styled(new NumberAxis(label));
    axis.setAutoRangeIncludesZero(false);
    return axis;
  }

  /** An axis for shares, from 0 to 1 with room for a line at either end. */
  static NumberAxis shares(String label) {
    NumberAxis axis = axis(label);
    axis.setRange(-0.02, 1.02);
    return axis;
  }

  static <A extends Axis> A styled(A axis) {
    axis.setLabelFont(font(Font.PLAIN, 13));
    axis.setTickLabelFont(font(Font.PLAIN, 11));
    return axis;
  }

  static Font font(int style, int size) {
    return new Font(Font.SANS_SERIF, style, size);
  }

  /** A solid line for 0, and ever shorter dashes for higher numbers. */
  static Stroke line(float width, int dashes) {
    float[] pattern = dashes == 0 ? null : new float[] {12f / (dashes * dashes), 4};
    return new BasicStroke(width, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, pattern, 0);
  }
}
