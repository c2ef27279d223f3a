package io.cairn.app.output;

import java.lang.Character.UnicodeScript;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.jena.graph.Node;
import org.apache.jena.riot.out.NodeFmtLib;
import org.apache.jena.riot.system.PrefixMap;
import org.apache.jena.riot.system.PrefixMapFactory;

/**
 * Aligned columns for people to read. The first rows set the widths and the rest stream. No cell is
 * cut short, and none can drive the terminal.
 */
public final class TextTable {
  private static final int SAMPLE_ROWS = 200;
  private static final int SAMPLE_CHARS = 1 << 20;
  private static final int MAX_WIDTH = 80;

  private final Console console;
  private final int[] widths;
  private final List<List<String>> sample = new ArrayList<>();
  private long sampleChars;
  private boolean streaming;

  public TextTable(Console console, List<String> headings) {
    this.console = console;
    this.widths = new int[headings.size()];
    add(headings);
  }

  /** Returns what spells terms as a query would, with these prefixes. */
  public static Function<Node, String> spelling(Map<String, String> prefixes) {
    PrefixMap known = PrefixMapFactory.createForOutput(prefixes);
    return term -> NodeFmtLib.str(term, known);
  }

  public void add(List<String> row) {
    List<String> cells = row.stream().map(Console::printable).toList();
    if (streaming) {
      print(cells);
      return;
    }
    for (int i = 0; i < widths.length; i++) {
      widths[i] = Math.max(widths[i], Math.min(MAX_WIDTH, width(cells.get(i))));
      sampleChars += cells.get(i).length();
    }
    sample.add(cells);
    if (sample.size() > SAMPLE_ROWS || sampleChars > SAMPLE_CHARS) {
      finish();
    }
  }

  /** Writes the rows that were held back. */
  public void finish() {
    if (!streaming) {
      streaming = true;
      sample.add(1, Arrays.stream(widths).mapToObj("-"::repeat).toList());
      sample.forEach(this::print);
      sample.clear();
    }
  }

  private void print(List<String> cells) {
    var line = new StringBuilder();
    for (int i = 0; i < widths.length; i++) {
      line.append(cells.get(i));
      if (i + 1 < widths.length) {
        line.append(" ".repeat(Math.max(0, widths[i] - width(cells.get(i))) + 2));
      }
    }
    console.println(line.toString().stripTrailing());
  }

  private static int width(String text) {
    return text.codePoints().map(TextTable::columns).sum();
  }

  private static int columns(int c) {
    if (c < 0x300) {
      return 1;
    }
    int type = Character.getType(c);
    if (type == Character.NON_SPACING_MARK || type == Character.FORMAT) {
      return 0;
    }
    boolean wide =
        (c >= 0x3000 && c <= 0x30FF) // Punctuation and kana.
            || (c >= 0xFF01 && c <= 0xFF60) // Full-width forms.
            || (c >= 0x1F300 && c <= 0x1FAFF) // Emoji.
            || UnicodeScript.of(c) == UnicodeScript.HAN
            || UnicodeScript.of(c) == UnicodeScript.HANGUL;
    return wide ? 2 : 1;
  }
}
