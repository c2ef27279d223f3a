package io.cairn.internal.query.eval;

import io.cairn.Inference;
import io.cairn.internal.facts.Facts;
import io.cairn.internal.facts.ReadContext;
import io.cairn.internal.facts.Scope;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;

/** What all patterns of one query share. For one thread at a time. */
public final class QueryContext {
  private static final int SCOPES_KEPT = 64;

  private final ReadContext reading;
  private final BiFunction<ReadContext, Scope, Facts> source;
  private final Inference inference;
  private final Plan plan;
  private final Function<Node, String> names;
  private final Map<Scope, Facts> recent = new LinkedHashMap<>();

  /**
   * Starts an evaluation.
   *
   * @param source gives the facts of a scope
   * @param inference how far those go beyond the asserted ones
   * @param names spells terms in the plan
   */
  public QueryContext(
      ReadContext reading,
      BiFunction<ReadContext, Scope, Facts> source,
      Inference inference,
      Plan plan,
      Function<Node, String> names) {
    this.reading = reading;
    this.source = source;
    this.inference = inference;
    this.plan = plan;
    this.names = names;
  }

  /** Returns the context for another thread of the query, which reports to no plan. */
  public QueryContext fork(Runnable checkpoint) {
    return new QueryContext(reading.fork(checkpoint), source, inference, Plan.OFF, names);
  }

  public ReadContext reading() {
    return reading;
  }

  public Facts facts(Scope scope) {
    if (recent.size() > SCOPES_KEPT) {
      recent.clear();
    }
    return recent.computeIfAbsent(scope, unused -> source.apply(reading, scope));
  }

  public boolean infers() {
    return inference != Inference.NONE;
  }

  public Inference inference() {
    return inference;
  }

  public Plan plan() {
    return plan;
  }

  public String name(Node term) {
    return names.apply(term);
  }

  public String name(Triple pattern) {
    return name(pattern.getSubject())
        + " "
        + name(pattern.getPredicate())
        + " "
        + name(pattern.getObject());
  }
}
