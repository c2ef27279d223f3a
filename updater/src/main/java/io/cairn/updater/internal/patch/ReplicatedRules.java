package io.cairn.updater.internal.patch;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cairn.CairnException;
import io.cairn.Ontology;
import io.cairn.Ranking;
import io.cairn.internal.query.update.PatchWriter;
import io.cairn.internal.rdf.input.NQuadsWriter;
import io.cairn.updater.internal.run.PendingCommit;
import java.io.ByteArrayInputStream;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;

/**
 * Gives a replica the ontology and the ranking that the headers of Cairn's patches carry, for a
 * commit of one file.
 */
final class ReplicatedRules {
  private ReplicatedRules() {}

  /** Removes the prefixes, before a snapshot brings its own. */
  static void dropPrefixes(PendingCommit pending) {
    String rows =
        pending.before().prefixes().keySet().stream()
            .map(
                prefix ->
                    "PD " + NQuadsWriter.format(NodeFactory.createLiteralString(prefix)) + " .\n")
            .collect(Collectors.joining());
    pending.unlessDry(
        transaction ->
            transaction.patch(new ByteArrayInputStream(rows.getBytes(UTF_8)), "the prefixes"));
  }

  /**
   * Applies the headers of a file.
   *
   * @param isSnapshot whether they are all that there is, and not changes
   */
  static void apply(PatchFile file, boolean isSnapshot, PendingCommit pending) {
    try {
      List<String> ontologies = file.values(PatchWriter.ONTOLOGY);
      if (isSnapshot || !ontologies.isEmpty()) {
        byte[] rules =
            Base64.getDecoder()
                .decode(ontologies.isEmpty() ? "" : ontologies.get(ontologies.size() - 1));
        Ontology ontology = rules.length == 0 ? null : Ontology.fromBytes(rules);
        pending.unlessDry(transaction -> transaction.setOntology(ontology));
      }
      Ranking ranking = ranking(file, isSnapshot ? Ranking.standard() : pending.before().ranking());
      pending.unlessDry(transaction -> transaction.setRanking(ranking));
    } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
      throw new CairnException(
          CairnException.Kind.INPUT, file.name() + ": a header is malformed: " + e.getMessage(), e);
    }
  }

  private static Ranking ranking(PatchFile file, Ranking before) {
    Map<Node, Double> weights = new HashMap<>(before.weights());
    Map<Node, Boolean> names = new HashMap<>(before.names());
    file.values(PatchWriter.WEIGHT).forEach(edit -> edit(weights, edit, Double::valueOf));
    file.values(PatchWriter.NAME).forEach(edit -> edit(names, edit, Boolean::valueOf));
    Ranking ranking = Ranking.standard();
    for (Map.Entry<Node, Double> weight : weights.entrySet()) {
      ranking = ranking.withWeight(weight.getKey(), weight.getValue());
    }
    for (Map.Entry<Node, Boolean> name : names.entrySet()) {
      ranking = ranking.withName(name.getKey(), name.getValue());
    }
    return ranking;
  }

  private static <V> void edit(Map<Node, V> settings, String edit, Function<String, V> parser) {
    int space = edit.lastIndexOf(' ');
    String value = edit.substring(space + 1);
    settings.compute(
        NodeFactory.createURI(edit.substring(0, space)),
        (property, old) -> value.isEmpty() ? null : parser.apply(value));
  }
}
