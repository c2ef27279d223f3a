package io.cairn;

import com.google.common.collect.Iterators;
import com.google.common.collect.Streams;
import io.cairn.internal.facts.Quads;
import io.cairn.internal.index.store.Dictionary;
import io.cairn.internal.index.store.IndexView;
import io.cairn.internal.index.store.StorageErrors;
import io.cairn.internal.index.store.ViewIterator;
import io.cairn.internal.query.eval.Plan;
import io.cairn.internal.query.eval.QueryContext;
import io.cairn.internal.query.eval.TreeEvaluator;
import io.cairn.internal.query.sparql.IndexAccess;
import io.cairn.internal.query.sparql.IndexDataset;
import io.cairn.internal.query.sparql.IndexEngine;
import io.cairn.internal.query.sparql.ParsedQuery;
import io.cairn.internal.query.sparql.QuerySettings;
import io.cairn.internal.query.sparql.SparqlText;
import io.cairn.internal.rdf.term.Prefixes;
import io.cairn.internal.search.IndexSearch;
import io.cairn.internal.search.rank.TextScorer;
import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.query.Query;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.sparql.exec.QueryExecBuilder;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/**
 * One state of an index, which no commit changes. Any number of threads may query it. Close it to
 * let go of its files; results that are still being read keep them until their end.
 *
 * <p>The {@code with} methods return the same snapshot as seen with other settings: closing one
 * closes all.
 */
public final class Snapshot implements AutoCloseable {
  private final IndexView view;
  private final AtomicBoolean closed;
  private final QuerySettings querySettings;
  private final @Nullable Duration timeout;
  private final String language;

  Snapshot(IndexView view) {
    this(view, new AtomicBoolean(), QuerySettings.STANDARD, null, "en");
  }

  private Snapshot(
      IndexView view,
      AtomicBoolean closed,
      QuerySettings querySettings,
      @Nullable Duration timeout,
      String language) {
    this.view = view;
    this.closed = closed;
    this.querySettings = querySettings;
    this.timeout = timeout;
    this.language = language;
  }

  /** Sets how much queries infer. The default is {@link Inference#FULL}. */
  public Snapshot withInference(Inference inference) {
    return new Snapshot(
        view,
        closed,
        new QuerySettings(Objects.requireNonNull(inference), querySettings.union()),
        timeout,
        language);
  }

  /** Sets whether the default graph of queries is all graphs together. By default it is not. */
  public Snapshot withUnion(boolean union) {
    return new Snapshot(
        view, closed, new QuerySettings(querySettings.inference(), union), timeout, language);
  }

  /**
   * Limits the time of each query. SPARQL then ends in Jena's {@code QueryCancelledException}, and
   * all else in a {@link CairnException} of the kind {@code CANCELLED}.
   */
  public Snapshot withTimeout(Duration limit) {
    if (limit.isNegative() || limit.isZero()) {
      throw new IllegalArgumentException("a time limit must be positive, not " + limit);
    }
    return new Snapshot(view, closed, querySettings, limit, language);
  }

  /** Sets the language that labels and snippets are in, where the data has it. It is English. */
  public Snapshot withLanguage(String tag) {
    return new Snapshot(view, closed, querySettings, timeout, Objects.requireNonNull(tag));
  }

  /**
   * Ranks the members of a concept, and returns one page of them. Like every query it reads the
   * default graph, so use {@link #withUnion} to search all graphs.
   */
  public Results search(Search search) {
    return read(held -> new IndexSearch(evaluator(held), language).answer(search));
  }

  /**
   * Completes the start of a name: first to concepts and relations that members of {@code context}
   * have, then to those members. Use {@link Concept#anything} where there is no query yet.
   */
  public List<Suggestion> suggest(String typed, Concept context, int limit) {
    return read(held -> searcher(held).suggest(typed, context, Search.notNegative(limit, "limit")));
  }

  /** Returns the best small subgraphs that link some keywords. */
  public Connections connect(ConnectionQuery query) {
    return read(held -> searcher(held).connect(query));
  }

  /** Finds paths, and counts them by their templates. */
  public PathResults paths(PathQuery query) {
    return read(held -> searcher(held).paths(query));
  }

  /** Returns a name to show for any term: a label from any graph, or else its local name. */
  public String label(Node term) {
    return read(held -> searcher(held).label(term));
  }

  private Searcher searcher(IndexView held) {
    return new Searcher(evaluator(held), language);
  }

  private TreeEvaluator evaluator(IndexView held) {
    return new TreeEvaluator(evaluation(held, Plan.OFF), querySettings.defaultScope());
  }

  /** Returns the members of a concept, each once. Terms are decoded as the stream is read. */
  public Stream<Node> find(Concept concept) {
    return stream(
        held ->
            Iterators.transform(
                members(held, concept, Plan.OFF).iterator(), new Dictionary(held)::node));
  }

  /** Returns how many members a concept has. */
  public long count(Concept concept) {
    return read(held -> members(held, concept, Plan.OFF).getLongCardinality());
  }

  /** Evaluates a concept, and returns its plan with the estimated and actual size of each step. */
  public String explain(Concept concept) {
    Plan plan = new Plan();
    read(held -> members(held, concept, plan));
    return plan.render();
  }

  private RoaringBitmap members(IndexView held, Concept concept, Plan plan) {
    return new TreeEvaluator(evaluation(held, plan), querySettings.defaultScope())
        .extent(concept.tree)
        .all();
  }

  /**
   * Prepares a SPARQL query, which may use the {@link #prefixes} without declaring them. The
   * pattern {@code ?x cairn:matches "words"} is {@link Concept#matching}.
   *
   * @throws CairnException if the text is not a query
   */
  public QueryExec query(String sparql) {
    return query(prepare(sparql));
  }

  /**
   * Parses a SPARQL query once, to be run with different values on this snapshot or any other.
   *
   * @throws CairnException if the text is not a query
   */
  public PreparedQuery prepare(String sparql) {
    return new PreparedQuery(ParsedQuery.of(sparql, view.manifest().prefixes()), Map.of());
  }

  /**
   * Prepares an execution of a query with its values. It must start before the snapshot is closed.
   */
  public QueryExec query(PreparedQuery query) {
    return query.parsed.execute(access(), query.parameters, timeout);
  }

  /** Prepares a SPARQL query that has been parsed. It must start before the snapshot is closed. */
  public QueryExec query(Query query) {
    return ParsedQuery.of(query).execute(access(), Map.of(), timeout);
  }

  /**
   * Runs a SPARQL query to its end, and returns its plan with the estimate, the rows and the time
   * of each operator.
   */
  public String explain(String sparql) {
    Plan plan = new Plan();
    Query query = SparqlText.query(sparql, view.manifest().prefixes());
    try (QueryExec execution = builder(query).set(IndexEngine.PLAN, plan).build()) {
      switch (query.queryType()) {
        case ASK -> execution.ask();
        case CONSTRUCT -> execution.constructQuads().forEachRemaining(statement -> {});
        case DESCRIBE -> execution.describe();
        case CONSTRUCT_JSON -> execution.execJsonItems().forEachRemaining(item -> {});
        default -> execution.select().forEachRemaining(row -> {});
      }
    }
    return plan.render();
  }

  private IndexAccess access() {
    return new IndexAccess(this::hold, querySettings, TextScorer::of);
  }

  private QueryExecBuilder builder(Query query) {
    QueryExecBuilder builder = QueryExec.dataset(new IndexDataset(access())).query(query);
    return timeout == null
        ? builder
        : builder.timeout(Math.max(1, timeout.toMillis()), TimeUnit.MILLISECONDS);
  }

  /** Returns all asserted statements. */
  public Stream<Quad> statements() {
    return statements(Node.ANY, Node.ANY, Node.ANY, Node.ANY);
  }

  /**
   * Returns the asserted statements that match a pattern, in which {@link Node#ANY} is any term.
   * {@link Quad#defaultGraphIRI} names the default graph, and {@link Quad#unionGraph} all others.
   */
  public Stream<Quad> statements(Node graph, Node subject, Node predicate, Node object) {
    return stream(held -> Quads.matching(held, graph, subject, predicate, object).decoded());
  }

  /** Returns exactly how many {@linkplain #statements(Node, Node, Node, Node) statements} match. */
  public long count(Node graph, Node subject, Node predicate, Node object) {
    return read(held -> Quads.matching(held, graph, subject, predicate, object).count());
  }

  /** Returns the prefixes that queries need not declare: those that were loaded, and usual ones. */
  public Map<String, String> prefixes() {
    return Map.copyOf(Prefixes.with(view.manifest().prefixes()));
  }

  /** Returns the number of the commit. Each that changes anything has one more than the last. */
  public long commit() {
    return view.commit();
  }

  /** Returns what transactions have {@linkplain Transaction#setMetadata set}. */
  public Map<String, String> metadata() {
    return view.manifest().metadata();
  }

  /** Returns the ontology, if the index has one. */
  public Optional<Ontology> ontology() {
    return read(held -> Optional.ofNullable(held.ontology()).map(Ontology::fromBytes));
  }

  /** Returns what properties count for in a search. */
  public Ranking ranking() {
    return new Ranking(view.manifest().ranking());
  }

  private QueryContext evaluation(IndexView held, Plan plan) {
    Duration limit = timeout;
    long start = System.nanoTime();
    Runnable checkpoint =
        () -> {
          StorageErrors.checkInterrupt();
          if (limit != null && Duration.ofNanos(System.nanoTime() - start).compareTo(limit) > 0) {
            throw new CairnException(CairnException.Kind.CANCELLED, "the query ran out of time");
          }
        };
    return querySettings.evaluate(held, checkpoint, plan, plan == Plan.OFF ? Map.of() : prefixes());
  }

  /** Returns the view, for the caller to close. */
  IndexView hold() {
    if (closed.get()) {
      throw new IllegalStateException("the snapshot is closed");
    }
    return view.retain();
  }

  private <T> T read(Function<IndexView, T> reader) {
    IndexView held = hold();
    try (held) {
      return reader.apply(held);
    } catch (RuntimeException | AssertionError | InternalError e) {
      throw held.explain(e);
    }
  }

  private <T> Stream<T> stream(Function<IndexView, Iterator<T>> source) {
    ViewIterator<T> items = ViewIterator.of(hold(), source);
    return Streams.stream(items).onClose(items::close);
  }

  /** Lets go of the snapshot. Closing it again does nothing. */
  @Override
  public void close() {
    if (closed.compareAndSet(false, true)) {
      view.close();
    }
  }
}
