package io.cairn.bench.internal.oracle;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.Map;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.vocabulary.XSD;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.BytesRefHash;

/** Numbers terms from zero. IRIs and strings, which is all that LUBM has, take no object each. */
final class TermNumbers {
  private static final int MAX_PACKED_CHARS = 8000;

  private final BytesRefHash keys = new BytesRefHash();
  private final Map<Node, Integer> otherNumbers = new HashMap<>();
  private final Map<Integer, Node> others = new HashMap<>();

  int number(Node term) {
    if (term.isURI() && term.getURI().length() <= MAX_PACKED_CHARS) {
      return add("<" + term.getURI());
    }
    if (term.isLiteral()
        && term.getLiteralDatatypeURI().equals(XSD.xstring.getURI())
        && term.getLiteralLexicalForm().length() <= MAX_PACKED_CHARS) {
      return add("\"" + term.getLiteralLexicalForm());
    }
    int number = otherNumbers.computeIfAbsent(term, unseen -> add("#" + others.size()));
    others.put(number, term);
    return number;
  }

  Node term(int number) {
    String key = keys.get(number, new BytesRef()).utf8ToString();
    return switch (key.charAt(0)) {
      case '<' -> NodeFactory.createURI(key.substring(1));
      case '"' -> NodeFactory.createLiteralString(key.substring(1));
      default -> requireNonNull(others.get(number));
    };
  }

  int size() {
    return keys.size();
  }

  private int add(String key) {
    int number = keys.add(new BytesRef(key));
    return number < 0 ? -number - 1 : number;
  }
}
