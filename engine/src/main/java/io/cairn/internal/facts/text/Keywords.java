package io.cairn.internal.facts.text;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import io.cairn.internal.facts.AssertedFacts;
import io.cairn.internal.facts.Extent;
import io.cairn.internal.facts.Extents;
import io.cairn.internal.facts.Facts;
import io.cairn.internal.facts.ReadContext;
import io.cairn.internal.facts.Scope;
import io.cairn.internal.facts.text.TextQuery.Leaf;
import io.cairn.internal.index.format.Fields;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.format.Literal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.jena.graph.Node;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/** The paper's keyword concept: the individuals whose text matches a query. */
public final class Keywords {
  private final Facts facts;
  private final ReadContext reading;
  private final TextConcept text;
  private final ValueFilter filter;
  private final TermExpander lexicon;
  private final Occurrences occurrences;
  private final LabelNodes labelNodes;
  private final boolean hasAliases;
  private final Map<Leaf, Extent> leaves = new HashMap<>();
  private @Nullable RoaringBitmap members;

  /** Prepares a query. If the facts are inferred, a property includes its subproperties. */
  public Keywords(Facts facts, TextConcept text, boolean infers) {
    this.facts = facts;
    this.reading = facts.reading();
    this.text = text;
    this.lexicon = new TermExpander(reading);
    this.filter =
        new ValueFilter(
            facts.scope(),
            text.properties().isEmpty()
                ? null
                : new VocabularyNames(reading).properties(text.properties(), infers),
            text.language(),
            text.unit() != TextConcept.Unit.LOCAL_NAME);
    this.occurrences = new Occurrences(reading, lexicon, filter);
    this.labelNodes =
        new LabelNodes(
            reading, filter.literals() && filter.relations() == null ? facts.scope() : Scope.NONE);
    this.hasAliases = infers && reading.view().vocabulary().rules().mergesIndividuals();
  }

  /** Returns those who have every one of some words. With no word in the text, none match. */
  public static Extent matching(Facts facts, String words) {
    return new Keywords(facts, TextConcept.of(TextQuery.allOf(words)), false).extent();
  }

  public TextConcept text() {
    return text;
  }

  public TermExpander lexicon() {
    return lexicon;
  }

  public LabelNodes labelNodes() {
    return labelNodes;
  }

  public TextQuery query() {
    return text.query();
  }

  public ValueFilter filter() {
    return filter;
  }

  /**
   * Tells whether an individual may match by the text of another: its label, or one that is the
   * same.
   */
  public boolean isInherited() {
    return hasAliases || labelNodes.exist();
  }

  /** Adds to a set those who inherit the text of its members. */
  public Extent withHeirs(Extent found) {
    return facts.withAliases(labelNodes.withOwners(found));
  }

  /** Returns the individual that the text is the IRI of, or {@link Keys#ABSENT}. */
  public int pasted() {
    int number = text.iri() == null ? Keys.ABSENT : PastedIri.find(reading, text.iri());
    return number != Keys.ABSENT && new AssertedFacts(reading, facts.scope()).occurs(number)
        ? number
        : Keys.ABSENT;
  }

  /** Tells whether the query is one term, whose frequency in the index is the number of matches. */
  public boolean isCounted() {
    return onlyTerm() != null;
  }

  private @Nullable BytesRef onlyTerm() {
    if (text.query() instanceof TextQuery.Phrase phrase
        && phrase.words().size() == 1
        && text.iri() == null
        && filter.acceptsAll(reading.view())
        && !isInherited()) {
      List<BytesRef> forms = lexicon.forms(phrase.words().get(0));
      return forms.size() == 1 ? forms.get(0) : null;
    }
    return null;
  }

  /** Returns how many match. */
  public long total() {
    BytesRef term = onlyTerm();
    return term == null
        ? members().getLongCardinality()
        : new LiveFrequency(reading, Fields.TEXT).of(term);
  }

  /** Returns the whole {@link #extent}, which is built once. */
  public RoaringBitmap members() {
    if (members == null) {
      members = extent().all();
    }
    return members;
  }

  /** Returns the individuals that match. */
  public Extent extent() {
    int pasted = pasted();
    return pasted == Keys.ABSENT
        ? byWords()
        : Extents.or(
            List.of(facts.withAliases(Extent.of(RoaringBitmap.bitmapOf(pasted))), byWords()));
  }

  private Extent byWords() {
    TextQuery query = text.query();
    if (text.unit() == TextConcept.Unit.INDIVIDUAL) {
      return combine(query, leaf -> withHeirs(leaf(leaf)), true);
    }
    Extent possible = candidates();
    return withHeirs(
        isChoiceOfLeaves(query)
            ? possible
            : Extent.of(
                possible::estimate,
                () -> reading.filter(possible.all(), this::matchesInOneUnit),
                some -> reading.filter(possible.among(some), this::matchesInOneUnit)));
  }

  /** Returns at least those with one value of their own that matches. */
  public Extent candidates() {
    return combine(text.query(), this::leaf, false);
  }

  /** Returns those whose names have the words and patterns of the query, in any order. */
  public Extent named() {
    return combine(text.query(), leaf -> labelNodes.withOwners(inName(leaf)), true);
  }

  private Extent leaf(Leaf leaf) {
    return leaves.computeIfAbsent(leaf, unused -> occurrences.extent(Fields.TEXT, leaf));
  }

  private Extent inName(Leaf leaf) {
    return leaf instanceof TextQuery.Phrase phrase
        ? Extents.and(
            phrase.words().stream()
                .map(word -> occurrences.extent(Fields.NAME, TextQuery.Phrase.of(word)))
                .toList())
        : occurrences.extent(Fields.NAME, leaf);
  }

  private Extent combine(TextQuery query, Function<Leaf, Extent> leaves, boolean excludes) {
    if (query instanceof TextQuery.And and) {
      List<Extent> parts =
          and.parts().stream()
              .filter(part -> excludes || !(part instanceof TextQuery.Not))
              .distinct()
              .map(part -> combine(part, leaves, excludes))
              .toList();
      return parts.isEmpty() ? facts.individuals() : Extents.and(parts);
    } else if (query instanceof TextQuery.Or or) {
      return Extents.or(or.parts().stream().map(part -> combine(part, leaves, excludes)).toList());
    } else if (query instanceof TextQuery.Not not) {
      Extent everyone = facts.individuals();
      // An intersection may ask this first, about candidates that are not in scope.
      return excludes
          ? Extents.and(
              List.of(Extents.not(combine(not.excluded(), leaves, true), everyone), everyone))
          : everyone;
    } else if (query instanceof TextQuery.Weighted weighted) {
      return combine(weighted.query(), leaves, excludes);
    }
    return leaves.apply((Leaf) query);
  }

  private static boolean isChoiceOfLeaves(TextQuery query) {
    return query instanceof Leaf
        || (query instanceof TextQuery.Or or
            && or.parts().stream().allMatch(Keywords::isChoiceOfLeaves));
  }

  private boolean matchesInOneUnit(int individual) {
    ListMultimap<Integer, TokenizedValue> units = ArrayListMultimap.create();
    for (Literal value : reading.records().literals(individual, Keys.ABSENT)) {
      reading.tick();
      if (filter.accepts(value)) {
        Node literal = value.node();
        TokenizedValue passage = lexicon.passage(literal);
        if (text.unit() == TextConcept.Unit.PROPERTY) {
          units.put(value.relation(), passage);
        } else if (passage.matches(text.query())) {
          return true;
        }
      }
    }
    if (filter.acceptsLocalName()
        && reading.records().record(individual).isDescribed(reading.view().typeRelation())) {
      units.putAll(Keys.ABSENT, lexicon.localName(reading.dictionary().term(individual)));
    }
    return units.asMap().values().stream()
        .anyMatch(
            unit -> text.query().holds(leaf -> unit.stream().anyMatch(value -> value.has(leaf))));
  }
}
