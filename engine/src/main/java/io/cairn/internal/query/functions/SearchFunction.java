package io.cairn.internal.query.functions;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.AbstractIterator;
import com.google.common.collect.ImmutableListMultimap;
import com.google.common.collect.Iterators;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Multimaps;
import com.google.common.collect.PeekingIterator;
import io.cairn.CairnException;
import io.cairn.internal.facts.ReadContext;
import io.cairn.internal.facts.Scope;
import io.cairn.internal.facts.TopK;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.query.eval.ConceptTree;
import io.cairn.internal.query.eval.QueryContext;
import io.cairn.internal.query.functions.Lookup.Match;
import io.cairn.internal.query.functions.Lookup.Matches;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.algebra.op.OpPropFunc;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.ExecutionContext;
import org.apache.jena.sparql.engine.QueryIterator;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.binding.BindingBuilder;
import org.apache.jena.sparql.engine.iterator.QueryIter1;
import org.apache.jena.sparql.pfunction.PropFuncArg;
import org.apache.jena.sparql.pfunction.PropertyFunction;
import org.apache.jena.sparql.pfunction.PropertyFunctionRegistry;
import org.apache.jena.sparql.util.Context;
import org.apache.jena.sparql.util.Symbol;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/**
 * A property function that joins its input, in order, with the matches of a {@link Lookup}. The
 * subjects that a batch of rows binds are looked up as one set, and once that has cost as much as
 * finding all matches would, all are found.
 */
public final class SearchFunction implements PropertyFunction {
  public static final String TEXT_QUERY = "http://jena.apache.org/text#query";

  private static final Symbol CALLS = Symbol.create("urn:cairn:calls");
  private static final int FIRST_BATCH = 1 << 6;
  private static final int LAST_BATCH = 1 << 14;
  private static final int FIRST_RANKED = FIRST_BATCH;

  /**
   * For more of the best than one in so many matches, it is quicker to score them all than to skip
   * some.
   */
  private static final int SKIPPING_PAYS = 16;

  private static final int CALLS_KEPT = 16;

  /** What it costs to start a lookup, in matches that could be listed in that time. */
  private static final int START_COST = 64;

  private interface Maker {
    Lookup make(ActiveGraph graph, List<Node> arguments, int places);
  }

  private record Key(
      QueryContext evaluation, Scope scope, Node function, List<Node> arguments, int places) {}

  /** The lookups of a query, which may run a function anew for each row of an outer pattern. */
  private static final class Calls {
    final Map<Key, Call> recent = new HashMap<>();
  }

  private final String name;
  private final int mostPlaces;
  private final Maker maker;

  private SearchFunction(String name, int mostPlaces, Maker maker) {
    this.name = name;
    this.mostPlaces = mostPlaces;
    this.maker = maker;
  }

  /** Gives a query's context these functions, beside those that it has. */
  public static void register(Context context, Ranker ranker) {
    PropertyFunctionRegistry registry =
        PropertyFunctionRegistry.createFrom(PropertyFunctionRegistry.chooseRegistry(context));
    registry.put(
        ConceptQuery.SEARCH.getURI(),
        iri ->
            new SearchFunction(
                "cairn:search", 2, (graph, words, n) -> new RankedLookup(graph, words, n, ranker)));
    registry.put(
        ConceptQuery.CALLED.getURI(),
        iri ->
            new SearchFunction(
                "cairn:called", 1, (graph, words, n) -> new NameLookup(graph, words)));
    registry.put(
        TEXT_QUERY,
        iri ->
            new SearchFunction(
                "text:query", 5, (graph, words, n) -> new LiteralLookup(graph, words, ranker)));
    PropertyFunctionRegistry.set(context, registry);
  }

  /** Tells whether a predicate is one of these functions. */
  public static boolean isOne(Node predicate) {
    return predicate.equals(ConceptQuery.SEARCH)
        || predicate.equals(ConceptQuery.CALLED)
        || predicate.hasURI(TEXT_QUERY);
  }

  /** Tells whether a call that nothing feeds yields its solutions by a variable, highest first. */
  public static boolean ranksBy(OpPropFunc call, Var score) {
    List<Node> places = list(call.getSubjectArgs());
    return isOne(call.getProperty())
        && places.size() > 1
        && places.get(0).isVariable()
        && places.get(1).equals(score);
  }

  /** Tells whether a call is of {@code cairn:search}. */
  public static boolean isSearch(OpPropFunc call) {
    return call.getProperty().equals(ConceptQuery.SEARCH);
  }

  /** Returns what a call of {@code cairn:search} asks for. */
  public static ConceptTree searched(OpPropFunc call) {
    return RankedLookup.concept(list(call.getObjectArgs()));
  }

  static CairnException misuse(String message) {
    return new CairnException(CairnException.Kind.QUERY, message);
  }

  @Override
  public void build(
      PropFuncArg subject, Node predicate, PropFuncArg object, ExecutionContext context) {
    if (list(subject).isEmpty() || list(subject).size() > mostPlaces) {
      throw misuse("the subject list of %s takes 1 to %d terms".formatted(name, mostPlaces));
    }
  }

  public static List<Node> list(PropFuncArg argument) {
    return argument.isList() ? argument.getArgList() : List.of(argument.getArg());
  }

  @Override
  public QueryIterator exec(
      QueryIterator input,
      PropFuncArg subject,
      Node predicate,
      PropFuncArg object,
      ExecutionContext context) {
    if (!(context.getActiveGraph() instanceof ActiveGraph graph)) {
      throw misuse(name + " needs a graph of the index");
    }
    Iterator<Binding> rows =
        join(input, list(subject), predicate, list(object), graph, context.getContext());
    return new QueryIter1(input, context) {
      @Override
      protected boolean hasNextBinding() {
        return rows.hasNext();
      }

      @Override
      protected Binding moveToNextBinding() {
        return rows.next();
      }

      @Override
      protected void requestSubCancel() {}

      @Override
      protected void closeSubIterator() {}
    };
  }

  private Iterator<Binding> join(
      Iterator<Binding> input,
      List<Node> places,
      Node function,
      List<Node> arguments,
      ActiveGraph graph,
      Context context) {
    PeekingIterator<Binding> rows = Iterators.peekingIterator(input);
    return Iterators.concat(
        new AbstractIterator<Iterator<Binding>>() {
          private int size = FIRST_BATCH;

          @Override
          protected @Nullable Iterator<Binding> computeNext() {
            if (!rows.hasNext()) {
              return endOfData();
            }
            List<Node> given = substitute(arguments, requireNonNull(rows.peek()));
            List<Binding> batch = new ArrayList<>();
            while (batch.size() < size
                && rows.hasNext()
                && substitute(arguments, requireNonNull(rows.peek())).equals(given)) {
              batch.add(rows.next());
            }
            size = Math.min(LAST_BATCH, 16 * size);
            Key key = new Key(graph.evaluation(), graph.scope(), function, given, places.size());
            return call(key, graph, context).join(batch, places);
          }
        });
  }

  private static List<Node> substitute(List<Node> terms, Binding row) {
    return terms.stream().map(term -> Var.lookup(row::get, term)).toList();
  }

  private Call call(Key key, ActiveGraph graph, Context context) {
    Calls calls = context.get(CALLS);
    if (calls == null || calls.recent.size() > CALLS_KEPT) {
      calls = new Calls();
      context.set(CALLS, calls);
    }
    return calls.recent.computeIfAbsent(
        key,
        unused -> new Call(maker.make(graph, key.arguments, key.places), key.evaluation.reading()));
  }

  /** A lookup, with what it has found. */
  private static final class Call {
    private final Lookup lookup;
    private final ReadContext reading;
    private @Nullable Matches all;

    /** The best matches, and the indexes of as many of them in order as have been asked for. */
    private Matches top = Matches.of(List.of());

    private int[] best = {};

    /** Whether {@link #top} is known to have every match. */
    private boolean isWhole;

    private @Nullable ListMultimap<Integer, Match> allBySubject;
    private long spent;

    Call(Lookup lookup, ReadContext reading) {
      this.lookup = lookup;
      this.reading = reading;
    }

    Iterator<Binding> join(List<Binding> batch, List<Node> places) {
      Node[] subjects =
          batch.stream().map(row -> Var.lookup(row::get, places.get(0))).toArray(Node[]::new);
      int[] numbers =
          Arrays.stream(subjects)
              .mapToInt(term -> term.isConcrete() ? reading.dictionary().number(term) : Keys.ABSENT)
              .toArray();
      ListMultimap<Integer, Match> bound =
          bySubject(
              RoaringBitmap.bitmapOfUnordered(
                  Arrays.stream(numbers).filter(n -> n != Keys.ABSENT).toArray()));
      return Iterators.concat(
          IntStream.range(0, batch.size())
              .mapToObj(
                  i ->
                      (subjects[i].isVariable() ? best() : bound.get(numbers[i]).stream())
                          .limit(lookup.limit())
                          .map(match -> extend(batch.get(i), places, match))
                          .filter(Objects::nonNull)
                          .iterator())
              .iterator());
    }

    private Matches all() {
      if (all == null) {
        all = lookup.matches(null);
      }
      return all;
    }

    /** Ranks only as far as is read, since most queries want the first few of many. */
    private Stream<Match> best() {
      return IntStream.iterate(0, this::hasRank, rank -> rank + 1)
          .mapToObj(rank -> top.each().apply(best[rank]));
    }

    private boolean hasRank(int rank) {
      if (rank >= best.length
          && rank < lookup.limit()
          && !(isWhole && rank >= top.subjects().length)) {
        int wanted = (int) Math.min(lookup.limit(), Math.max(FIRST_RANKED, 4L * rank));
        if (!isWhole && rank >= top.subjects().length) {
          isWhole = all != null || wanted > lookup.estimate() / SKIPPING_PAYS;
          top = isWhole ? all() : lookup.best(wanted);
          isWhole |= top.subjects().length < wanted;
        }
        best = ranked(top, wanted);
      }
      return rank < best.length;
    }

    private ListMultimap<Integer, Match> bySubject(RoaringBitmap subjects) {
      if (subjects.isEmpty()) {
        return ImmutableListMultimap.of();
      }
      boolean first = spent == 0;
      spent += START_COST + subjects.getLongCardinality();
      if (first || spent < lookup.estimate()) {
        return index(lookup.matches(subjects));
      }
      if (allBySubject == null) {
        allBySubject = index(all());
      }
      return allBySubject;
    }

    /** Keeps every match, since the limit applies to each bound subject on its own. */
    private ListMultimap<Integer, Match> index(Matches matches) {
      return Multimaps.index(
          Arrays.stream(ranked(matches, matches.subjects().length))
              .mapToObj(matches.each())
              .iterator(),
          Match::subject);
    }

    private int[] ranked(Matches matches, int most) {
      return lookup.ranks()
          ? TopK.indexes(reading, matches.subjects(), matches.scores(), most)
          : IntStream.range(0, matches.subjects().length).toArray();
    }

    private @Nullable Binding extend(Binding row, List<Node> places, Match match) {
      reading.tick();
      BindingBuilder extended = Binding.builder(row);
      for (int place = 0; place < places.size(); place++) {
        Node term =
            place == 0 ? reading.dictionary().node(match.subject()) : match.terms().apply(place);
        Node wanted = Var.lookup(extended::get, places.get(place));
        if (term != null && wanted.isVariable()) {
          extended.add(Var.alloc(wanted), term);
        } else if (term != null && !term.equals(wanted)) {
          return null;
        }
      }
      return extended.build();
    }
  }
}
