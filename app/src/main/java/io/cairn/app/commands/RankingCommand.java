package io.cairn.app.commands;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.common.collect.Sets;
import io.cairn.Cairn;
import io.cairn.Ranking;
import io.cairn.Snapshot;
import io.cairn.Transaction;
import io.cairn.app.output.TermSyntax;
import io.cairn.app.output.TextTable;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.apache.jena.graph.Node;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code cairn ranking}. */
@Command(
    name = "ranking",
    description = {
      "Show or set what properties count for in a search.",
      "An IRI may be written with a prefix. Nothing has to be loaded again."
    })
final class RankingCommand extends IndexCommand {
  @Option(
      names = "--weight",
      arity = "2",
      paramLabel = "IRI WEIGHT",
      hideParamSyntax = true,
      description = "Count the words of a property so many times, from 0 to 100. The default is 1.")
  private List<String> weights = new ArrayList<>();

  @Option(
      names = "--name",
      paramLabel = "IRI",
      description = "Take the values of this property for names.")
  private List<String> names = new ArrayList<>();

  @Option(
      names = "--not-name",
      paramLabel = "IRI",
      description = "Take the values of this property for ordinary text.")
  private List<String> others = new ArrayList<>();

  @Option(names = "--reset", description = "Forget the earlier settings first.")
  private boolean reset;

  @Override
  void run() {
    if (weights.isEmpty() && names.isEmpty() && others.isEmpty() && !reset) {
      try (Cairn cairn = Cairn.openReadOnly(index());
          Snapshot snapshot = cairn.snapshot()) {
        show(snapshot.ranking(), new TermSyntax(snapshot.prefixes(), this::wrongCall));
      }
      return;
    }
    try (Cairn cairn = openExisting();
        Transaction transaction = cairn.begin();
        Snapshot snapshot = cairn.snapshot()) {
      TermSyntax terms = new TermSyntax(snapshot.prefixes(), this::wrongCall);
      Ranking ranking =
          changed(
              reset ? Ranking.standard() : snapshot.ranking(),
              text -> property(text, terms, snapshot));
      transaction.setRanking(ranking);
      transaction.commit();
      show(ranking, terms);
    }
  }

  private Node property(String text, TermSyntax terms, Snapshot snapshot) {
    Node property = terms.iri(text);
    if (snapshot.count(Node.ANY, Node.ANY, property, Node.ANY) == 0) {
      console().warn("no statement has the property " + terms.brief(property) + " yet");
    }
    return property;
  }

  private Ranking changed(Ranking before, Function<String, Node> properties) {
    Ranking ranking = before;
    for (List<String> pair : Lists.partition(weights, 2)) {
      Node property = properties.apply(pair.get(0));
      try {
        ranking = ranking.withWeight(property, Double.parseDouble(pair.get(1)));
      } catch (IllegalArgumentException e) {
        throw wrongCall("a weight is a number from 0 to 100, not '" + pair.get(1) + "'");
      }
    }
    for (String name : Iterables.concat(names, others)) {
      if (names.contains(name) && others.contains(name)) {
        throw wrongCall(name + " is given to both --name and --not-name");
      }
      ranking = ranking.withName(properties.apply(name), names.contains(name));
    }
    return ranking;
  }

  private void show(Ranking ranking, TermSyntax terms) {
    if (ranking.equals(Ranking.standard())) {
      console().println("The index has the standard ranking.");
      return;
    }
    TextTable table = new TextTable(console(), List.of("property", "weight", "name"));
    for (Node property : Sets.union(ranking.weights().keySet(), ranking.names().keySet())) {
      Boolean isName = ranking.names().get(property);
      table.add(
          List.of(
              terms.brief(property),
              BigDecimal.valueOf(ranking.weights().getOrDefault(property, 1.0))
                  .stripTrailingZeros()
                  .toPlainString(),
              isName == null ? "" : isName ? "yes" : "no"));
    }
    table.finish();
  }
}
