package io.cairn.internal.rdf.term;

import static java.util.Map.entry;

import java.util.HashMap;
import java.util.Map;
import org.apache.jena.graph.Node;
import org.apache.jena.riot.out.NodeFmtLib;
import org.apache.jena.riot.system.PrefixMapFactory;
import org.apache.jena.shared.PrefixMapping;
import org.apache.jena.shared.impl.PrefixMappingImpl;
import org.jspecify.annotations.Nullable;

/** The prefixes that a query need not declare: those of the loaded files, and the usual ones. */
public final class Prefixes {
  private static final String CAIRN = "cairn";

  private static final Map<String, String> USUAL =
      Map.ofEntries(
          entry(CAIRN, "urn:cairn:"),
          entry("text", "http://jena.apache.org/text#"),
          entry("rdf", "http://www.w3.org/1999/02/22-rdf-syntax-ns#"),
          entry("rdfs", "http://www.w3.org/2000/01/rdf-schema#"),
          entry("owl", "http://www.w3.org/2002/07/owl#"),
          entry("xsd", "http://www.w3.org/2001/XMLSchema#"),
          entry("skos", "http://www.w3.org/2004/02/skos/core#"),
          entry("prov", "http://www.w3.org/ns/prov#"),
          entry("geo", "http://www.w3.org/2003/01/geo/wgs84_pos#"),
          entry("foaf", "http://xmlns.com/foaf/0.1/"),
          entry("dc", "http://purl.org/dc/elements/1.1/"),
          entry("dct", "http://purl.org/dc/terms/"),
          entry("dcterms", "http://purl.org/dc/terms/"),
          entry("schema", "http://schema.org/"),
          entry("dbo", "http://dbpedia.org/ontology/"),
          entry("dbp", "http://dbpedia.org/property/"),
          entry("dbr", "http://dbpedia.org/resource/"),
          entry("dbc", "http://dbpedia.org/resource/Category:"));

  private Prefixes() {}

  /** Returns all of them. A loaded file's wins over a usual one, but for {@code cairn:}. */
  public static Map<String, String> with(Map<String, String> loaded) {
    Map<String, String> all = new HashMap<>(USUAL);
    all.putAll(loaded);
    all.put(CAIRN, USUAL.get(CAIRN));
    return all;
  }

  /** Returns the namespace of one of them, or null. */
  public static @Nullable String undeclared(String prefix, Map<String, String> loaded) {
    return loaded.containsKey(prefix) && !prefix.equals(CAIRN)
        ? loaded.get(prefix)
        : USUAL.get(prefix);
  }

  /** Returns a term as a query would spell it. */
  public static String spell(Node term, Map<String, String> prefixes) {
    return NodeFmtLib.str(term, PrefixMapFactory.createForOutput(prefixes));
  }

  /** Returns a query's own mapping, which declares one of them when the query first uses it. */
  public static PrefixMapping onDemand(Map<String, String> loaded) {
    return new PrefixMappingImpl() {
      @Override
      public @Nullable String getNsPrefixURI(String prefix) {
        String iri = super.getNsPrefixURI(prefix);
        if (iri == null) {
          iri = undeclared(prefix, loaded);
          if (iri != null) {
            set(prefix, iri);
          }
        }
        return iri;
      }
    };
  }
}
