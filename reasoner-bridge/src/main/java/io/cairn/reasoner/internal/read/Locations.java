package io.cairn.reasoner.internal.read;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Ascii;
import io.cairn.CairnException;
import io.cairn.internal.rdf.input.Compression;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the document that an IRI stands for: through the catalog, as a {@code file:} IRI, among the
 * files beside the document that names it, and last, if that is allowed, on the network.
 */
final class Locations {
  private static final String DEFAULT_CATALOG = "catalog-v001.xml";
  private static final Pattern EXTENSION =
      Pattern.compile(
          "(?i)\\.(owl|rdfs?|xml|ttl|n3|nt|nq|trig|jsonld|json|owx|ofn|omn)(\\.("
              + Compression.EXTENSIONS
              + "))?$");

  /** A larger file is not opened merely to see which ontology it holds: it is likely data. */
  private static final int MAX_PROBED_LENGTH = 16 << 20;

  private final Path catalogFile;
  private final boolean network;
  private final Map<Path, Set<String>> probed = new HashMap<>();
  private @Nullable XmlCatalog catalog;

  Locations(Path root, @Nullable Path catalogFile, boolean network) {
    this.catalogFile = catalogFile == null ? root.resolveSibling(DEFAULT_CATALOG) : catalogFile;
    this.network = network;
    if (catalogFile != null) {
      catalog = new XmlCatalog();
      catalog.add(catalogFile);
    }
  }

  /** Returns the ontology that {@code from} imports as {@code iri}. */
  OntologyDocument open(String iri, OntologyDocument from) {
    String missing = "cannot find the import <" + iri + ">: ";
    try {
      Optional<URI> listed = catalog().find(iri);
      URI target = listed.orElseGet(() -> from.location().resolve(XmlCatalog.uri(iri)));
      String scheme = Ascii.toLowerCase(String.valueOf(target.getScheme()));
      // Only the user's own catalog may lead from a fetched document to a local file.
      if (scheme.equals("file") && (listed.isPresent() || from.isLocal())) {
        if (Files.exists(path(target))) {
          return OntologyDocument.read(path(target), OntologyDocument.MAX_LENGTH);
        } else if (listed.isPresent()) {
          throw from.error(0, missing + "the catalog's " + path(target) + " does not exist", null);
        }
      }
      if (listed.isEmpty() && from.isLocal()) {
        Optional<Path> sibling = sibling(iri, path(from.location()));
        if (sibling.isPresent()) {
          return OntologyDocument.read(sibling.get(), OntologyDocument.MAX_LENGTH);
        }
      }
      boolean web = scheme.equals("http") || scheme.equals("https");
      if (web && network) {
        return OntologyDocument.fetch(target);
      }
      throw from.error(
          0,
          missing
              + "put it in the same folder, or list a local copy in a catalog"
              + (web ? ", or allow network imports" : ""),
          null);
    } catch (IllegalArgumentException | IOException e) {
      throw from.error(0, missing + OntologyDocument.reason(e), e);
    }
  }

  static Path path(URI file) {
    return Path.of(URI.create(file.toASCIIString().replaceFirst("#.*", "")));
  }

  /** The default catalog is read late, so that a broken one troubles only those who need it. */
  private XmlCatalog catalog() {
    if (catalog == null) {
      catalog = new XmlCatalog();
      if (Files.exists(catalogFile)) {
        catalog.add(catalogFile);
      }
    }
    return catalog;
  }

  /** Prefers a file that declares the IRI to one that is merely named like its last segment. */
  private Optional<Path> sibling(String iri, Path importer) throws IOException {
    String name = Header.normalize(iri);
    String stem = stem(name.substring(Math.max(name.lastIndexOf('/'), name.lastIndexOf(':')) + 1));
    Predicate<Path> namedAlike = file -> stem(file.getFileName().toString()).equalsIgnoreCase(stem);
    List<Path> files;
    try (Stream<Path> folder = Files.list(requireNonNull(importer.getParent()))) {
      files =
          folder
              .filter(file -> Files.isRegularFile(file) && !file.equals(importer))
              .filter(namedAlike.or(file -> EXTENSION.matcher(file.toString()).find()))
              .sorted(
                  Comparator.comparing(namedAlike.negate()::test).thenComparing(Path::compareTo))
              .toList();
    }
    return files.stream()
        .filter(file -> probed.computeIfAbsent(file, Locations::declaredNames).contains(name))
        .findFirst()
        .or(() -> files.stream().filter(namedAlike).findFirst());
  }

  private static String stem(String fileName) {
    return EXTENSION.matcher(fileName).replaceFirst("");
  }

  private static Set<String> declaredNames(Path file) {
    try {
      OntologyDocument document = OntologyDocument.read(file, MAX_PROBED_LENGTH);
      OntologySyntax syntax = OntologySyntax.of(document);
      if (!syntax.isRdf()) {
        return Header.names(document, syntax);
      }
      return Header.of(RdfReader.read(document, syntax, false)).names();
    } catch (CairnException e) {
      // A folder holds all sorts of files, and nobody has asked for this one.
      return Set.of();
    }
  }
}
