package io.cairn.bench.internal.report;

import static java.util.Objects.requireNonNull;

import java.awt.Color;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.knowm.xchart.BitmapEncoder;
import org.knowm.xchart.BitmapEncoder.BitmapFormat;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYChartBuilder;
import org.knowm.xchart.XYSeries.XYSeriesRenderStyle;
import org.knowm.xchart.style.Styler.LegendLayout;
import org.knowm.xchart.style.Styler.LegendPosition;
import org.knowm.xchart.style.XYStyler;

/** The times in some columns of a table, drawn against its rows. */
record Plot(String file, Table table, Shape shape, List<String> columns) {
  private static final Color[] COLOURS = {
    new Color(0x0072b2), new Color(0xd55e00), new Color(0x009e73)
  };

  void draw(Path folder) throws IOException {
    XYChart chart =
        new XYChartBuilder()
            .width(900)
            .height(420)
            .title(table.title())
            .xAxisTitle(table.corner())
            .yAxisTitle(shape == Shape.LINEAR ? "Seconds" : "Milliseconds")
            .build();
    style(chart.getStyler());
    List<String> rows = table.rows();
    for (String column : columns) {
      List<String> filled = rows.stream().filter(row -> table.get(row, column) != null).toList();
      double unit = shape == Shape.LINEAR ? 1 : 1e3;
      if (!filled.isEmpty()) {
        chart.addSeries(
            column,
            filled.stream()
                .mapToDouble(
                    row -> shape == Shape.LINEAR ? Double.parseDouble(row) : rows.indexOf(row))
                .toArray(),
            filled.stream()
                .mapToDouble(row -> unit * requireNonNull(table.get(row, column)).median())
                .toArray());
      }
    }
    if (!chart.getSeriesMap().isEmpty()) {
      BitmapEncoder.saveBitmap(chart, folder.resolve(file).toString(), BitmapFormat.PNG);
    }
  }

  /** A row's name may go on, after a colon, with a description. */
  private static String label(String row) {
    return row.replaceFirst(":.*", "").replace("Geometric mean", "Mean");
  }

  private void style(XYStyler style) {
    style.setChartBackgroundColor(Color.WHITE);
    style.setSeriesColors(COLOURS);
    style.setLegendPosition(LegendPosition.OutsideS);
    style.setLegendLayout(LegendLayout.Horizontal);
    style.setLegendBorderColor(Color.WHITE);
    style.setPlotGridLinesColor(new Color(0xe0e0e0));
    style.setMarkerSize(10);
    style.setYAxisDecimalPattern("0.###");
    if (shape == Shape.LINEAR) {
      style.setYAxisMin(0.0);
      return;
    }
    List<String> rows = table.rows();
    style.setYAxisLogarithmic(true);
    style.setXAxisTickMarkSpacingHint(Math.max(20, 500 / rows.size()));
    style.setxAxisTickLabelsFormattingFunction(
        at -> at % 1 == 0 && at >= 0 && at < rows.size() ? label(rows.get(at.intValue())) : " ");
    if (shape == Shape.POINTS) {
      style.setDefaultSeriesRenderStyle(XYSeriesRenderStyle.Scatter);
    }
  }
}
