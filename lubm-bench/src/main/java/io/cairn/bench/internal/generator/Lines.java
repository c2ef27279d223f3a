package io.cairn.bench.internal.generator;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.cairn.bench.internal.workload.Lubm;
import java.io.IOException;
import java.io.OutputStream;
import java.util.BitSet;
import java.util.Random;
import org.apache.jena.vocabulary.RDF;
import org.apache.jena.vocabulary.RDFS;
import org.jspecify.annotations.Nullable;

/** The N-Triples of one university that are not yet written. No term needs escaping. */
final class Lines {
  private static final String TYPE = RDF.uri + "type";
  private static final String COMMENT = RDFS.uri + "comment";

  private final StringBuilder pending = new StringBuilder();
  private final BitSet typedUniversities = new BitSet();
  private final @Nullable ZipfText text;
  private final Random textRandom;
  private int count;

  Lines(@Nullable ZipfText text, Random textRandom) {
    this.text = text;
    this.textRandom = textRandom;
  }

  /** Returns the IRI of a university, and gives its type the first time. */
  String university(int number) {
    String iri = "http://www.University" + number + ".edu";
    if (!typedUniversities.get(number)) {
      typedUniversities.set(number);
      type(iri, "University");
    }
    return iri;
  }

  void type(String subject, String concept) {
    start(subject, "", TYPE).append('<').append(Lubm.NS).append(concept).append("> .\n");
  }

  void link(String subject, String relation, String object) {
    start(subject, Lubm.NS, relation).append('<').append(object).append("> .\n");
  }

  void value(String subject, String relation, String value) {
    start(subject, Lubm.NS, relation).append('"').append(value).append("\" .\n");
  }

  void name(String subject, String name) {
    value(subject, "name", name);
    if (text != null) {
      start(subject, "", COMMENT).append('"').append(text.draw(textRandom)).append("\" .\n");
    }
  }

  /** Writes what has gathered, and returns how many statements that was. */
  int drainTo(OutputStream out) throws IOException {
    out.write(pending.toString().getBytes(US_ASCII));
    pending.setLength(0);
    int drained = count;
    count = 0;
    return drained;
  }

  private StringBuilder start(String subject, String namespace, String predicate) {
    count++;
    pending.append('<').append(subject).append("> <");
    return pending.append(namespace).append(predicate).append("> ");
  }
}
