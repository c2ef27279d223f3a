package io.cairn.internal.index.upgrade.format1;

import io.cairn.CairnException;
import io.cairn.CairnException.Kind;
import io.cairn.Statistics;
import io.cairn.internal.index.scratch.Scratch;
import io.cairn.internal.rdf.term.StatementChunk;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/**
 * What the user stored in a commit of format 1. Its commit data has {@code blockSize}, counters
 * under their names, prefixes under {@code prefix.NAME} and metadata under {@code user.KEY}.
 */
public final class Format1Index {
  /** The files of the landmark table, which are derived from the commit. */
  public static final List<String> LANDMARK_FILES = List.of("landmarks.stamp", "landmarks");

  private final Path folder;
  private final DirectoryReader reader;
  private final Documents documents;
  private final Map<String, String> data;
  private final Path commitFile;

  /** Reads through {@code reader}, which the caller closes. */
  public Format1Index(Path folder, DirectoryReader reader) throws IOException {
    this.folder = folder;
    this.reader = reader;
    this.documents = new Documents(reader);
    this.data = reader.getIndexCommit().getUserData();
    this.commitFile = folder.resolve(reader.getIndexCommit().getSegmentsFileName());
  }

  public int blockSize() {
    return (int) number("blockSize");
  }

  public long statementCount() {
    return number("STATEMENTS");
  }

  public Map<String, String> prefixes() {
    return section("prefix.");
  }

  /** Returns the metadata, which has the cursors of feeds and names the attached files. */
  public Map<String, String> metadata() {
    return section("user.");
  }

  /** Returns the compiled ontology, which names its own version, or null if there is none. */
  public byte @Nullable [] ontology() throws IOException {
    List<byte[]> found = new ArrayList<>();
    documents.forEach(
        Documents.ONTOLOGY, (key, value) -> found.add(BytesRef.deepCopyOf(value).bytes));
    if (found.size() != (number("ONTOLOGY_VERSION") == 0 ? 0 : 1)) {
      throw damaged("it disagrees with its segments about the ontology", null);
    }
    return found.isEmpty() ? null : found.get(0);
  }

  /** Gives every statement to a sink, and fails unless they are as many as the commit counts. */
  public void statements(Scratch scratch, Consumer<StatementChunk> sink) throws IOException {
    long[] found = {0};
    Consumer<StatementChunk> counting =
        chunk -> {
          found[0] += chunk.size();
          sink.accept(chunk);
        };
    try {
      int lastNumber = (int) number("LAST_NUMBER");
      new StatementReader(documents, blockSize(), lastNumber, scratch, counting).read();
    } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
      throw damaged("in its segments, " + e.getMessage(), e);
    }
    if (found[0] != statementCount()) {
      throw damaged(
          "it counts " + statementCount() + " statements, but its segments have " + found[0], null);
    }
  }

  /** Returns the statistics that release 1 gives for this commit. */
  public Statistics statistics() throws IOException {
    Map<String, Long> parts = DiskUsage.byPart(folder, reader, documents, metadata());
    return new Statistics(
        statementCount(),
        number("INDIVIDUALS"),
        count(Documents.RELATIONS),
        count(Documents.CONCEPTS),
        number("GRAPHS"),
        number("BLOCKS"),
        count(Documents.HUB_PAGES),
        number("SPLITS"),
        blockSize(),
        reader.leaves().size(),
        1,
        parts.values().stream().mapToLong(Long::longValue).sum(),
        parts);
  }

  private long count(Documents.Range range) throws IOException {
    return documents.forEach(range, (key, value) -> {});
  }

  private long number(String key) {
    try {
      return Long.parseLong(data.getOrDefault(key, ""));
    } catch (NumberFormatException e) {
      throw damaged("it has no " + key, e);
    }
  }

  private Map<String, String> section(String prefix) {
    Map<String, String> section = new TreeMap<>();
    data.forEach(
        (key, value) -> {
          if (key.startsWith(prefix)) {
            section.put(key.substring(prefix.length()), value);
          }
        });
    return section;
  }

  private CairnException damaged(String why, @Nullable Throwable cause) {
    return new CairnException(Kind.CORRUPT, commitFile + " is damaged: " + why, cause);
  }
}
