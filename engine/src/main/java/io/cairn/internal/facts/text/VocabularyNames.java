package io.cairn.internal.facts.text;

import com.google.common.collect.ImmutableListMultimap;
import io.cairn.internal.facts.ReadContext;
import io.cairn.internal.facts.Scope;
import io.cairn.internal.index.format.Fields;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.format.Literal;
import io.cairn.internal.index.format.Manifest.Counter;
import io.cairn.internal.index.ontology.Role;
import io.cairn.internal.index.store.Dictionary;
import io.cairn.internal.index.store.IndexView;
import io.cairn.internal.index.store.Segment;
import io.cairn.internal.index.store.SetBuilder;
import io.cairn.internal.index.store.StorageErrors;
import io.cairn.internal.rdf.term.TermCodec;
import io.cairn.internal.rdf.text.LocalNames;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.lucene.index.PostingsEnum;
import org.roaringbitmap.RoaringBitmap;

/** Finds concepts and relations by their local names and labels. */
public final class VocabularyNames {
  private record OntologyLabels(ImmutableListMultimap<Node, Triple> byTerm) {}

  private final ReadContext reading;
  private final TermExpander lexicon;

  public VocabularyNames(ReadContext reading) {
    this.reading = reading;
    this.lexicon = new TermExpander(reading);
  }

  /** Returns the numbers of the concepts or the relations that a naming stands for. */
  public RoaringBitmap find(Keys.Kind kind, TermSelector naming) {
    if (naming instanceof TermSelector.Exactly exactly) {
      int number = reading.dictionary().number(exactly.term());
      return number == Keys.ABSENT ? new RoaringBitmap() : RoaringBitmap.bitmapOf(number);
    } else if (naming instanceof TermSelector.Called called) {
      // A label that the data gives is not in the text of the concept or the relation.
      RoaringBitmap all = reading.view().ids(kind);
      RoaringBitmap possible =
          called.words().holds(leaf -> false) ? all : withAnyWord(kind, called.words(), all);
      return reading.filter(possible, number -> isCalled(number, called.words()));
    }
    return reading.view().ids(kind);
  }

  /** Returns the relations of some namings and, with inference, their subproperties. */
  RoaringBitmap properties(List<TermSelector> namings, boolean infers) {
    RoaringBitmap found = new RoaringBitmap();
    namings.forEach(naming -> found.or(find(Keys.Kind.RELATION, naming)));
    for (int relation : infers ? found.toArray() : new int[0]) {
      Node property = reading.dictionary().node(relation);
      for (Role role : reading.view().vocabulary().subRelations(property)) {
        if (!role.inverted()) {
          found.add(reading.dictionary().number(role.relation()));
        }
      }
    }
    return found;
  }

  /** Returns the statements that give an individual a name, in the ontology or in a scope. */
  public List<Triple> names(int number, Scope scope) {
    Dictionary dictionary = reading.dictionary();
    Node term = dictionary.node(number);
    List<Triple> names = new ArrayList<>(ontologyLabels().get(term));
    RoaringBitmap relations = new RoaringBitmap();
    reading.records().forEachLiteralRelation(number, relations::add);
    for (int relation : relations) {
      if (LocalNames.isNaming(dictionary.term(relation))) {
        for (Literal name : reading.records().literals(number, relation)) {
          reading.tick();
          if (scope.includes(name.graph())) {
            names.add(Triple.create(term, dictionary.node(relation), name.node()));
          }
        }
      }
    }
    return names;
  }

  private ImmutableListMultimap<Node, Triple> ontologyLabels() {
    IndexView view = reading.view();
    long version = view.manifest().get(Counter.ONTOLOGY_VERSION);
    Supplier<OntologyLabels> gather =
        () ->
            new OntologyLabels(
                view.vocabulary().rules().assertions().stream()
                    .filter(triple -> triple.getObject().isLiteral())
                    .filter(triple -> LocalNames.isNaming(TermCodec.encode(triple.getPredicate())))
                    .collect(
                        ImmutableListMultimap.toImmutableListMultimap(
                            Triple::getSubject, triple -> triple)));
    return view.memo()
        .get(
            OntologyLabels.class,
            version,
            OntologyLabels.class,
            gather,
            labels -> 32L * labels.byTerm().size())
        .byTerm();
  }

  private RoaringBitmap withAnyWord(Keys.Kind kind, TextQuery query, RoaringBitmap all) {
    SetBuilder found = reading.newSet();
    int[] individuals = all.toArray();
    try {
      for (Segment segment : reading.view().segments()) {
        int from = segment.ceiling(kind.first());
        int to = segment.ceiling(kind.end());
        for (TextQuery.Leaf leaf : query.wanted().keySet()) {
          lexicon.visit(
              segment,
              Fields.TEXT,
              leaf,
              (term, isStem) -> {
                PostingsEnum docs = term.postings(null, PostingsEnum.NONE);
                for (int doc = docs.advance(from); doc < to; doc = docs.nextDoc()) {
                  found.add(Keys.number(segment.key(doc)));
                }
                docs = term.postings(docs, PostingsEnum.NONE);
                for (PostingsCursor walk = new PostingsCursor(reading, segment, docs, individuals);
                    walk.next(); ) {
                  found.add(walk.individual());
                }
              });
        }
      }
    } catch (IOException e) {
      throw StorageErrors.of(e);
    }
    return RoaringBitmap.and(all, found.build());
  }

  private boolean isCalled(int number, TextQuery query) {
    return lexicon.localName(reading.dictionary().term(number)).stream()
            .anyMatch(name -> name.matches(query))
        || names(number, Scope.ALL).stream()
            .map(Triple::getObject)
            .map(name -> lexicon.passage(name))
            .anyMatch(name -> name.matches(query));
  }
}
