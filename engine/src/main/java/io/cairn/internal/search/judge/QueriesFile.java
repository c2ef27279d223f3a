package io.cairn.internal.search.judge;

import io.cairn.CairnException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * Reads queries, one a line, as {@code id TAB text}. An id has no spaces, so spaces may stand for
 * the tab. The first line may name the columns.
 */
public final class QueriesFile {
  private static final Pattern HEADING = Pattern.compile("(?i)(q|query|topic)?[-_]?(id|no|num)?");

  private QueriesFile() {}

  /** Returns the texts by id, in the order of the file. */
  public static Map<String, String> read(Path file) {
    Map<String, String> queries = new LinkedHashMap<>();
    List<NumberedLine> lines = NumberedLine.read(file);
    for (NumberedLine line : lines) {
      List<String> fields = line.fields(2);
      if (fields.size() < 2) {
        throw line.error("expected an id, a tab and the text of a query");
      }
      String id = NumberedLine.unquoted(fields.get(0));
      if (line.equals(lines.get(0)) && id.length() > 1 && HEADING.matcher(id).matches()) {
        continue;
      }
      if (fields.get(1).contains("\t") && !NumberedLine.isQuoted(fields.get(1))) {
        throw line.error(
            "expected an id and the text of a query, but found a third column after another tab");
      }
      // Quotes make a phrase, unless the id has them too or those inside are doubled.
      String text = fields.get(1);
      boolean escaped = NumberedLine.isQuoted(fields.get(0)) || text.contains("\"\"");
      text = escaped ? NumberedLine.unquoted(text) : text;
      String earlier = queries.put(id, text);
      if (earlier != null && !earlier.equals(text)) {
        throw line.error("an earlier query also has the id '" + id + "'");
      }
    }
    if (queries.isEmpty()) {
      throw new CairnException(CairnException.Kind.INPUT, file + ": the file has no queries");
    }
    return queries;
  }
}
