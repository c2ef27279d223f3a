package io.cairn.internal.facts.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.primitives.Bytes;
import io.cairn.internal.facts.ReadContext;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.rdf.term.Prefixes;
import io.cairn.internal.rdf.term.TermCodec;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds the individual whose IRI, or prefixed name, someone has pasted in place of words. */
final class PastedIri {
  private static final Pattern NOT_ASCII = Pattern.compile("\\P{ASCII}+");

  private PastedIri() {}

  /**
   * Returns its number, or {@link Keys#ABSENT}. A browser may have changed the scheme and the
   * escapes.
   */
  static int find(ReadContext reading, String text) {
    int colon = text.indexOf(':');
    String namespace =
        Prefixes.with(reading.view().manifest().prefixes()).get(text.substring(0, colon));
    String otherScheme =
        text.startsWith("https:")
            ? "http" + text.substring(colon)
            : text.replaceFirst("^http:", "https:");
    return Stream.of(
            text, namespace == null ? text : namespace + text.substring(colon + 1), otherScheme)
        .flatMap(iri -> Stream.of(iri, unescaped(iri), escaped(iri)))
        .distinct()
        .map(iri -> Bytes.concat(new byte[] {TermCodec.IRI}, iri.getBytes(UTF_8)))
        .mapToInt(reading.dictionary()::number)
        .filter(number -> number != Keys.ABSENT)
        .findFirst()
        .orElse(Keys.ABSENT);
  }

  private static String escaped(String iri) {
    return NOT_ASCII.matcher(iri).replaceAll(run -> URLEncoder.encode(run.group(), UTF_8));
  }

  private static String unescaped(String iri) {
    try {
      return URLDecoder.decode(iri.replace("+", "%2B"), UTF_8);
    } catch (IllegalArgumentException notAnEscape) {
      return iri;
    }
  }
}
