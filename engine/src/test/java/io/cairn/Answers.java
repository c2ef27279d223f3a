package io.cairn;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Iterables;
import com.google.common.collect.Multiset;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.binding.BindingBuilder;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.sparql.exec.RowSet;

/** What a subscriber holds of a standing query's answer. */
final class Answers implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofSeconds(60);

  final Multiset<Binding> rows = HashMultiset.create();
  final List<AnswerChange> changes = new ArrayList<>();
  final Watch watch;

  Answers(Watch watch) {
    this.watch = watch;
  }

  AnswerChange next() {
    AnswerChange change = watch.next(PATIENCE).orElseThrow();
    if (change.kind() == AnswerChange.Kind.WHOLE) {
      rows.clear();
    }
    change.removed().forEach(row -> assertThat(rows.remove(row)).as("%s is held", row).isTrue());
    rows.addAll(change.added());
    changes.add(change);
    return change;
  }

  /** Takes changes up to that of a commit, which must have one. */
  void reach(long commit) {
    while (changes.isEmpty() || Iterables.getLast(changes).commit() < commit) {
      next();
    }
  }

  static Multiset<Binding> fresh(Snapshot snapshot, String query) {
    Multiset<Binding> rows = HashMultiset.create();
    try (QueryExec execution = snapshot.query(query)) {
      RowSet all = execution.select();
      all.forEachRemaining(
          row -> {
            BindingBuilder selected = Binding.builder();
            all.getResultVars().stream()
                .filter(row::contains)
                .forEach(variable -> selected.add(variable, row.get(variable)));
            rows.add(selected.build());
          });
    }
    return rows;
  }

  @Override
  public void close() {
    watch.close();
  }
}
