package io.cairn.internal.index.write;

import io.cairn.CairnException;
import io.cairn.CairnException.Kind;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.format.Literal;
import io.cairn.internal.index.format.RankingSettings;
import io.cairn.internal.index.log.CommitDelta;
import io.cairn.internal.index.scratch.ByteStringSet;
import io.cairn.internal.index.scratch.ByteStrings;
import io.cairn.internal.index.scratch.Scratch;
import io.cairn.internal.index.scratch.Tuples;
import io.cairn.internal.rdf.term.StatementChunk;
import io.cairn.internal.rdf.term.StatementSink;
import io.cairn.internal.rdf.term.TermCodec;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.Quad;
import org.apache.lucene.util.ArrayUtil;
import org.jspecify.annotations.Nullable;

/**
 * The changes of one batch in the order they were made, in scratch memory. Terms have ids of the
 * batch's own; nothing here has been compared with the index yet. For one thread at a time.
 */
public final class ChangeSet implements AutoCloseable {
  /** The columns of both tables. */
  static final int SUBJECT = 0;

  static final int RELATION = 1;
  static final int GRAPH = 3;
  static final int OP = 4;

  /** The other column of {@link #edges}. */
  static final int OBJECT = 2;

  /** The other columns of {@link #literals}; the term is an index of {@link #literalTerms}. */
  static final int HASH = 2;

  static final int TERM = 5;

  /** The flags of a term: it is in an added statement, and it is a predicate. */
  static final int NEEDED = 1;

  static final int PREDICATE = 2;

  /** Prefixes ride in every checkpoint's data, so a crawl's millions cannot all be kept. */
  public static final int MAX_PREFIXES = 1000;

  /** Beyond about this many terms, looking one up waits for memory. */
  private static final int CACHED_TERMS = 1 << 16;

  /** How many terms are then fetched at once. */
  private static final int AHEAD = 64;

  final WriterResources share;
  final Scratch scratch;
  final ByteStringSet terms;
  final Tuples flags;
  final Tuples edges;
  final Tuples literals;
  final ByteStrings literalTerms;

  /** In both maps an empty value removes the key. */
  private final Map<String, Optional<String>> prefixes = new LinkedHashMap<>();

  private final Map<String, Optional<String>> metadata = new HashMap<>();

  private byte @Nullable [] ontology;
  private boolean setsOntology;
  private @Nullable RankingSettings ranking;
  private boolean mayAdd;
  private final StatementChunk single = new StatementChunk();
  private int[] ids = new int[0];
  private final int[] ahead = new int[AHEAD];

  /** Makes an empty batch, which spills into {@code folder} when it outgrows its share of heap. */
  public ChangeSet(Path folder, WriterResources share) {
    this.share = share;
    scratch = new Scratch(folder, share.heapBytes() / 8);
    terms = new ByteStringSet(scratch);
    flags = new Tuples(scratch, 1);
    edges = new Tuples(scratch, 5);
    literals = new Tuples(scratch, 6);
    literalTerms = new ByteStrings(scratch);
    intern(new byte[0], 0, 0, 0); // so that id 0 is the default graph, as number 0 is
  }

  public void add(Quad quad) {
    record(quad, ChangeKind.ADD);
  }

  public void remove(Quad quad) {
    record(quad, ChangeKind.REMOVE);
  }

  /** Makes the changes of a commit again, but for those to its settings. */
  void redo(CommitDelta delta) {
    StatementChunk chunk = delta.statements();
    intern(chunk, true);
    for (int i = 0; i < chunk.size(); i++) {
      addRow(chunk, i, delta.additions().get(i) ? ChangeKind.ADD : ChangeKind.REMOVE);
    }
    byte[] rules = delta.ontology();
    if (rules != null) {
      setOntology(rules.length == 0 ? null : rules);
    }
  }

  /** Takes back the changes that a commit made to statements. */
  void undo(CommitDelta delta) {
    StatementChunk chunk = delta.statements();
    intern(chunk, true);
    for (int i = chunk.size() - 1; i >= 0; i--) {
      addRow(chunk, i, delta.additions().get(i) ? ChangeKind.REMOVE : ChangeKind.ADD);
    }
  }

  /** Returns a sink that adds, or removes, all that it is given. */
  public StatementSink sink(boolean adds) {
    return new StatementSink() {
      @Override
      public void statements(StatementChunk chunk) {
        record(chunk, adds ? ChangeKind.ADD : ChangeKind.REMOVE);
      }

      @Override
      public void prefix(String prefix, String iri) {
        if (adds) {
          setPrefix(prefix, iri);
        }
      }
    };
  }

  public void setPrefix(String prefix, @Nullable String iri) {
    prefixes.put(prefix, Optional.ofNullable(iri));
  }

  public void setMetadata(String key, @Nullable String value) {
    metadata.put(key, Optional.ofNullable(value));
  }

  Map<String, String> prefixesAfter(Map<String, String> before) {
    return apply(prefixes, before, MAX_PREFIXES);
  }

  Map<String, String> metadataAfter(Map<String, String> before) {
    return apply(metadata, before, Integer.MAX_VALUE);
  }

  private static Map<String, String> apply(
      Map<String, Optional<String>> changes, Map<String, String> before, int most) {
    if (changes.isEmpty()) {
      return before;
    }
    Map<String, String> after = new HashMap<>(before);
    changes.forEach(
        (key, value) -> {
          if (after.size() < most || after.containsKey(key)) {
            after.compute(key, (k, v) -> value.orElse(null));
          }
        });
    return after;
  }

  public void setRanking(RankingSettings settings) {
    ranking = settings;
  }

  RankingSettings rankingAfter(RankingSettings before) {
    return ranking == null ? before : ranking;
  }

  /** Replaces the ontology by an encoded rule set, or by none. */
  public void setOntology(byte @Nullable [] rules) {
    ontology = rules;
    setsOntology = true;
  }

  boolean setsOntology() {
    return setsOntology;
  }

  byte @Nullable [] ontology() {
    return ontology;
  }

  public boolean isEmpty() {
    return edges.size() + literals.size() == 0
        && prefixes.isEmpty()
        && metadata.isEmpty()
        && !setsOntology
        && ranking == null;
  }

  /**
   * Tells whether a statement may have been added, which a removal by pattern would have to see.
   */
  public boolean mayAdd() {
    return mayAdd;
  }

  /** A point in the history of a batch's statements and prefixes. */
  public final class Mark {
    private final long edgesBefore = edges.size();
    private final long literalsBefore = literals.size();
    private final Map<String, Optional<String>> prefixesBefore = new LinkedHashMap<>(prefixes);

    private Mark() {}

    /** Forgets what came since. */
    public void undo() {
      edges.truncate(edgesBefore);
      literals.truncate(literalsBefore);
      prefixes.clear();
      prefixes.putAll(prefixesBefore);
    }

    /** Orders what came since as SPARQL does: all removals, then all additions. */
    public void putRemovalsFirst() {
      edges.sortRange(edgesBefore, edges.size(), OP);
      literals.sortRange(literalsBefore, literals.size(), OP);
    }
  }

  public Mark mark() {
    return new Mark();
  }

  /** Returns the id of a term that needs a number whether or not a statement has it. */
  int require(Node term) {
    int id = mention(term);
    mark(id, NEEDED | PREDICATE);
    return id;
  }

  /** Returns the id of a term whose number, if it has one, will be wanted. */
  int mention(Node term) {
    byte[] bytes = TermCodec.encode(term);
    return intern(bytes, 0, bytes.length, TermCodec.hash(bytes, 0, bytes.length));
  }

  private void record(Quad quad, int op) {
    Node graph = quad.getGraph();
    boolean inDefault = graph == null || Quad.isDefaultGraph(graph);
    if (quad.getSubject().isLiteral()
        || !quad.getPredicate().isURI()
        || (!inDefault && (graph.isLiteral() || Quad.isUnionGraph(graph)))) {
      throw new CairnException(Kind.INPUT, quad + " is not an RDF statement");
    }
    single.clear();
    single.add(
        inDefault ? StatementChunk.DEFAULT_GRAPH : encode(graph),
        encode(quad.getSubject()),
        encode(quad.getPredicate()),
        encode(quad.getObject()));
    record(single, op);
  }

  private int encode(Node node) {
    byte[] term = TermCodec.encode(node);
    return single.term(term, 0, term.length);
  }

  private void record(StatementChunk chunk, int op) {
    intern(chunk, op == ChangeKind.ADD);
    for (int i = 0; i < chunk.size(); i++) {
      addRow(chunk, i, op);
    }
  }

  /** Finds the {@link #ids} of a chunk's terms. */
  private void intern(StatementChunk chunk, boolean adds) {
    mayAdd |= adds;
    byte[] bytes = chunk.bytes();
    ids = ArrayUtil.grow(ids, chunk.termCount());
    for (int i = 0; i < chunk.termCount(); i++) {
      if (i % AHEAD == 0 && flags.size() > CACHED_TERMS) {
        prefetch(chunk, i, Math.min(i + AHEAD, chunk.termCount()));
      }
      if (TermCodec.isLiteral(bytes[chunk.start(i)])) {
        ids[i] = literalTerms.add(bytes, chunk.start(i), chunk.length(i));
      } else {
        ids[i] = intern(bytes, chunk.start(i), chunk.length(i), chunk.hash(i));
        mark(ids[i], adds ? NEEDED : 0);
      }
      if (ids[i] > Keys.MAX_NUMBER) {
        throw new CairnException(Kind.INPUT, "a batch takes at most " + Keys.MAX_NUMBER + " terms");
      }
    }
  }

  private void addRow(StatementChunk chunk, int i, int op) {
    int subject = ids[chunk.subject(i)];
    int relation = ids[chunk.predicate(i)];
    int graph = chunk.graph(i) == StatementChunk.DEFAULT_GRAPH ? 0 : ids[chunk.graph(i)];
    int object = chunk.object(i);
    mark(relation, PREDICATE);
    if (TermCodec.isLiteral(chunk.bytes()[chunk.start(object)])) {
      long row = literals.add(subject, relation, Literal.shorten(chunk.hash(object)), graph);
      literals.set(row, OP, op);
      literals.set(row, TERM, ids[object]);
    } else {
      edges.set(edges.add(subject, relation, ids[object], graph), OP, op);
    }
  }

  private void prefetch(StatementChunk chunk, int from, int to) {
    int count = 0;
    for (int i = from; i < to; i++) {
      if (!TermCodec.isLiteral(chunk.bytes()[chunk.start(i)])) {
        ahead[count++] = chunk.hash(i);
      }
    }
    int read = terms.prefetch(ahead, count);
    for (int i = 0; i < count; i++) {
      read += flags.get(ahead[i], 0);
    }
    ahead[0] = read; // never used, but without a store the compiler drops the reads
  }

  private int intern(byte[] bytes, int start, int length, int hash) {
    int id = terms.intern(bytes, start, length, hash);
    if (id == flags.size()) {
      flags.set(flags.add(), 0, 0);
    }
    return id;
  }

  private void mark(int id, int flag) {
    int known = flags.get(id, 0);
    if ((known | flag) != known) {
      flags.set(id, 0, known | flag);
    }
  }

  @Override
  public void close() {
    scratch.close();
  }
}
