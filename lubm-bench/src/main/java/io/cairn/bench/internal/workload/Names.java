package io.cairn.bench.internal.workload;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.apache.jena.graph.Node;

/** Names as people type them, worked out with no code of the engine. */
public final class Names {
  /** A DBpedia title may have slashes of its own, as "Face/Off" does. */
  public static final String DBPEDIA = "http://dbpedia.org/resource/";

  private Names() {}

  /** Returns the end of an IRI, decoded and with spaces for underscores. */
  public static String inIri(Node individual) {
    String iri = individual.getURI();
    String name =
        iri.startsWith(DBPEDIA) ? iri.substring(DBPEDIA.length()) : iri.replaceFirst(".*[/#:]", "");
    // The decoder is meant for forms: it takes a plus for a space, and refuses a stray percent.
    String escaped = name.replaceAll("%(?!\\p{XDigit}{2})", "%25").replace("+", "%2B");
    return URLDecoder.decode(escaped, UTF_8).replace('_', ' ');
  }

  /** Returns that name without a qualifier such as "(1995 film)". */
  public static String typed(Node individual) {
    return inIri(individual).replaceFirst(" \\([^(]*\\)$", "");
  }

  /** Replaces, drops, adds or swaps a character anywhere, so that more than the case changes. */
  public static String withTypo(String name, Random random) {
    while (true) {
      List<Integer> typed = new ArrayList<>(name.codePoints().boxed().toList());
      int at = random.nextInt(typed.size() + 1);
      int letter = 'a' + random.nextInt(26);
      int kind = random.nextInt(4);
      if (kind == 0) {
        typed.add(at, letter);
      } else if (kind == 1 && at < typed.size()) {
        typed.set(at, letter);
      } else if (kind == 2 && at < typed.size()) {
        typed.remove(at);
      } else if (kind == 3 && at + 1 < typed.size()) {
        Collections.swap(typed, at, at + 1);
      }
      var result = new StringBuilder();
      typed.forEach(result::appendCodePoint);
      if (!result.toString().equalsIgnoreCase(name)) {
        return result.toString();
      }
    }
  }
}
