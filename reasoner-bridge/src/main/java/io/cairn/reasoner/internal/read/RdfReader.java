package io.cairn.reasoner.internal.read;

import com.apicatalog.jsonld.JsonLdOptions;
import com.apicatalog.jsonld.document.JsonDocument;
import io.cairn.CairnException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.apache.jena.atlas.AtlasException;
import org.apache.jena.graph.Triple;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.riot.RDFParserBuilder;
import org.apache.jena.riot.RiotException;
import org.apache.jena.riot.RiotParseException;
import org.apache.jena.riot.lang.LabelToNode;
import org.apache.jena.riot.lang.LangJSONLD11;
import org.apache.jena.riot.system.ErrorHandler;
import org.apache.jena.riot.system.StreamRDFBase;
import org.apache.jena.shared.JenaException;
import org.apache.jena.sparql.core.Quad;

/** Parses the RDF syntaxes with Jena. The graphs of a dataset are read as one. */
final class RdfReader {
  private static final ErrorHandler STOP_AT_ERROR =
      new ErrorHandler() {
        @Override
        public void warning(String message, long line, long column) {}

        @Override
        public void error(String message, long line, long column) {
          fatal(message, line, column);
        }

        @Override
        public void fatal(String message, long line, long column) {
          throw new RiotParseException(message, line, column);
        }
      };

  private RdfReader() {}

  /**
   * Returns the triples of a document, of which there is at least one.
   *
   * @param contexts finds a JSON-LD context by its IRI
   */
  static List<Triple> read(Document document, Syntax syntax, Function<String, Document> contexts) {
    List<Triple> triples;
    try {
      triples =
          switch (syntax) {
            case RDF_XML -> parse(document, parser(Xml.expanded(document), Lang.RDFXML));
            case JSON_LD -> jsonLd(document, contexts);
            default -> turtle(document);
          };
    } catch (RiotParseException e) {
      String problem = Document.reason(new RiotException(e.getOriginalMessage()));
      throw syntax.error(document, e.getLine(), problem, e);
    } catch (JenaException | AtlasException e) {
      throw syntax.error(document, 0, Document.reason(e), e);
    }
    if (triples.isEmpty()) {
      throw document.error(0, "holds no statements", null);
    }
    return triples;
  }

  /** TriG includes Turtle and N-Triples. If neither it nor N-Quads fits, the further error wins. */
  private static List<Triple> turtle(Document document) {
    try {
      // Only a strict parser misses the last full stop of a file that was cut short.
      return parse(document, parser(document.text(), Lang.TRIG).strict(true));
    } catch (RiotParseException asTrig) {
      try {
        return parse(document, parser(document.text(), Lang.NQUADS));
      } catch (RiotParseException asQuads) {
        throw asQuads.getLine() > asTrig.getLine() ? asQuads : asTrig;
      }
    }
  }

  private static List<Triple> jsonLd(Document document, Function<String, Document> contexts) {
    // Jena keeps only the message of what the loader throws.
    List<CairnException> failures = new ArrayList<>();
    var options =
        new JsonLdOptions(
            (iri, ignored) -> {
              try {
                var context =
                    JsonDocument.of(new StringReader(contexts.apply(iri.toString()).text()));
                context.setDocumentUrl(iri);
                return context;
              } catch (CairnException e) {
                failures.add(e);
                throw e;
              }
            });
    try {
      return parse(
          document, parser(document.text(), Lang.JSONLD).set(LangJSONLD11.JSONLD_OPTIONS, options));
    } catch (RuntimeException e) {
      throw failures.isEmpty() ? e : failures.get(0);
    }
  }

  private static RDFParserBuilder parser(String text, Lang lang) {
    return RDFParser.fromString(text, lang).errorHandler(STOP_AT_ERROR);
  }

  private static List<Triple> parse(Document document, RDFParserBuilder parser) {
    Set<Triple> triples = new LinkedHashSet<>();
    parser
        .base(document.location().toString())
        // Fixed labels make the result the same from run to run.
        .labelToNode(LabelToNode.createIncremental())
        .parse(
            new StreamRDFBase() {
              @Override
              public void triple(Triple triple) {
                triples.add(triple);
              }

              @Override
              public void quad(Quad quad) {
                triples.add(quad.asTriple());
              }
            });
    return List.copyOf(triples);
  }
}
