package io.cairn.internal.facts.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cairn.internal.facts.ReadContext;
import io.cairn.internal.facts.text.TextQuery.Leaf;
import io.cairn.internal.facts.text.TextQuery.Phrase;
import io.cairn.internal.index.format.Fields;
import io.cairn.internal.index.store.Segment;
import io.cairn.internal.rdf.text.LocalNames;
import io.cairn.internal.rdf.text.Stems;
import io.cairn.internal.rdf.text.Words;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.jena.graph.Node;
import org.apache.lucene.index.Terms;
import org.apache.lucene.index.TermsEnum;
import org.apache.lucene.util.BytesRef;

/** Turns the words of a query into the terms of the index. For one thread at a time. */
public final class TermExpander {
  /** Takes a term that a segment has. The enumeration stands on it. */
  interface TermVisitor {
    void visit(TermsEnum term, boolean isStem) throws IOException;
  }

  private final ReadContext reading;
  private final Map<String, Optional<Stems>> stemsByTag = new HashMap<>();
  private final Map<String, List<BytesRef>> forms = new HashMap<>();

  public TermExpander(ReadContext reading) {
    this.reading = reading;
  }

  /** Returns the term of a word, and then those of its stems in the languages of the index. */
  List<BytesRef> forms(String word) {
    return forms.computeIfAbsent(
        word,
        unused -> {
          List<BytesRef> terms = new ArrayList<>(List.of(new BytesRef(Words.term(word))));
          for (String language : reading.view().manifest().stemmed()) {
            stems(language).ifPresent(stems -> terms.add(new BytesRef(stems.term(word))));
          }
          return terms;
        });
  }

  /** Splits a literal as the index does. */
  public TokenizedValue passage(Node literal) {
    return new TokenizedValue(
        Words.split(literal.getLiteralLexicalForm()),
        stems(literal.getLiteralLanguage()).orElse(null));
  }

  /** Splits the readings of a term's local name. */
  public List<TokenizedValue> localName(byte[] term) {
    return LocalNames.readings(term).stream()
        .map(name -> new TokenizedValue(Words.split(new String(name, UTF_8)), null))
        .toList();
  }

  private Optional<Stems> stems(String tag) {
    return stemsByTag.computeIfAbsent(tag, unused -> Optional.ofNullable(Stems.of(tag)));
  }

  /** Visits the terms of a pattern, or the forms of the first word of a phrase. */
  void visit(Segment segment, String field, Leaf leaf, TermVisitor visitor) throws IOException {
    Terms terms = segment.reader().terms(field);
    if (terms == null) {
      return;
    }
    if (leaf instanceof Phrase phrase) {
      List<BytesRef> all = forms(phrase.words().get(0));
      TermsEnum seeker = terms.iterator();
      for (int i = 0; i < (field.equals(Fields.TEXT) ? all.size() : 1); i++) {
        if (seeker.seekExact(all.get(i))) {
          visitor.visit(seeker, i > 0);
        }
      }
      return;
    }
    TermsEnum accepted = ((TextQuery.Pattern) leaf).automaton().getTermsEnum(terms);
    for (BytesRef term = accepted.next(); term != null; term = accepted.next()) {
      reading.tick();
      // Stems and whole names start with a control character.
      if ((term.bytes[term.offset] & 0xFF) > ' ') {
        visitor.visit(accepted, false);
      }
    }
  }
}
