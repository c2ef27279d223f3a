package io.cairn.updater.internal.run;

import io.cairn.internal.query.update.Patch;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.jena.sparql.core.Quad;
import org.jspecify.annotations.Nullable;

/** Keeps the rows of patches on the heap, for a dry run to count. */
final class CountedPatch implements Patch.Target {
  private final List<Map.Entry<Quad, Boolean>> rows = new ArrayList<>();

  private final @Nullable Consumer<Quad> snapshot;

  /** Takes what is given the rows of a snapshot at once, for they are many and all differ. */
  CountedPatch(@Nullable Consumer<Quad> snapshot) {
    this.snapshot = snapshot;
  }

  @Override
  public void set(Quad statement, boolean present) {
    if (snapshot != null) {
      snapshot.accept(statement);
    } else {
      rows.add(Map.entry(statement, present));
    }
  }

  @Override
  public void setPrefix(String prefix, @Nullable String iri) {}

  @Override
  public Runnable begin() {
    int before = rows.size();
    return () -> rows.subList(before, rows.size()).clear();
  }

  /** Returns each statement with whether it is there in the end. */
  Map<Quad, Boolean> net() {
    Map<Quad, Boolean> net = new LinkedHashMap<>();
    rows.forEach(row -> net.put(row.getKey(), row.getValue()));
    return net;
  }
}
