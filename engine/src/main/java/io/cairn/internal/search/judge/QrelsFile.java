package io.cairn.internal.search.judge;

import io.cairn.CairnException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;

/**
 * Reads TREC's judgements, one a line, as {@code query iteration document grade}.
 *
 * <p>The iteration means nothing, and a file may leave it out of all lines, as those of BEIR do. A
 * document is an IRI or a prefixed name, with or without angle brackets. A grade is a whole number.
 * The first line may name the columns.
 */
public final class QrelsFile {
  /**
   * The grade of a document for one query.
   *
   * @param spelling the document as the file has it, which a run must repeat for trec_eval
   */
  public record Judgement(int grade, String spelling) {}

  private static final Pattern GRADE = Pattern.compile("[-+]?\\d{1,9}([.,]0*)?");
  private static final Pattern HEADER = Pattern.compile("[^\\d:]+");

  /** DBpedia-Entity's judgements use this prefix, which DBpedia's own files do not declare. */
  private static final Map<String, String> CUSTOMARY =
      Map.of("dbpedia", "http://dbpedia.org/resource/");

  private QrelsFile() {}

  /** Returns the judgements by query and document, in the order of the file. */
  public static Map<String, Map<Node, Judgement>> read(Path file, Map<String, String> prefixes) {
    List<NumberedLine> lines = NumberedLine.read(file);
    if (!lines.isEmpty() && HEADER.matcher(lines.get(0).text().replace("Q0", "")).matches()) {
      lines = lines.subList(1, lines.size());
    }
    if (lines.isEmpty()) {
      throw new CairnException(CairnException.Kind.INPUT, file + ": the file has no judgements");
    }
    int width = fields(lines.get(0)).size() == 3 ? 3 : 4;
    Map<String, Map<Node, Judgement>> queries = new LinkedHashMap<>();
    for (NumberedLine line : lines) {
      List<String> fields = fields(line);
      if (fields.size() != width) {
        throw line.error(
            "expected %d fields between tabs or spaces (query, %sdocument, grade), but found %d"
                .formatted(width, width == 4 ? "0, " : "", fields.size()));
      }
      String document = fields.get(width - 2);
      int grade = grade(fields.get(width - 1), line);
      Judgement earlier =
          queries
              .computeIfAbsent(fields.get(0), unseen -> new LinkedHashMap<>())
              .putIfAbsent(iri(document, prefixes), new Judgement(grade, document));
      if (earlier != null && earlier.grade != grade) {
        throw line.error(
            "%s already has the grade %d for this query".formatted(document, earlier.grade));
      }
    }
    return queries;
  }

  private static List<String> fields(NumberedLine line) {
    return line.fields(Integer.MAX_VALUE).stream().map(NumberedLine::unquoted).toList();
  }

  private static int grade(String field, NumberedLine line) {
    if (!GRADE.matcher(field).matches()) {
      throw line.error("the grade '" + field + "' is not a whole number");
    }
    return Integer.parseInt(field.replaceFirst("[.,]0*", ""));
  }

  private static Node iri(String document, Map<String, String> prefixes) {
    boolean bracketed = document.startsWith("<") && document.endsWith(">");
    String name = bracketed ? document.substring(1, document.length() - 1) : document;
    int colon = name.indexOf(':');
    String namespace =
        colon < 0 || name.startsWith("//", colon + 1)
            ? null
            : prefixes.getOrDefault(
                name.substring(0, colon), CUSTOMARY.get(name.substring(0, colon)));
    return NodeFactory.createURI(namespace == null ? name : namespace + name.substring(colon + 1));
  }
}
