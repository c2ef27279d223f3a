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
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.lucene.index.PostingsEnum;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/** Finds concepts and relations by their local names and labels. */
public final class VocabularyNames {
  private record OntologyLabels(ImmutableListMultimap<Node, Triple> byTerm) {}

  private final ReadContext reading;
  private final TermExpander lexicon;
  private final Map<Integer, Boolean> naming = new HashMap<>();
  private @Nullable LabelNodes labelNodes;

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
      return called(kind, called.words(), all(kind));
    }
    return all(kind).clone();
  }

  /** Returns those of some concepts, or of some relations, that have a name which matches. */
  public RoaringBitmap called(Keys.Kind kind, TextQuery words, RoaringBitmap among) {
    // A label that the data gives is not in the text of the concept or the relation.
    RoaringBitmap possible =
        among.isEmpty() || words.holds(leaf -> false) ? among : withAnyWord(kind, words, among);
    return reading.filter(possible, number -> isCalled(number, words));
  }

  private RoaringBitmap all(Keys.Kind kind) {
    IndexView view = reading.view();
    return view.memo()
        .get(
            kind,
            view.version(),
            RoaringBitmap.class,
            () -> view.ids(kind),
            RoaringBitmap::getLongSizeInBytes);
  }

  /** Tells whether a relation gives its subjects their names. */
  public boolean isName(int relation) {
    return naming.computeIfAbsent(
        relation,
        unused -> reading.view().manifest().ranking().isName(reading.dictionary().term(relation)));
  }

  /** Returns the names that the labels of SKOS-XL give an individual, other than hidden ones. */
  public List<Triple> namesOfLabels(int number) {
    if (labelNodes == null) {
      labelNodes = new LabelNodes(reading, Scope.ALL);
    }
    List<Triple> found = new ArrayList<>();
    labelNodes.forEachLabel(
        number,
        (property, label) -> {
          for (Triple name :
              property.getLocalName().equals("hiddenLabel")
                  ? List.<Triple>of()
                  : names(label, Scope.ALL)) {
            found.add(Triple.create(reading.dictionary().node(number), property, name.getObject()));
          }
        });
    return found;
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
      if (isName(relation)) {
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
                    .filter(
                        triple ->
                            view.manifest()
                                .ranking()
                                .isName(TermCodec.encode(triple.getPredicate())))
                    .collect(
                        ImmutableListMultimap.toImmutableListMultimap(
                            Triple::getSubject, triple -> triple)));
    return view.memo()
        .get(
            OntologyLabels.class,
            List.of(version, view.manifest().ranking().names()),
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
              term -> {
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
