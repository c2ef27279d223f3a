package io.cairn.bench.internal.report;

import com.google.gson.GsonBuilder;
import io.cairn.bench.internal.measure.Figure;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What one run of a suite measured, and nothing from any other. */
public final class Report {
  private final String suite;
  private final Map<String, String> setup = new LinkedHashMap<>();
  private final List<Target> targets = new ArrayList<>();
  private final List<Table> tables = new ArrayList<>();
  private final List<Plot> plots = new ArrayList<>();

  public Report(String suite, String command) throws IOException {
    this.suite = suite;
    setup.put("Command", "`" + command + "`");
    setup.put("Machine", Machine.describe());
  }

  /** States a fact about the run. */
  public void state(String name, String fact) {
    setup.put(name, fact);
  }

  /** Adds a table, whose first column has the heading {@code corner}. */
  public Table table(String title, String corner) {
    var table = new Table(title, corner);
    tables.add(table);
    return table;
  }

  public void plot(String name, Table table, Shape shape, List<String> columns) {
    plots.add(new Plot(suite + "-" + name + ".png", table, shape, columns));
  }

  /** Holds a ratio against its least value, if both figures were measured. */
  public void atLeast(String name, @Nullable Figure above, @Nullable Figure below, double bound) {
    if (above != null && below != null) {
      atLeast(name, above.over(below), bound);
    }
  }

  public void atLeast(String name, double measured, double bound) {
    targets.add(Target.of(name, measured, true, bound));
  }

  public void atMost(String name, double measured, double bound) {
    targets.add(Target.of(name, measured, false, bound));
  }

  /** Writes the Markdown, the JSON and the plots, in files that start with the suite's name. */
  public void write(Path folder) throws IOException {
    Files.writeString(folder.resolve(suite + ".md"), markdown(true));
    Map<String, Object> all = new LinkedHashMap<>();
    all.put("setup", setup);
    all.put("targets", targets);
    all.put("tables", tables);
    Files.writeString(
        folder.resolve(suite + ".json"),
        new GsonBuilder().setPrettyPrinting().disableHtmlEscaping().create().toJson(all) + "\n");
    for (Plot plot : plots) {
      plot.draw(folder);
    }
  }

  public String markdown(boolean withPlots) {
    var text = new StringBuilder("# Benchmark: " + suite + "\n\n");
    setup.forEach((name, fact) -> text.append("- " + name + ": " + fact + "\n"));
    text.append("\nA figure is a median, with its quartiles in brackets if it was repeated.\n");
    if (!targets.isEmpty()) {
      heading(text, "Targets", List.of("Target", "Measured", "Bound", "Result"));
      for (Target target : targets) {
        String bound = (target.atLeast() ? "at least " : "at most ") + Figure.round(target.bound());
        String result = target.met() ? "met" : "**missed**";
        line(text, List.of(target.name(), Figure.round(target.measured()), bound, result));
      }
    }
    for (Table table : tables) {
      if (!table.rows().isEmpty()) {
        append(text, table);
      }
      for (Plot plot : plots) {
        if (withPlots && plot.table().equals(table)) {
          text.append("\n![" + table.title() + "](" + plot.file() + ")\n");
        }
      }
    }
    return text.toString();
  }

  private static void append(StringBuilder text, Table table) {
    List<String> headings = new ArrayList<>(List.of(table.corner()));
    headings.addAll(table.columns());
    heading(text, table.title(), headings);
    for (String row : table.rows()) {
      List<String> cells = new ArrayList<>(List.of(row));
      table.columns().forEach(column -> cells.add(Objects.toString(table.get(row, column), "")));
      line(text, cells);
    }
    table.notes().forEach(note -> text.append("\n" + note + "\n"));
  }

  private static void heading(StringBuilder text, String title, List<String> columns) {
    text.append("\n## " + title + "\n\n");
    line(text, columns);
    line(text, Collections.nCopies(columns.size(), "---"));
  }

  private static void line(StringBuilder text, List<String> cells) {
    text.append("| " + String.join(" | ", cells) + " |\n");
  }
}
