package io.cairn.bench.internal.report;

import io.cairn.bench.internal.measure.Figure;
import io.cairn.bench.internal.measure.Figure.Unit;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Figures by row and column, both in the order in which they were first used. */
public final class Table {
  private final String title;
  private final String corner;
  private final Map<String, Map<String, Figure>> rows = new LinkedHashMap<>();
  private final Set<String> columns = new LinkedHashSet<>();
  private final Set<String> notes = new LinkedHashSet<>();

  Table(String title, String corner) {
    this.title = title;
    this.corner = corner;
  }

  public void put(String row, String column, Figure figure) {
    rows.computeIfAbsent(row, unseen -> new LinkedHashMap<>()).put(column, figure);
    columns.add(column);
  }

  public void putRow(String row, Map<String, Figure> byColumn) {
    byColumn.forEach((column, figure) -> put(row, column, figure));
  }

  public void putColumn(String column, Map<String, Figure> byRow) {
    byRow.forEach((row, figure) -> put(row, column, figure));
  }

  /** Adds a column of how many times the figures of one column are those of another. */
  public void putRatios(String above, String below) {
    for (String row : rows.keySet()) {
      Figure numerator = get(row, above);
      Figure denominator = get(row, below);
      if (numerator != null && denominator != null) {
        put(row, above + " / " + below, Figure.of(Unit.RATIO, numerator.over(denominator)));
      }
    }
  }

  public @Nullable Figure get(String row, String column) {
    return rows.getOrDefault(row, Map.of()).get(column);
  }

  /** Returns the figures of a column. */
  public List<Figure> column(String column) {
    return rows.values().stream().map(row -> row.get(column)).filter(Objects::nonNull).toList();
  }

  public void note(String sentence) {
    notes.add(sentence);
  }

  String title() {
    return title;
  }

  String corner() {
    return corner;
  }

  List<String> rows() {
    return List.copyOf(rows.keySet());
  }

  List<String> columns() {
    return List.copyOf(columns);
  }

  Set<String> notes() {
    return notes;
  }
}
