package io.cairn.bench.internal.workload;

import com.google.common.base.Splitter;
import io.cairn.CairnException;
import io.cairn.internal.rdf.input.TextFiles;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A file of queries, each on a line as {@code name TAB query}, below their common prefixes. */
public final class OperatorFile {
  private OperatorFile() {}

  /** Returns the queries by name. */
  public static Map<String, String> read(Path file) {
    var prefixes = new StringBuilder();
    Map<String, String> queries = new LinkedHashMap<>();
    int number = 0;
    for (String line : TextFiles.read(file, null).lines().toList()) {
      number++;
      List<String> parts = Splitter.on('\t').limit(2).trimResults().splitToList(line.strip());
      if (line.isBlank() || line.strip().startsWith("#")) {
        continue;
      }
      if (line.matches("(?i)\\s*(PREFIX\\s+\\S*:|BASE)\\s*<[^>]*>\\s*(#.*)?")) {
        prefixes.append(line).append('\n');
      } else if (parts.size() < 2) {
        throw new CairnException(
            CairnException.Kind.INPUT,
            file + ":" + number + ": expected a name, a tab and a query");
      } else if (queries.put(parts.get(0), prefixes + parts.get(1)) != null) {
        throw new CairnException(
            CairnException.Kind.INPUT,
            file + ":" + number + ": a second query is named " + parts.get(0));
      }
    }
    if (queries.isEmpty()) {
      throw new CairnException(CairnException.Kind.INPUT, file + " has no queries");
    }
    return queries;
  }
}
