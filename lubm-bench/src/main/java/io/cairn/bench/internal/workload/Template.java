package io.cairn.bench.internal.workload;

import com.google.common.base.Splitter;
import io.cairn.CairnException;
import io.cairn.internal.rdf.input.TextFiles;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A query of BSBM with holes, each written {@code %name%}.
 *
 * @param kinds the kind of each parameter, by name, in the order in which they are drawn
 */
public record Template(String name, String text, Map<String, String> kinds) {
  private static final Splitter WORDS = Splitter.onPattern("\\s+").omitEmptyStrings();

  /** A subquery with one plain pattern and several group keys. */
  private static final Pattern GROUPED =
      Pattern.compile("(?i)select[^{}]*\\{([^{}]*)}\\s*group\\s+by((?:\\s+\\?\\w+){2,})(?=\\s*})");

  /**
   * Reads a mix: the numbers in {@code querymix.txt}, and for each {@code queryN.txt} and {@code
   * queryNdesc.txt}, which has a line {@code name=kind} for each parameter.
   */
  public static List<Template> mix(Path folder) {
    Path order = folder.resolve("querymix.txt");
    List<Template> mix = new ArrayList<>();
    for (String number : WORDS.split(TextFiles.read(order, null))) {
      if (!number.matches("\\d{1,6}")) {
        throw new CairnException(
            CairnException.Kind.INPUT, order + ": " + number + " is not the number of a query");
      }
      Map<String, String> kinds = new LinkedHashMap<>();
      for (String line :
          TextFiles.read(folder.resolve("query" + number + "desc.txt"), null).lines().toList()) {
        List<String> parts = Splitter.on('=').limit(2).trimResults().splitToList(line);
        if (parts.size() == 2 && !parts.get(0).equals("QueryType")) {
          kinds.put(parts.get(0), parts.get(1));
        }
      }
      String text = standard(TextFiles.read(folder.resolve("query" + number + ".txt"), null));
      mix.add(new Template("Q" + number, text, kinds));
    }
    if (mix.isEmpty()) {
      throw new CairnException(CairnException.Kind.INPUT, order + " names no queries");
    }
    return mix;
  }

  /**
   * Respells what the engines read differently. SPARQL 1.1 casts no literal of an unknown datatype,
   * such as a price. A group key that is never bound changes no answer, but makes Virtuoso drop all
   * rows of a join.
   */
  static String standard(String text) {
    return GROUPED
        .matcher(text.replace("xsd:string(", "STR("))
        .replaceAll(
            select -> {
              String spelled = select.group();
              for (String key : WORDS.split(select.group(2))) {
                Pattern variable = Pattern.compile(Pattern.quote(key) + "\\b");
                if (!variable.matcher(select.group(1)).find()) {
                  spelled = variable.matcher(spelled).replaceAll("");
                }
              }
              return Matcher.quoteReplacement(spelled);
            });
  }

  /** Returns a query, with a value that is drawn for each parameter by its kind. */
  public String fill(UnaryOperator<String> draw) {
    String query = text;
    for (Map.Entry<String, String> parameter : kinds.entrySet()) {
      query = query.replace("%" + parameter.getKey() + "%", draw.apply(parameter.getValue()));
    }
    return query;
  }
}
