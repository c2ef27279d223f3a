package io.cairn.internal.rdf.input;

import com.google.common.collect.ImmutableMap;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Constructor;
import java.util.List;
import javax.xml.XMLConstants;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.parsers.SAXParserFactory;
import org.apache.jena.riot.lang.rdfxml.rrx.ReaderRDFXML_SAX;
import org.apache.jena.riot.system.ParserProfile;
import org.apache.jena.riot.system.StreamRDF;
import org.apache.jena.sparql.util.Context;
import org.apache.jena.vocabulary.RDF;
import org.xml.sax.Attributes;
import org.xml.sax.ContentHandler;
import org.xml.sax.InputSource;
import org.xml.sax.Locator;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.XMLReader;
import org.xml.sax.helpers.AttributesImpl;
import org.xml.sax.helpers.LocatorImpl;
import org.xml.sax.helpers.XMLFilterImpl;

/**
 * Reads RDF/XML: the JDK parses the XML, and Jena's SAX handler makes statements of it. This filter
 * stands between the two, to bound nesting, refuse external entities and protect odd IRIs.
 */
final class RdfXmlReader extends XMLFilterImpl {
  /**
   * Jena refuses an odd IRI and normalises others, but hands whatever starts with {@code _:} to the
   * profile unseen. No XML text can hold the NUL.
   */
  private static final String VERBATIM = "_:\0";

  /**
   * The JDK's own limits differ by version, and stop ordinary ontologies that abbreviate each IRI
   * with an entity. Zero means none.
   */
  private static final ImmutableMap<String, Integer> XML_LIMITS =
      ImmutableMap.of(
          "jdk.xml.entityExpansionLimit", 2_000_000,
          "jdk.xml.totalEntitySizeLimit", 50_000_000,
          "jdk.xml.maxGeneralEntitySizeLimit", 0,
          "jdk.xml.entityReplacementLimit", 0,
          "jdk.xml.elementAttributeLimit", 10_000,
          "jdk.xml.maxElementDepth", 0);

  private final ParserOutput output;
  private Locator locator = new LocatorImpl();
  private int depth;

  /** The depth of the element that holds the XML literal being read, or zero. */
  private int literalDepth;

  private RdfXmlReader(XMLReader parent, ParserOutput output) {
    super(parent);
    this.output = output;
  }

  static void read(InputDocument document, InputStream utf8) {
    // XML forbids blank lines before its declaration, but templates and editors leave them there.
    var text = new PeekedStream(utf8, 1 << 10);
    String blank = text.head().replaceFirst("(?s)\\S.*", "");
    text.drop(blank.length());
    var output = new ParserOutput(document, text, (blank + "<").lines().count());
    var profile =
        new TermProfile(document.base(), document.scope(), output) {
          @Override
          public String resolveIRI(String iri, long line, long column) {
            String written = iri.startsWith(VERBATIM) ? iri.substring(VERBATIM.length()) : iri;
            return super.resolveIRI(written, line, column);
          }
        };
    output.run(profile, () -> parse(output, jenaHandler(document.base(), profile, output)));
  }

  private static void parse(ParserOutput output, ContentHandler handler) {
    try {
      var filter = new RdfXmlReader(newXmlParser(), output);
      filter.setContentHandler(handler);
      filter.setProperty("http://xml.org/sax/properties/lexical-handler", handler);
      filter.parse(new InputSource(output.text()));
    } catch (SAXParseException e) {
      throw output.failure(InputErrors.reason(e), e.getLineNumber());
    } catch (SAXException | IOException e) {
      throw output.failure(InputErrors.reason(e), 0);
    }
  }

  private static XMLReader newXmlParser() throws SAXException {
    XMLReader parser;
    try {
      parser = SAXParserFactory.newDefaultNSInstance().newSAXParser().getXMLReader();
    } catch (ParserConfigurationException e) {
      throw new IllegalStateException(e);
    }
    parser.setFeature("http://xml.org/sax/features/namespace-prefixes", true);
    parser.setFeature("http://xml.org/sax/features/external-general-entities", false);
    parser.setFeature("http://xml.org/sax/features/external-parameter-entities", false);
    parser.setFeature("http://apache.org/xml/features/nonvalidating/load-external-dtd", false);
    parser.setProperty(XMLConstants.ACCESS_EXTERNAL_DTD, "");
    for (var limit : XML_LIMITS.entrySet()) {
      parser.setProperty(limit.getKey(), limit.getValue().toString());
    }
    return parser;
  }

  /** Jena offers its handler only with an XML parser that cannot be configured. */
  private static ContentHandler jenaHandler(String base, ParserProfile profile, StreamRDF output) {
    try {
      Constructor<? extends ContentHandler> constructor =
          Class.forName(ReaderRDFXML_SAX.class.getPackageName() + ".ParserRRX_SAX")
              .asSubclass(ContentHandler.class)
              .getDeclaredConstructor(
                  String.class, ParserProfile.class, StreamRDF.class, Context.class);
      constructor.setAccessible(true);
      return constructor.newInstance(base, profile, output, Context.create());
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("this version of Jena lacks the expected RDF/XML parser", e);
    }
  }

  @Override
  public void setDocumentLocator(Locator locator) {
    this.locator = locator;
    super.setDocumentLocator(locator);
  }

  @Override
  public void startElement(String namespace, String local, String name, Attributes attributes)
      throws SAXException {
    if (++depth > InputLimits.NESTING) {
      throw output.failure(InputLimits.TOO_DEEP, locator.getLineNumber());
    }
    if (literalDepth > 0) {
      super.startElement(namespace, local, name, attributes);
      return;
    }
    String parseType = attributes.getValue(RDF.uri, "parseType");
    if (parseType != null && !parseType.equals("Resource") && !parseType.equals("Collection")) {
      literalDepth = depth;
    }
    super.startElement(namespace, local, name, withVerbatimIris(attributes));
  }

  @Override
  public void endElement(String namespace, String local, String name) throws SAXException {
    if (depth-- == literalDepth) {
      literalDepth = 0;
    }
    super.endElement(namespace, local, name);
  }

  @Override
  public void skippedEntity(String name) {
    throw output.failure(
        "the entity " + name + " is defined outside the file, and is not fetched",
        locator.getLineNumber());
  }

  @Override
  public void error(SAXParseException e) throws SAXException {
    throw e;
  }

  @Override
  public void fatalError(SAXParseException e) throws SAXException {
    throw e;
  }

  private static Attributes withVerbatimIris(Attributes attributes) {
    var copy = new AttributesImpl(attributes);
    for (String local : List.of("about", "resource")) {
      int index = copy.getIndex(RDF.uri, local);
      if (index >= 0 && Iris.isAbsolute(copy.getValue(index))) {
        copy.setValue(index, VERBATIM + copy.getValue(index));
      }
    }
    return copy;
  }
}
