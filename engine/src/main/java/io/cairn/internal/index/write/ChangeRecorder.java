package io.cairn.internal.index.write;

import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.log.CommitDelta;
import io.cairn.internal.index.scratch.ByteStrings;
import io.cairn.internal.index.store.Dictionary;
import io.cairn.internal.index.store.IndexView;
import io.cairn.internal.index.store.RelationChanges;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntFunction;
import org.apache.lucene.util.ArrayUtil;

/**
 * Takes the statements that a batch really adds or removes. It hands them to the log by their
 * terms, and to the {@link RelationChanges} by their numbers.
 */
final class ChangeRecorder {
  private static final class Ends {
    int[] numbers = {};
    int size;
  }

  private final IndexView base;
  private final CommitDelta.Encoder delta;
  private final IntFunction<byte[]> names;
  private final Map<Integer, Ends> byRelation = new HashMap<>();
  private long count;

  ChangeRecorder(IndexView base, Numbering numbering, CommitDelta.Encoder delta) {
    Dictionary dictionary = new Dictionary(base);
    this.base = base;
    this.delta = delta;
    this.names = number -> numbering.term(number, dictionary);
  }

  void link(int op, int graph, int subject, int relation, int object) {
    delta.add(op == ChangeKind.ADD, graph, subject, relation, object, null, names);
    note(relation, subject, object);
  }

  /** Takes a statement whose object is one of some literals. */
  void literal(int op, int graph, int subject, int relation, ByteStrings literals, int index) {
    if (delta.isOpen()) {
      delta.add(
          op == ChangeKind.ADD, graph, subject, relation, Keys.ABSENT, literals.get(index), names);
    }
    note(relation, subject, Keys.ABSENT);
  }

  private void note(int relation, int subject, int object) {
    if (++count <= RelationChanges.MAX_STATEMENTS) {
      Ends ends = byRelation.computeIfAbsent(relation, unused -> new Ends());
      ends.numbers = ArrayUtil.grow(ends.numbers, ends.size + 2);
      ends.numbers[ends.size++] = subject;
      ends.numbers[ends.size++] = object;
    }
  }

  /** Ends the batch, which gave a version to each relation that it changed. */
  void finish(long version) {
    if (count <= RelationChanges.MAX_STATEMENTS) {
      byRelation.forEach(
          (relation, ends) ->
              base.memo()
                  .changes()
                  .add(
                      relation,
                      base.relation(relation).version(),
                      version,
                      Arrays.copyOf(ends.numbers, ends.size)));
    }
  }
}
