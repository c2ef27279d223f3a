package io.cairn;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.cairn.testing.PublicData;
import java.net.URLDecoder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import org.apache.jena.graph.Node;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Known-item search on the DBpedia films, which have no labels. */
class FilmSearchTest {
  private static final int SAMPLE = 500;

  /** Returns the name that a person would type: no underscores, and no "(1995 film)". */
  private static String name(Node entity) {
    String title = entity.getURI().substring("http://dbpedia.org/resource/".length());
    return URLDecoder.decode(title.replace("+", "%2B"), UTF_8)
        .replace('_', ' ')
        .replaceFirst(" \\([^(]*\\)$", "");
  }

  @Test
  void aNamePutsItsEntityFirst(@TempDir Path folder) {
    Path films = PublicData.file("dbpedia/films");
    try (Cairn cairn = Cairn.open(folder)) {
      cairn.load(films);
      try (Snapshot snapshot = cairn.snapshot()) {
        List<Node> entities =
            new ArrayList<>(
                snapshot.find(Concept.iriPrefix("http://dbpedia.org/resource/")).toList());
        entities.sort(Comparator.comparing(Node::getURI));
        Collections.shuffle(entities, new Random(1));
        List<String> missed = new ArrayList<>();
        for (Node entity : entities.subList(0, SAMPLE)) {
          List<Hit> hits = snapshot.search(Search.of(name(entity)).withLimit(1)).hits();
          if (hits.isEmpty() || !name(hits.get(0).term()).equals(name(entity))) {
            missed.add(name(entity) + " -> " + hits);
          }
        }

        assertTrue(missed.size() <= SAMPLE * 0.01, missed.toString());

        assertEquals(
            "Steven Spielberg", snapshot.search(Search.of("spielberg")).hits().get(0).label());

        Connections.Answer best =
            snapshot.connect(ConnectionQuery.of("ryan", "ephron")).answers().get(0);
        assertEquals("Meg Ryan", name(best.matches().get(0)));
        assertEquals(2, best.triples().size());
      }
    }
  }
}
