package io.cairn.app.commands;

import io.cairn.Source;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Locale;
import org.apache.jena.graph.Node;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFLanguages;
import org.apache.jena.sparql.core.Quad;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say how RDF files are read. */
final class InputOptions {
  /** A syntax, named by its usual extension. */
  enum Syntax {
    NT,
    NQ,
    TTL,
    TRIG,
    RDF,
    JSONLD;

    Lang lang() {
      return RDFLanguages.fileExtToLang(toString());
    }

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  @Option(
      names = "--graph",
      paramLabel = "IRI",
      description = "Use this graph in place of the default graph.")
  private @Nullable Node graph;

  @Option(names = "--strict", description = "Fail on the first bad line, rather than skip it.")
  private boolean strict;

  @Option(
      names = "--rejects",
      paramLabel = "FILE",
      description = "Save skipped lines here. Default: INDEX.rejects, beside the index.")
  private @Nullable Path rejects;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "The encoding of text that is not UTF-8 or UTF-16, such as windows-1252.")
  private @Nullable Charset encoding;

  @Option(names = "--base", paramLabel = "IRI", description = "Resolve relative IRIs against this.")
  private @Nullable Node base;

  @Option(
      names = "--syntax",
      paramLabel = "NAME",
      description = "One of ${COMPLETION-CANDIDATES}. Default: told from the content.")
  private @Nullable Syntax syntax;

  @Option(names = "--remote-contexts", description = "Let JSON-LD fetch its contexts.")
  private boolean remoteContexts;

  /** Returns the source with these options, but for its rejects file. */
  Source applyTo(Source plain) {
    Source source = plain.graph(graph()).strict(strict).remoteContexts(remoteContexts);
    if (encoding != null) {
      source = source.encoding(encoding);
    }
    if (base != null) {
      source = source.base(base.getURI());
    }
    return syntax == null ? source : source.syntax(syntax.lang());
  }

  Node graph() {
    return graph == null ? Quad.defaultGraphIRI : graph;
  }

  @Nullable Path rejects() {
    return rejects;
  }

  @Nullable Charset encoding() {
    return encoding;
  }
}
