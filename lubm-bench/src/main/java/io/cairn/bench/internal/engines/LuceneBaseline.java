package io.cairn.bench.internal.engines;

import io.cairn.bench.internal.oracle.RdfFiles;
import io.cairn.bench.internal.workload.Names;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.vocabulary.RDFS;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.en.EnglishAnalyzer;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.StoredField;
import org.apache.lucene.document.TextField;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.LogByteSizeMergePolicy;
import org.apache.lucene.index.StoredFields;
import org.apache.lucene.search.BooleanClause.Occur;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.MatchNoDocsQuery;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.ScoreDoc;
import org.apache.lucene.search.TopDocs;
import org.apache.lucene.search.TopScoreDocCollectorManager;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.FSDirectory;
import org.apache.lucene.util.IOUtils;
import org.apache.lucene.util.QueryBuilder;

/**
 * Plain Lucene: its default BM25 and {@link EnglishAnalyzer} on one field. A document is an
 * individual that has a literal: its label, or else the name in its IRI, and its other literals.
 */
public final class LuceneBaseline implements Closeable {
  private static final String ID = "id";
  private static final String TEXT = "text";

  private final Analyzer analyzer = new EnglishAnalyzer();
  private final Directory directory;
  private final DirectoryReader reader;
  private final IndexSearcher searcher;

  public LuceneBaseline(Path folder) throws IOException {
    directory = FSDirectory.open(folder);
    reader = DirectoryReader.open(directory);
    searcher = new IndexSearcher(reader);
    // A query may be a whole document.
    IndexSearcher.setMaxClauseCount(Integer.MAX_VALUE);
  }

  /** Indexes a file as one segment, in the order of the file, and returns the folder. */
  public static Path load(Path file, Path folder) throws IOException {
    Map<Node, StringBuilder> texts = new LinkedHashMap<>();
    Set<Node> labelled = new HashSet<>();
    RdfFiles.parse(
        file,
        triple -> {
          if (triple.getSubject().isURI() && triple.getObject().isLiteral()) {
            texts
                .computeIfAbsent(triple.getSubject(), unseen -> new StringBuilder())
                .append(' ')
                .append(triple.getObject().getLiteralLexicalForm());
            if (triple.getPredicate().equals(RDFS.Nodes.label)) {
              labelled.add(triple.getSubject());
            }
          }
        });
    try (Analyzer english = new EnglishAnalyzer();
        Directory target = FSDirectory.open(folder);
        var writer =
            new IndexWriter(
                target,
                // Ties go to the earlier document, so merges must keep the order.
                new IndexWriterConfig(english).setMergePolicy(new LogByteSizeMergePolicy()))) {
      for (Map.Entry<Node, StringBuilder> each : texts.entrySet()) {
        String name = labelled.contains(each.getKey()) ? "" : Names.inIri(each.getKey());
        writer.addDocument(
            List.of(
                new StoredField(ID, each.getKey().getURI()),
                new TextField(TEXT, name + each.getValue(), Field.Store.NO)));
      }
      writer.forceMerge(1);
    }
    return folder;
  }

  /**
   * Returns the best of the individuals that have any of the words.
   *
   * @param exactTotal whether to count them all, and so to skip none that cannot reach the top
   */
  public List<Node> search(String words, int limit, boolean exactTotal) {
    try {
      Query query = query(words, Occur.SHOULD);
      TopDocs top =
          exactTotal
              ? searcher.search(query, new TopScoreDocCollectorManager(limit, Integer.MAX_VALUE))
              : searcher.search(query, limit);
      StoredFields stored = searcher.storedFields();
      List<Node> found = new ArrayList<>();
      for (ScoreDoc hit : top.scoreDocs) {
        found.add(NodeFactory.createURI(stored.document(hit.doc).get(ID)));
      }
      return found;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Counts the individuals that have all of the words. */
  public int countWithAll(String words) throws IOException {
    return searcher.count(query(words, Occur.MUST));
  }

  private Query query(String words, Occur occur) {
    Query query = new QueryBuilder(analyzer).createBooleanQuery(TEXT, words, occur);
    return query == null ? new MatchNoDocsQuery() : query;
  }

  @Override
  public void close() throws IOException {
    IOUtils.close(reader, directory, analyzer);
  }
}
