package io.cairn.reasoner;

import static io.cairn.reasoner.Fixtures.PREFIXES;
import static io.cairn.reasoner.Fixtures.failure;
import static io.cairn.reasoner.Fixtures.rules;
import static io.cairn.reasoner.Fixtures.term;
import static io.cairn.reasoner.Fixtures.write;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import io.cairn.Ontology;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.jena.vocabulary.RDFS;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.model.AddImport;
import org.semanticweb.owlapi.model.IRI;
import org.semanticweb.owlapi.model.OWLClass;
import org.semanticweb.owlapi.model.OWLDataFactory;
import org.semanticweb.owlapi.model.OWLException;
import org.semanticweb.owlapi.model.OWLOntology;
import org.semanticweb.owlapi.model.OWLOntologyManager;

/** Imports name a server of this test's own, which shows whether the compiler asked it. */
class ImportTest {
  private static final String B_UNDER_C = PREFIXES + ":B a owl:Class; rdfs:subClassOf :C .\n";

  @TempDir Path folder;
  private final OntologyCompiler compiler = new OntologyCompiler();
  private final Map<String, String> served = new ConcurrentHashMap<>();
  private final List<String> requests = new CopyOnWriteArrayList<>();
  private HttpServer server;
  private String site;

  @BeforeEach
  void startServer() throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          String path = exchange.getRequestURI().getPath();
          requests.add(path);
          exchange.sendResponseHeaders(served.containsKey(path) ? 200 : 404, 0);
          exchange.getResponseBody().write(served.getOrDefault(path, "").getBytes(UTF_8));
          exchange.close();
        });
    server.start();
    site = "http://localhost:" + server.getAddress().getPort();
  }

  @AfterEach
  void stopServer() {
    server.stop(0);
  }

  private Path importing(String iri) {
    return write(
        folder.resolve("main.ttl"),
        PREFIXES + ":main a owl:Ontology; owl:imports <" + iri + "> . :A rdfs:subClassOf :B .");
  }

  private static void assertImported(Ontology ontology) {
    assertThat(rules(ontology).superConcepts().get(term("A"))).contains(term("C"));
    assertThat(ontology.unusedAxioms()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "<urn:o> <http://www.w3.org/2002/07/owl#imports> <@> . <urn:test:A> <http://www.w3.org/2000/01/rdf-schema#subClassOf> <urn:test:B> .",
        "Ontology(<urn:o> Import(<@>) SubClassOf(<urn:test:A> <urn:test:B>))",
        "Ontology: <urn:o> Import: <@> Class: <urn:test:A> SubClassOf: <urn:test:B>",
        "<Ontology xmlns='http://www.w3.org/2002/07/owl#' ontologyIRI='urn:o'><Import>@</Import><SubClassOf><Class IRI='urn:test:A'/><Class IRI='urn:test:B'/></SubClassOf></Ontology>"
      })
  void everySyntaxImportsFromItsFolderAndNotFromTheNetwork(String text) {
    served.put("/base", B_UNDER_C);
    Path main = write(folder.resolve("main.owl"), text.replace("@", site + "/base"));
    assertThat(failure(() -> compiler.compile(main)))
        .contains("main.owl: cannot find the import <" + site + "/base>", "allow network imports");
    write(folder.resolve("base.ttl"), B_UNDER_C);
    assertImported(compiler.compile(main));
    assertThat(requests).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "<@#> a <http://www.w3.org/2002/07/owl#Ontology> . <urn:test:B> <http://www.w3.org/2000/01/rdf-schema#subClassOf> <urn:test:C> .",
        "Ontology(<urn:o> <@> SubClassOf(<urn:test:B> <urn:test:C>))",
        "Ontology: <@> Class: <urn:test:C> Class: <urn:test:B> SubClassOf: <urn:test:C>",
        "<Ontology xmlns='http://www.w3.org/2002/07/owl#' ontologyIRI='@'><SubClassOf><Class IRI='urn:test:B'/><Class IRI='urn:test:C'/></SubClassOf></Ontology>"
      })
  void prefersTheSiblingThatDeclaresTheIri(String text) {
    write(folder.resolve("base.ttl"), PREFIXES + ":other a owl:Ontology .");
    write(folder.resolve("broken.owl"), "<?xml version='1.0'?><");
    write(folder.resolve("upper.owl"), text.replace("@", site + "/base"));
    assertImported(compiler.compile(importing(site + "/base")));
  }

  @Test
  void doesNotTakeAFileForItsOwnImport() {
    assertThat(failure(() -> compiler.compile(importing(site + "/main")))).contains("cannot find");
  }

  @Test
  void followsCyclesAndRelativeImportsAndSkipsTheBuiltInVocabularies() {
    write(
        folder.resolve("parts/base.ttl"),
        B_UNDER_C + "<> owl:imports :main, <../main.ttl>, <base.ttl> .");
    assertImported(compiler.compile(importing("parts/base.ttl")));
    write(folder.resolve("parts/base.ttl"), B_UNDER_C + "<> owl:imports owl:, rdfs: .");
    assertImported(compiler.compile(importing("parts/base.ttl")));
  }

  @Test
  void namesTheImportedFileThatIsBroken() {
    write(folder.resolve("base.ttl"), PREFIXES + ":B :C .");
    assertThat(failure(() -> compiler.compile(importing(site + "/base"))))
        .contains("base.ttl:2: not valid Turtle");
  }

  @Test
  void readsTheCatalogBesideTheFile() {
    write(
        folder.resolve("catalog-v001.xml"),
        """
        <?xml version="1.0" encoding="UTF-8" standalone="no"?>
        <catalog prefer="public" xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">
          <group prefer="public" xml:base=""><uri name="%s/base" uri="my imports/b.ttl"/></group>
        </catalog>
        """
            .formatted(site));
    Path main = importing(site + "/base");
    assertThat(failure(() -> compiler.compile(main))).contains("b.ttl does not exist");
    write(folder.resolve("my imports/b.ttl"), B_UNDER_C);
    assertImported(compiler.compile(main));
  }

  @Test
  void readsAChosenCatalogAndThoseItLeadsTo() {
    Path first =
        write(
            folder.resolve("a/first.xml"), "<catalog><nextCatalog catalog='next.xml'/></catalog>");
    write(
        folder.resolve("a/next.xml"),
        "<catalog><rewriteURI uriStartString='%s/' rewritePrefix='../mirror/'/><nextCatalog catalog='first.xml'/></catalog>"
            .formatted(site));
    write(folder.resolve("mirror/v1/base"), B_UNDER_C);
    Path main = importing(site + "/v1/base");
    assertImported(compiler.withCatalog(first).compile(main));

    write(first, "<catalog><nextCatalog catalog='" + site + "/next.xml'/></catalog>");
    assertThat(failure(() -> compiler.withCatalog(first).compile(main)))
        .contains("first.xml:1", "not a local catalog");
    assertThat(requests).isEmpty();
  }

  @Test
  void fetchesWhenAsked() {
    OntologyCompiler online = compiler.withNetworkImports(true);
    Path main = importing(site + "/middle");
    assertThat(failure(() -> online.compile(main))).contains("/middle", "status 404");
    served.put("/middle", PREFIXES + "<> owl:imports <base> .");
    served.put("/base", B_UNDER_C);
    assertImported(online.compile(main));
  }

  @Test
  void aFetchedDocumentCannotImportALocalFile() {
    Path local = write(folder.resolve("local.ttl"), B_UNDER_C);
    served.put("/middle", PREFIXES + "<> owl:imports <" + local.toUri() + "> .");
    assertThat(
            failure(() -> compiler.withNetworkImports(true).compile(importing(site + "/middle"))))
        .contains("cannot find the import <file:");
  }

  @Test
  void aJsonLdContextIsFetchedOnlyWhenAsked() {
    String context =
        "{\"@context\": {\"under\": {\"@id\": \"" + RDFS.subClassOf + "\", \"@type\": \"@id\"}}}";
    String text = "{\"@context\": \"CONTEXT\", \"@id\": \"urn:test:A\", \"under\": \"urn:test:C\"}";
    served.put("/context", context);
    Path main = write(folder.resolve("o.jsonld"), text.replace("CONTEXT", site + "/context"));
    assertThat(failure(() -> compiler.compile(main)))
        .contains("o.jsonld", "/context> is not fetched");
    assertThat(requests).isEmpty();
    assertImported(compiler.withNetworkImports(true).compile(main));
  }

  @Test
  void aLoadedOntologyMustHaveItsImports() throws OWLException {
    OWLOntologyManager manager = OWLManager.createOWLOntologyManager();
    OWLDataFactory owl = manager.getOWLDataFactory();
    IRI base = IRI.create(site + "/base");
    OWLClass b = owl.getOWLClass("urn:test:B");
    OWLOntology main =
        manager.createOntology(Set.of(owl.getOWLSubClassOfAxiom(owl.getOWLClass("urn:test:A"), b)));
    main.applyChange(new AddImport(main, owl.getOWLImportsDeclaration(base)));
    assertThat(failure(() -> compiler.compile(main))).endsWith("/base> is not loaded");
    manager.createOntology(
        Set.of(owl.getOWLSubClassOfAxiom(b, owl.getOWLClass("urn:test:C"))), base);
    assertImported(compiler.compile(main));
  }
}
