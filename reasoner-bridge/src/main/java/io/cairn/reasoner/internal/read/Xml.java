package io.cairn.reasoner.internal.read;

import com.google.common.collect.ImmutableSet;
import java.io.IOException;
import java.io.StringReader;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.xml.XMLConstants;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.parsers.SAXParserFactory;
import org.apache.jena.vocabulary.OWL2;
import org.apache.jena.vocabulary.RDF;
import org.jspecify.annotations.Nullable;
import org.semanticweb.owlapi.vocab.OWLXMLVocabulary;
import org.xml.sax.Attributes;
import org.xml.sax.InputSource;
import org.xml.sax.Locator;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.XMLReader;
import org.xml.sax.ext.DefaultHandler2;

/** Vets an XML document before an ontology parser sees it. No external entity is ever read. */
final class Xml {
  private static final Pattern REFERENCE =
      Pattern.compile("<!\\[CDATA\\[.*?]]>|&([\\w.-]+);", Pattern.DOTALL);
  private static final Pattern PLAIN_VALUE = Pattern.compile("[^<&\"'\\r\\n]{0,256}");
  private static final ImmutableSet<String> OWL_ELEMENTS =
      Stream.concat(
              Stream.of("Prefix"),
              Stream.of(OWLXMLVocabulary.values()).map(OWLXMLVocabulary::getShortForm))
          .collect(ImmutableSet.toImmutableSet());

  private Xml() {}

  static OntologySyntax syntax(OntologyDocument document) {
    Prolog prolog = prolog(document);
    if (prolog.syntax == null) {
      throw document.error(
          0, "is neither RDF/XML nor OWL/XML: its root element is <" + prolog.root + ">", null);
    }
    return prolog.syntax;
  }

  /**
   * Returns the text with the entities that abbreviate namespaces written out, on the same lines. A
   * large ontology has more references to them than the JDK's parser is willing to expand.
   */
  static String expanded(OntologyDocument document) {
    Map<String, String> entities = prolog(document).entities;
    return REFERENCE
        .matcher(text(document))
        .replaceAll(m -> Matcher.quoteReplacement(entities.getOrDefault(m.group(1), m.group())));
  }

  /** Rejects the elements that the OWL/XML parser would pass over without a word. */
  static void checkOwlElements(OntologyDocument document, String text) {
    parse(
        document,
        text,
        new Handler() {
          @Override
          public void startElement(String namespace, String name, String tag, Attributes attributes)
              throws SAXException {
            if (!OWL_ELEMENTS.contains(name)) {
              throw problem("<" + tag + "> is not an element of OWL/XML");
            }
          }
        });
  }

  static void parse(OntologyDocument document, Handler handler) {
    parse(document, text(document), handler);
  }

  private static void parse(OntologyDocument document, String text, Handler handler) {
    try {
      SAXParserFactory factory = SAXParserFactory.newDefaultNSInstance();
      factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
      factory.setFeature("http://apache.org/xml/features/nonvalidating/load-external-dtd", false);
      XMLReader reader = factory.newSAXParser().getXMLReader();
      reader.setContentHandler(handler);
      reader.setErrorHandler(handler);
      reader.setProperty("http://xml.org/sax/properties/declaration-handler", handler);
      reader.setProperty("http://xml.org/sax/properties/lexical-handler", handler);
      reader.parse(new InputSource(new StringReader(text)));
    } catch (RootReached e) {
      // The handler has what it came for.
    } catch (SAXException | IOException e) {
      int line = e instanceof SAXParseException located ? located.getLineNumber() : 0;
      throw document.error(line, "not valid XML: " + OntologyDocument.reason(e), e);
    } catch (ParserConfigurationException e) {
      throw new IllegalStateException("the JDK's XML parser lacks a standard feature", e);
    }
  }

  /** Moves the XML declaration in front of any blank lines, which XML does not allow before it. */
  private static String text(OntologyDocument document) {
    return document.text().replaceFirst("\\A(\\s+)(<\\?xml[^>]*>)", "$2$1");
  }

  private static Prolog prolog(OntologyDocument document) {
    var prolog = new Prolog();
    parse(document, prolog);
    return prolog;
  }

  /** A handler that refuses external entities. */
  static class Handler extends DefaultHandler2 {
    private @Nullable Locator locator;

    @Override
    public void setDocumentLocator(Locator locator) {
      this.locator = locator;
    }

    @Override
    public void externalEntityDecl(String name, @Nullable String publicId, String systemId)
        throws SAXException {
      throw problem("the external entity " + name + " is not allowed");
    }

    SAXParseException problem(String message) {
      return new SAXParseException(message, locator);
    }
  }

  private static final class RootReached extends SAXException {
    private static final long serialVersionUID = 1L;
  }

  /** Reads as far as the root element. */
  private static final class Prolog extends Handler {
    final Map<String, String> entities = new HashMap<>();
    String root = "";
    @Nullable OntologySyntax syntax;
    private boolean declaresRdf;
    private @Nullable SAXParseException externalDtd;

    @Override
    public void startDTD(String name, @Nullable String publicId, @Nullable String systemId) {
      if (systemId != null) {
        externalDtd = problem("an external DTD is not allowed");
      }
    }

    @Override
    public void internalEntityDecl(String name, String value) {
      if (PLAIN_VALUE.matcher(value).matches()) {
        entities.put(name, value);
      }
    }

    @Override
    public void startPrefixMapping(String prefix, String namespace) {
      declaresRdf |= namespace.equals(RDF.uri);
    }

    @Override
    public void startElement(String namespace, String name, String tag, Attributes attributes)
        throws SAXException {
      root = tag;
      if (namespace.equals(OWL2.NS)
          && name.equals("Ontology")
          && attributes.getIndex(RDF.uri, "about") < 0) {
        syntax = OntologySyntax.OWL_XML;
      } else if (declaresRdf && !name.equals("html")) {
        syntax = OntologySyntax.RDF_XML;
      }
      throw syntax != null && externalDtd != null ? externalDtd : new RootReached();
    }
  }
}
