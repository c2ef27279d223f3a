package io.cairn.bench.internal.workload;

import com.google.common.base.Splitter;
import com.google.common.collect.Iterables;
import com.google.common.collect.Maps;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * A resource with several queries: their common prefixes, and then each after a line {@code ##
 * name}. Where a name comes again, the query is another way to write the same.
 */
public final class QueryFile {
  private QueryFile() {}

  /** Returns the forms of each query, by name. */
  public static Map<String, List<String>> forms(String resource) {
    List<String> sections = Splitter.on("\n## ").splitToList(Lubm.resource(resource));
    String prefixes =
        sections
            .get(0)
            .lines()
            .filter(line -> line.startsWith("PREFIX"))
            .collect(Collectors.joining("\n"));
    Map<String, List<String>> queries = new LinkedHashMap<>();
    for (String section : Iterables.skip(sections, 1)) {
      int end = section.indexOf('\n');
      queries
          .computeIfAbsent(section.substring(0, end).strip(), name -> new ArrayList<>())
          .add(prefixes + section.substring(end));
    }
    return queries;
  }

  /** Returns the first form of each query, by name. */
  public static Map<String, String> first(String resource) {
    return new LinkedHashMap<>(Maps.transformValues(forms(resource), forms -> forms.get(0)));
  }
}
