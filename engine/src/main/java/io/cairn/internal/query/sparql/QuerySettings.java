package io.cairn.internal.query.sparql;

import io.cairn.Inference;
import io.cairn.internal.facts.AssertedFacts;
import io.cairn.internal.facts.ReadContext;
import io.cairn.internal.facts.Scope;
import io.cairn.internal.index.format.Manifest.Counter;
import io.cairn.internal.index.store.IndexView;
import io.cairn.internal.query.eval.Plan;
import io.cairn.internal.query.eval.QueryContext;
import io.cairn.internal.rdf.term.Prefixes;
import io.cairn.internal.reason.EntailedFacts;
import java.io.Serializable;
import java.util.Map;

/**
 * How queries see a view.
 *
 * @param union whether their default graph is all graphs together
 */
public record QuerySettings(Inference inference, boolean union) implements Serializable {
  public static final QuerySettings STANDARD = new QuerySettings(Inference.FULL, false);

  public Scope defaultScope() {
    return union ? Scope.ALL : Scope.DEFAULT;
  }

  public boolean infers(IndexView view) {
    return inference != Inference.NONE && view.manifest().get(Counter.ONTOLOGY_VERSION) != 0;
  }

  /** Starts an evaluation, whose plan spells terms with these prefixes. */
  public QueryContext evaluate(
      IndexView view, Runnable checkpoint, Plan plan, Map<String, String> prefixes) {

    boolean infers = infers(view);
    return new QueryContext(
        new ReadContext(view, checkpoint),
        (reading, scope) ->
            infers
                ? EntailedFacts.of(new AssertedFacts(reading, scope), inference == Inference.FULL)
                : new AssertedFacts(reading, scope),
        infers ? inference : Inference.NONE,
        plan,
        term -> Prefixes.spell(term, prefixes));
  }
}
