package io.cairn.updater.internal.run;

import io.cairn.Source;
import io.cairn.updater.internal.fetch.Retries;
import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.Quad;

/** Everything that a sync was given beside its feed. */
public record SyncSettings(
    Node graph,
    UnaryOperator<Source> reading,
    Retries retries,
    Duration timeout,
    Duration settle,
    long batch) {
  public static final SyncSettings DEFAULT =
      new SyncSettings(
          Quad.defaultGraphIRI,
          source -> source,
          new Retries(Retries.DEFAULT_COUNT, Duration.ofMillis(250)),
          Duration.ofSeconds(30),
          Duration.ofSeconds(2),
          1_000_000);

  /** The settings while they are being changed. */
  public final class Draft {
    public Node graph = graph();
    public UnaryOperator<Source> reading = reading();
    public Retries retries = retries();
    public Duration timeout = timeout();
    public Duration settle = settle();
    public long batch = batch();
  }

  public SyncSettings with(Consumer<Draft> change) {
    var draft = new Draft();
    change.accept(draft);
    return new SyncSettings(
        draft.graph, draft.reading, draft.retries, draft.timeout, draft.settle, draft.batch);
  }
}
