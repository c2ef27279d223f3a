package io.cairn.bench.internal.oracle;

import static java.util.Objects.requireNonNullElse;

import io.cairn.CairnException;
import io.cairn.CairnException.Kind;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.zip.GZIPInputStream;
import org.apache.jena.atlas.AtlasException;
import org.apache.jena.graph.Triple;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFLanguages;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.riot.RDFParserRegistry;
import org.apache.jena.riot.RiotException;
import org.apache.jena.riot.system.ErrorHandlerFactory;
import org.apache.jena.riot.system.StreamRDFBase;
import org.apache.jena.sparql.core.Quad;
import org.jspecify.annotations.Nullable;
import org.tukaani.xz.XZInputStream;

/** Reads RDF with Jena's parsers, so that the right answers owe nothing to Cairn's. */
public final class RdfFiles {
  private RdfFiles() {}

  /** Returns the syntax that a file's name tells, or null. */
  public static @Nullable Lang syntax(Path file) {
    Lang lang =
        RDFLanguages.filenameToLang(file.getFileName().toString().replaceFirst("\\.[gx]z$", ""));
    // Jena also knows the formats of query results, such as TSV.
    return lang != null && RDFParserRegistry.isRegistered(lang) ? lang : null;
  }

  /** Reads a file, whose name tells its syntax and ends in .gz or .xz if it is compressed. */
  public static void parse(Path file, Consumer<Triple> sink) {
    String name = file.getFileName().toString();
    try (InputStream raw = new BufferedInputStream(Files.newInputStream(file));
        InputStream in =
            name.endsWith(".gz")
                ? new GZIPInputStream(raw, 1 << 16)
                : name.endsWith(".xz") ? new XZInputStream(raw) : raw) {
      RDFParser.source(in)
          .lang(requireNonNullElse(syntax(file), Lang.NTRIPLES))
          .base(file.toUri().toString())
          .checking(false)
          .errorHandler(ErrorHandlerFactory.errorHandlerExceptionOnError())
          .parse(
              new StreamRDFBase() {
                @Override
                public void triple(Triple triple) {
                  sink.accept(triple);
                }

                @Override
                public void quad(Quad quad) {
                  sink.accept(quad.asTriple());
                }
              });
    } catch (NoSuchFileException e) {
      throw new CairnException(Kind.INPUT, file + ": no such file", e);
    } catch (IOException | RiotException | AtlasException e) {
      throw new CairnException(Kind.INPUT, file + ": cannot be read: " + e.getMessage(), e);
    }
  }
}
