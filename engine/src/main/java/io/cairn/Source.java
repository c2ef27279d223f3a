package io.cairn;

import io.cairn.CairnException.Kind;
import io.cairn.internal.rdf.input.InputFiles;
import io.cairn.internal.rdf.input.Iris;
import io.cairn.internal.rdf.input.ReadRequest;
import io.cairn.internal.rdf.input.ReadSettings;
import io.cairn.internal.rdf.input.Syntax;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.apache.jena.graph.Node;
import org.apache.jena.riot.Lang;
import org.apache.jena.sparql.core.Quad;

/**
 * RDF to be read: files, folders or a stream, and how to read them.
 *
 * <pre>{@code
 * Source dump = Source.of(Path.of("dump")).rejects(Path.of("rejects.nt"));
 * }</pre>
 *
 * <p>The syntax may be N-Triples, N-Quads, Turtle, TriG, RDF/XML or JSON-LD, plain or compressed
 * with gzip, bzip2 or xz; both are told from the content. A zip archive is read like a folder.
 * Blank nodes are scoped to their file. A source is immutable: each method that sets something
 * returns a new one.
 */
public final class Source extends ReadRequest {
  /** Hears how far the reading has come, on the thread that asked for it. */
  @FunctionalInterface
  public interface Progress {
    /**
     * Reports the bytes read so far, counted before decompression.
     *
     * @param total the size of all the input, or -1 if it is unknown
     */
    void update(long read, long total);
  }

  private Source(ReadSettings settings) {
    super(settings);
  }

  /** Returns a source of files and folders; see {@link #of(List)}. */
  public static Source of(Path... paths) {
    return of(List.of(paths));
  }

  /**
   * Returns a source of files and folders, read in the order given. A folder is read with its
   * subfolders, sorted by name. Its hidden files and those that are not RDF are passed over and
   * listed in the {@link ReadReport}; a folder with no RDF is an error.
   */
  public static Source of(List<Path> paths) {
    return new Source(ReadSettings.of(paths));
  }

  /**
   * Returns a source that can be read once. The stream is read to its end and left open.
   *
   * @param name what messages call the stream; an extension in it counts as a file's would
   */
  public static Source of(InputStream stream, String name) {
    return new Source(ReadSettings.of(stream, name));
  }

  /**
   * Puts the statements of the default graph into {@code graph}. Named graphs stay as they are.
   *
   * @throws CairnException if it is neither an IRI nor a blank node
   */
  public Source graph(Node graph) {
    if (!graph.isURI() && !graph.isBlank()) {
      throw new CairnException(Kind.INPUT, graph + " cannot name a graph");
    }
    return with(draft -> draft.graph = Quad.isDefaultGraph(graph) ? null : graph);
  }

  /**
   * Fails on the first line that the grammar forbids. By default N-Triples and N-Quads keep odd
   * IRIs, and skip unreadable lines as long as those are at most a tenth of their file.
   */
  public Source strict(boolean strict) {
    return with(draft -> draft.strict = strict);
  }

  /** Reads text in this encoding, not UTF-8. A byte-order mark takes precedence. */
  public Source encoding(Charset encoding) {
    return with(draft -> draft.encoding = encoding);
  }

  /**
   * Resolves relative IRIs against {@code iri}. By default N-Triples and N-Quads keep them as
   * written, and the other syntaxes resolve them against the file's own IRI.
   *
   * @throws CairnException if it is not an absolute IRI
   */
  public Source base(String iri) {
    Iris.checkBase(iri);
    return with(draft -> draft.base = iri);
  }

  /**
   * Reads everything in this syntax, whatever its name and content suggest.
   *
   * @throws CairnException if it is not one of the six that are supported
   */
  public Source syntax(Lang syntax) {
    Syntax known = Syntax.of(syntax);
    return with(draft -> draft.syntax = known);
  }

  /**
   * Saves skipped lines in {@code file}. It is created, or replaced, only by a read that skipped a
   * line and went on to its end.
   */
  public Source rejects(Path file) {
    return with(draft -> draft.rejects = file);
  }

  /** Lets JSON-LD fetch the contexts that it refers to. By default such a reference is an error. */
  public Source remoteContexts(boolean allowed) {
    return with(draft -> draft.remoteContexts = allowed);
  }

  /** Reports progress to {@code listener}. */
  public Source progress(Progress listener) {
    return with(draft -> draft.progress = listener::update);
  }

  /**
   * Checks, without opening any file, that every path exists and is readable and that no folder is
   * empty.
   *
   * @throws CairnException that names the first path at fault
   */
  public void validate() {
    InputFiles.check(ReadSettings.of(this));
  }

  private Source with(Consumer<ReadSettings.Draft> change) {
    return new Source(ReadSettings.of(this).with(change));
  }
}
