package io.cairn.internal.query.watch;

import static com.google.common.collect.ImmutableSet.toImmutableSet;
import static io.cairn.internal.reason.Dependencies.any;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.google.common.collect.HashMultimap;
import com.google.common.collect.ImmutableSetMultimap;
import com.google.common.collect.Iterables;
import com.google.common.collect.Maps;
import com.google.common.collect.Multimaps;
import com.google.common.collect.SetMultimap;
import com.google.common.collect.Sets;
import com.google.common.primitives.Ints;
import io.cairn.AnswerChange;
import io.cairn.CairnException;
import io.cairn.Inference;
import io.cairn.internal.facts.Facts;
import io.cairn.internal.facts.text.LabelNodes;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.format.Manifest;
import io.cairn.internal.index.log.CommitDelta;
import io.cairn.internal.index.log.LogRecord;
import io.cairn.internal.index.store.Dictionary;
import io.cairn.internal.index.store.IndexView;
import io.cairn.internal.index.store.StorageErrors;
import io.cairn.internal.query.eval.Plan;
import io.cairn.internal.query.sparql.QuerySettings;
import io.cairn.internal.rdf.term.TermCodec;
import io.cairn.internal.rdf.text.LocalNames;
import io.cairn.internal.rdf.text.TextAnalyzer;
import io.cairn.internal.reason.Dependencies;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.vocabulary.RDF;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/**
 * Finds the reads of standing queries that a commit can touch, at a cost that follows the commit
 * and not the number of queries. For one thread at a time.
 *
 * <p>Each read is filed under some keys. A key is a pattern with at most one end, a term of the
 * text index, or a {@link Membership}.
 */
final class Triggers {
  private static final int MOST_SUSPECTS = 10_000;

  /** All queries wait while one {@link Membership} is looked into. */
  private static final Duration PATIENCE = Duration.ofMillis(200);

  private record Subscription(LiveAnswer query, Read read) {}

  /**
   * That the members of a derived concept change. Many statements could do that and few do, so it
   * is found out once for all queries that name the concept.
   */
  private record Membership(Node concept, QuerySettings settings) {}

  private final SetMultimap<Object, Subscription> filed = HashMultimap.create();
  private final SetMultimap<Triple, Membership> doubts = HashMultimap.create();
  private final Map<LiveAnswer, SetMultimap<Object, Subscription>> keysOf = new LinkedHashMap<>();
  private final TextAnalyzer analyzer = new TextAnalyzer();
  private int wordKeys;

  /** The languages of the index when the words were filed, and that of local names. */
  private Set<String> languages = Set.of();

  Set<LiveAnswer> queries() {
    return keysOf.keySet();
  }

  /** Files a query, by the ontology and the languages of the current commit. */
  void add(LiveAnswer query, IndexView view) {
    if (wordKeys == 0) {
      languages =
          Sets.union(view.manifest().stemmed(), Set.of(TextAnalyzer.ENGLISH)).immutableCopy();
    }
    Dependencies rules =
        query.settings.infers(view)
            ? new Dependencies(view, query.settings.inference() == Inference.FULL)
            : null;
    SetMultimap<Object, Subscription> own = HashMultimap.create();
    for (Read read : query.shape.reads) {
      Set<?> keys = keys(read, query.settings, rules);
      // What the ontology says of individuals holds in a named graph from its first statement on.
      boolean isOpaque =
          rules != null && keys.contains(Triple.ANY) && !(read instanceof Read.Words);
      keys.forEach(
          key -> own.put(key, new Subscription(query, isOpaque ? new Read.Unknown() : read)));
    }
    filed.putAll(own);
    wordKeys += Iterables.size(Iterables.filter(own.keySet(), BytesRef.class));
    keysOf.put(query, own);
  }

  void remove(LiveAnswer query) {
    SetMultimap<Object, Subscription> own =
        requireNonNullElse(keysOf.remove(query), ImmutableSetMultimap.of());
    for (Object key : own.keySet()) {
      filed.get(key).removeAll(own.get(key));
      wordKeys -= key instanceof BytesRef ? 1 : 0;
      if (key instanceof Membership && !filed.containsKey(key)) {
        doubts.values().removeIf(key::equals);
      }
    }
  }

  /** Files all queries again, for the rules of another commit, and returns them. */
  Set<LiveAnswer> refile(IndexView view) {
    Set<LiveAnswer> all = new LinkedHashSet<>(queries());
    all.forEach(this::remove);
    all.forEach(query -> add(query, view));
    return all;
  }

  private Set<?> keys(Read read, QuerySettings settings, @Nullable Dependencies rules) {
    if (read instanceof Read.Pattern pattern) {
      Triple triple = pattern.triple();
      Set<Triple> inputs = inputs(triple, pattern.inNamedGraphs(), rules);
      if (rules == null
          || pattern.inNamedGraphs()
          || !triple.getPredicate().equals(RDF.Nodes.type)
          || !rules.isDerived(triple.getObject())) {
        return inputs;
      }
      Membership membership = new Membership(triple.getObject(), settings);
      inputs.forEach(input -> doubts.put(input, membership));
      return Set.of(membership);
    }
    Set<Object> keys = new HashSet<>();
    if (read instanceof Read.Walk walk && !walk.matchesAnyNode()) {
      walk.steps()
          .forEach(step -> keys.addAll(inputs(any(step.relation()), walk.inNamedGraphs(), rules)));

    } else if (read instanceof Read.Words search && search.words() != null) {
      search.words().forEach(word -> keys.addAll(analyzer.forms(word, languages)));
      LabelNodes.PROPERTIES.forEach(property -> keys.add(any(property)));
      keys.addAll(rules == null ? Set.of() : rules.ofAliases());
    } else if (read instanceof Read.Words search && !search.properties().isEmpty()) {
      search.properties().forEach(property -> keys.add(any(property)));
    } else {
      keys.add(Triple.ANY);
    }
    return keys;
  }

  private static Set<Triple> inputs(
      Triple pattern, boolean inNamedGraphs, @Nullable Dependencies rules) {
    return (rules == null ? Set.of(pattern) : rules.of(pattern, inNamedGraphs))
        .stream()
            .map(
                input ->
                    input.getSubject().isConcrete()
                        ? Triple.create(input.getSubject(), input.getPredicate(), Node.ANY)
                        : input)
            .collect(toImmutableSet());
  }

  /**
   * Takes a timeline over one commit, and hands that to the queries that it touches.
   *
   * @param view the view of the commit if it is at hand
   */
  void pass(
      LogRecord record,
      @Nullable IndexView view,
      Timeline timeline,
      BiConsumer<LiveAnswer, Step> steps) {
    CommitDelta delta = CommitDelta.decode(record.delta());
    CommitChanges changes = new CommitChanges(delta);
    Set<Object> keys = new HashSet<>();
    Set<Membership> doubtful = new HashSet<>();
    changes.statements.forEach(statement -> match(statement, keys, doubtful));
    if (!Manifest.section(delta.edits(), Manifest.PREFIX).isEmpty()) {
      keys.add(Triple.ANY); // a search may be for a prefixed name
    }
    boolean hasNewLanguage = wordKeys > 0 && addWords(changes, keys);
    try (IndexView before = doubtful.isEmpty() ? null : timeline.view().retain()) {
      if (view == null) {
        timeline.advance(record);
      } else {
        timeline.moveTo(view.retain());
      }
      if (delta.changesRules() || hasNewLanguage) {
        IndexView after = timeline.view();
        refile(after)
            .forEach(query -> steps.accept(query, Step.whole(after, AnswerChange.Kind.SINGLE)));
        return;
      }
      for (Membership membership : doubtful) {
        if (hasChanged(membership, changes, requireNonNull(before), timeline.view())) {
          keys.add(membership);
        }
      }
    }
    SetMultimap<LiveAnswer, Read> touched = HashMultimap.create();
    keys.forEach(key -> filed.get(key).forEach(reader -> touched.put(reader.query, reader.read)));
    Multimaps.asMap(touched)
        .forEach((query, reads) -> steps.accept(query, Step.of(timeline.view(), changes, reads)));
  }

  private void match(Triple statement, Set<Object> keys, Set<Membership> doubtful) {
    for (Node predicate : List.of(statement.getPredicate(), Node.ANY)) {
      for (Triple key :
          List.of(
              any(predicate),
              Triple.create(statement.getSubject(), predicate, Node.ANY),
              Triple.create(Node.ANY, predicate, statement.getObject()))) {
        if (filed.containsKey(key)) {
          keys.add(key);
        }
        if (doubts.containsKey(key)) {
          doubtful.addAll(doubts.get(key));
        }
      }
    }
  }

  /** Adds the filed words that the commit has, and tells whether it has a language that is new. */
  private boolean addWords(CommitChanges changes, Set<Object> keys) {
    TextAnalyzer.Sink sink =
        new TextAnalyzer.Sink() {
          @Override
          public void nextPosition(boolean isStopWord) {}

          @Override
          public void term(BytesRef term, int start, int end) {
            if (filed.containsKey(term)) {
              keys.add(BytesRef.deepCopyOf(term));
            }
          }
        };
    Set<Node> terms = new HashSet<>();
    changes.statements.forEach(
        statement -> terms.addAll(List.of(statement.getSubject(), statement.getObject())));
    boolean hasNewLanguage = false;
    for (Node term : terms) {
      byte[] encoded = TermCodec.encode(term);
      if (term.isLiteral()) {
        analyzer.literal(encoded, sink);
        hasNewLanguage |= !languages.contains(TextAnalyzer.languageOf(term.getLiteralLanguage()));
      } else {
        // An individual has the words of its local name for as long as it is described.
        for (byte[] reading : LocalNames.readings(encoded)) {
          analyzer.analyze(reading, 0, "", sink);
        }
      }
    }
    return hasNewLanguage;
  }

  private static boolean hasChanged(
      Membership membership, CommitChanges changes, IndexView before, IndexView after) {
    Triple pattern = Triple.create(Node.ANY, RDF.Nodes.type, membership.concept);
    long start = System.nanoTime();
    Runnable checkpoint =
        () -> {
          if (System.nanoTime() - start > PATIENCE.toNanos()) {
            throw StorageErrors.interrupted();
          }
        };
    try {
      Set<Node> suspects =
          new Affected(changes, after, membership.settings, checkpoint, MOST_SUSPECTS)
              .of(new Read.Pattern(null, pattern, false, false));
      return suspects == null
          || !members(membership, suspects, before, checkpoint)
              .equals(members(membership, suspects, after, checkpoint));
    } catch (CairnException e) {
      return true; // the queries find out for themselves, on their own time
    }
  }

  private static Set<Node> members(
      Membership membership, Set<Node> candidates, IndexView view, Runnable checkpoint) {
    QuerySettings settings = membership.settings;
    Facts facts =
        settings.evaluate(view, checkpoint, Plan.OFF, Map.of()).facts(settings.defaultScope());
    Dictionary dictionary = facts.reading().dictionary();
    Map<Integer, Node> numbered = new HashMap<>();
    candidates.forEach(candidate -> numbered.put(dictionary.number(candidate), candidate));
    numbered.remove(Keys.ABSENT);
    RoaringBitmap members =
        facts
            .concept(dictionary.number(membership.concept))
            .among(RoaringBitmap.bitmapOfUnordered(Ints.toArray(numbered.keySet())));
    return Set.copyOf(Maps.filterKeys(numbered, members::contains).values());
  }
}
