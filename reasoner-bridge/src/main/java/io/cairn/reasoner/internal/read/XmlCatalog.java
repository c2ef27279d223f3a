package io.cairn.reasoner.internal.read;

import static com.google.common.base.Preconditions.checkArgument;

import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import javax.xml.XMLConstants;
import org.xml.sax.Attributes;
import org.xml.sax.SAXException;

/**
 * An OASIS XML catalog, such as Protégé writes: its {@code uri}, {@code system}, {@code rewriteURI}
 * and {@code nextCatalog} entries. The JDK's reader would follow a {@code nextCatalog} onto the
 * network.
 */
final class XmlCatalog {
  private final Map<String, URI> exact = new HashMap<>();
  private final Map<String, URI> prefixes = new HashMap<>();
  private final Set<URI> seen = new HashSet<>();

  /** Adds the entries of a file. Those that are already here take precedence. */
  void add(Path file) {
    OntologyDocument document = OntologyDocument.read(file, OntologyDocument.MAX_LENGTH);
    if (seen.add(document.location())) {
      var entries = new Entries(document.location());
      Xml.parse(document, entries);
      entries.next.forEach(this::add);
    }
  }

  Optional<URI> find(String iri) {
    return Optional.ofNullable(exact.get(iri))
        .or(
            () ->
                prefixes.entrySet().stream()
                    .filter(prefix -> iri.startsWith(prefix.getKey()))
                    .max(Comparator.comparingInt(prefix -> prefix.getKey().length()))
                    .map(p -> uri(p.getValue() + iri.substring(p.getKey().length()))));
  }

  /** Parses a reference, escaping what people leave unescaped in the name of a file. */
  static URI uri(String reference) {
    return URI.create(reference.replace(" ", "%20").replace('\\', '/'));
  }

  private final class Entries extends Xml.Handler {
    final List<Path> next = new ArrayList<>();
    private final Deque<URI> bases = new ArrayDeque<>();

    Entries(URI location) {
      bases.push(location);
    }

    @Override
    public void startElement(String namespace, String name, String tag, Attributes attributes)
        throws SAXException {
      if (bases.size() == 1 && !name.equals("catalog")) {
        throw problem("the root element of a catalog is <catalog>, not <" + tag + ">");
      }
      try {
        String base = attributes.getValue(XMLConstants.XML_NS_URI, "base");
        bases.push(base == null ? bases.element() : resolve(base));
        switch (name) {
          case "uri" -> put(exact, attributes, "name", "uri");
          case "system" -> put(exact, attributes, "systemId", "uri");
          case "rewriteURI" -> put(prefixes, attributes, "uriStartString", "rewritePrefix");
          case "nextCatalog" -> next(resolve(required(attributes, "catalog")));
          default -> {}
        }
      } catch (IllegalArgumentException e) {
        throw problem(OntologyDocument.reason(e));
      }
    }

    @Override
    public void endElement(String namespace, String name, String tag) {
      bases.pop();
    }

    private void put(Map<String, URI> entries, Attributes attributes, String key, String target) {
      entries.putIfAbsent(required(attributes, key), resolve(required(attributes, target)));
    }

    private void next(URI catalog) {
      checkArgument("file".equals(catalog.getScheme()), "%s is not a local catalog", catalog);
      next.add(Locations.path(catalog));
    }

    private URI resolve(String reference) {
      return bases.element().resolve(uri(reference));
    }

    private static String required(Attributes attributes, String name) {
      String value = attributes.getValue(name);
      checkArgument(value != null, "the attribute %s is missing", name);
      return value;
    }
  }
}
