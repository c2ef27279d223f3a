package io.cairn.internal.index.write;

import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.format.Positions;
import io.cairn.internal.index.scratch.Tuples;
import io.cairn.internal.index.store.ListCursor;

/**
 * The paper's batch update, for one relation. The subjects' position lists hold addresses in the
 * list of objects and the other way round, so both lists are first laid out, which settles every
 * address, and then written.
 */
final class RelationUpdate {
  /** The columns of the changes. */
  static final int SUBJECT = 0;

  static final int OBJECT = 1;
  static final int GRAPH = 2;
  static final int OP = 3;

  private final Batch batch;
  private final int relation;
  private final Tuples changes;

  RelationUpdate(Batch batch, int relation) {
    this.batch = batch;
    this.relation = relation;
    this.changes = new Tuples(batch.scratch, 4);
  }

  /** Takes a change, by numbers. Of several to one statement the last counts. */
  void change(int subject, int object, int graph, int op) {
    changes.add(subject, object, graph, op);
  }

  void apply(DocumentSink sink) {
    changes.sortBy(SUBJECT, OBJECT, GRAPH);
    long edges = keepEffective();
    if (changes.size() > 0) {
      ListLayout subjects = new ListLayout(batch, Keys.subjects(relation), changes, sink);
      changes.sortBy(OBJECT);
      ListLayout objects = new ListLayout(batch, Keys.objects(relation), changes, sink);
      changes.release();
      write(subjects, objects.editsOfOpposite(), sink);
      write(objects, subjects.editsOfOpposite(), sink);
      batch.tally(relation, edges, 0, subjects.memberChange(), objects.memberChange());
    }
    changes.release();
  }

  private void write(ListLayout layout, Tuples edits, DocumentSink sink) {
    // An offset can be freed and taken again in one batch, so removals come first.
    edits.sortBy(PositionEdits.MEMBER, PositionEdits.ADDRESS, GRAPH, OP);
    new ListWriter(batch, layout, new LinkContent(layout.oldList()), edits, sink).write();
  }

  /** Drops the changes that change nothing, and returns what the rest add to the count. */
  private long keepEffective() {
    ListCursor subjects = batch.base.list(Keys.subjects(relation)).cursor();
    ListCursor objects = batch.base.list(Keys.objects(relation)).cursor();
    int firstNew = batch.numbering.firstNew();
    long kept = 0;
    long edges = 0;
    for (long row = 0; row < changes.size(); row++) {
      int subject = changes.get(row, SUBJECT);
      int object = changes.get(row, OBJECT);
      int graph = changes.get(row, GRAPH);
      int op = changes.get(row, OP);
      if (row + 1 < changes.size()
          && changes.get(row + 1, OBJECT) == object
          && changes.get(row + 1, SUBJECT) == subject
          && changes.get(row + 1, GRAPH) == graph) {
        continue;
      }
      int address =
          subject < firstNew && object < firstNew ? objects.address(object) : ListCursor.NO_ADDRESS;
      boolean present =
          address != ListCursor.NO_ADDRESS && subjects.has(subject, Positions.of(address, graph));
      if (present == (op == ChangeKind.REMOVE)) {
        changes.set(kept, SUBJECT, subject);
        changes.set(kept, OBJECT, object);
        changes.set(kept, GRAPH, graph);
        changes.set(kept++, OP, op);
        edges += ChangeKind.sign(op);
        batch.statement(graph, false, op);
        batch.recorder.link(op, graph, subject, relation, object);
        if (relation == batch.typeRelation) {
          batch.events.add(
              subject, op == ChangeKind.ADD ? Batch.GAINS_TYPE : Batch.LOSES_TYPE, object);
        }
      }
    }
    changes.truncate(kept);
    return edges;
  }
}
