package io.cairn.internal.facts.text;

import io.cairn.internal.facts.ReadContext;
import io.cairn.internal.facts.text.TextQuery.Leaf;
import io.cairn.internal.facts.text.TextQuery.Phrase;
import io.cairn.internal.index.store.Segment;
import io.cairn.internal.rdf.text.LocalNames;
import io.cairn.internal.rdf.text.TextAnalyzer;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.jena.graph.Node;
import org.apache.lucene.index.Terms;
import org.apache.lucene.index.TermsEnum;
import org.apache.lucene.util.BytesRef;

/** Turns the words of a query into the terms of the index. For one thread at a time. */
public final class TermExpander {
  /** Takes a term that a segment has. The enumeration stands on it. */
  public interface TermVisitor {
    void visit(TermsEnum term) throws IOException;
  }

  private record Word(String text) {}

  private record Forms(List<BytesRef> terms) {}

  private final ReadContext reading;
  private final TermSeeker seeker;
  private final TextAnalyzer analyzer = new TextAnalyzer();
  private final Map<String, List<BytesRef>> forms = new HashMap<>();

  public TermExpander(ReadContext reading) {
    this.reading = reading;
    this.seeker = new TermSeeker(reading);
  }

  public TermSeeker seeker() {
    return seeker;
  }

  /** Returns the terms that a normalized word matches, in the languages of the index. */
  public List<BytesRef> forms(String word) {
    return forms.computeIfAbsent(
        word,
        unused -> {
          Set<String> languages = reading.view().manifest().stemmed();
          // Making a stemmer takes longer than a selective query.
          return reading
              .view()
              .memo()
              .get(
                  new Word(word),
                  languages,
                  Forms.class,
                  () -> new Forms(analyzer.forms(word, languages)),
                  found -> 4L * word.length() * found.terms.size())
              .terms;
        });
  }

  /** Splits a literal as the index does. */
  public TokenizedValue passage(Node literal) {
    return TokenizedValue.of(literal, analyzer);
  }

  /** Splits the readings of a term's local name. */
  public List<TokenizedValue> localName(byte[] term) {
    return LocalNames.readings(term).stream()
        .map(name -> TokenizedValue.of(name, 0, "", analyzer))
        .toList();
  }

  /** Visits the terms of a pattern, or the forms of the first word of a phrase. */
  public void visit(Segment segment, String field, Leaf leaf, TermVisitor visitor)
      throws IOException {
    if (leaf instanceof Phrase phrase) {
      for (BytesRef form : forms(phrase.words().get(0))) {
        TermsEnum found = seeker.seek(segment, field, form);
        if (found != null) {
          visitor.visit(found);
        }
      }
      return;
    }
    Terms terms = segment.reader().terms(field);
    if (terms == null) {
      return;
    }
    TermsEnum accepted = ((TextQuery.Pattern) leaf).automaton().getTermsEnum(terms);
    for (BytesRef term = accepted.next(); term != null; term = accepted.next()) {
      reading.tick();
      if (TextAnalyzer.isSpelling(term)) {
        visitor.visit(accepted);
      }
    }
  }
}
