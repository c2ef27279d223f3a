package io.cairn.app.commands;

import io.cairn.Inference;
import io.cairn.Snapshot;
import io.cairn.StandingQuery;
import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say how much a reading command infers, and for how long it may work. */
final class ViewOptions {
  @Option(
      names = "--inference",
      paramLabel = "LEVEL",
      completionCandidates = Levels.class,
      description = "How much of the ontology to apply: none, hierarchy or full (the default).")
  private Inference inference = Inference.FULL;

  @Option(
      names = "--timeout",
      paramLabel = "SECONDS",
      converter = Arguments.Seconds.class,
      description = "Fail if it takes longer.")
  private @Nullable Duration timeout;

  Snapshot applyTo(Snapshot snapshot) {
    Snapshot view = snapshot.withInference(inference);
    return timeout == null ? view : view.withTimeout(timeout);
  }

  StandingQuery applyTo(StandingQuery query) {
    StandingQuery seen = query.withInference(inference);
    return timeout == null ? seen : seen.withTimeout(timeout);
  }

  ShardedIndex.View onCluster(boolean union) {
    return new ShardedIndex.View(inference, union, timeout);
  }

  static final class Levels implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return List.of("none", "hierarchy", "full").iterator();
    }
  }
}
