package io.cairn.internal.index.store;

import io.cairn.CairnException;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.log.CommitDelta;
import io.cairn.internal.index.log.CommitId;
import io.cairn.internal.index.log.LogHistory;
import io.cairn.internal.index.log.LogRecord;
import io.cairn.internal.rdf.term.StatementChunk;
import io.cairn.internal.rdf.term.TermCodec;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Tells a reader's {@link RelationChanges} how one checkpoint of another process came from the
 * last, by reading the log between them. Its cached sets can then be patched as the writer's are.
 */
final class CheckpointChanges {
  private static final long MOST_BYTES = 1 << 20;

  private CheckpointChanges() {}

  /** Notes the changes between two checkpoints, unless the log lacks them or they are many. */
  static void note(IndexView before, IndexView after, Path folder) {
    Map<Integer, IntStream.Builder> ends = new HashMap<>();
    for (LogRecord record : between(before.commitId(), after.commitId(), folder)) {
      CommitDelta delta = CommitDelta.decode(record.delta());
      // A term may have lost its number, and may have got another.
      collect(delta, before, ends);
      collect(delta, after, ends);
    }
    ends.forEach(
        (relation, numbers) -> {
          long parent = before.relation(relation).version();
          long version = after.relation(relation).version();
          if (version > parent) {
            after.memo().changes().add(relation, parent, version, numbers.build().toArray());
          }
        });
  }

  private static List<LogRecord> between(CommitId from, CommitId to, Path folder) {
    List<LogRecord> records = new ArrayList<>();
    CommitId at = from;
    try (LogHistory history = new LogHistory(folder)) {
      for (long bytes = 0; at.commit() < to.commit(); ) {
        LogRecord record = history.read(at.commit() + 1);
        bytes += record == null ? 0 : record.delta().length;
        if (record == null
            || record.kind() == LogRecord.Kind.OMITTED
            || record.previous() != at.id()
            || bytes > MOST_BYTES) {
          break;
        }
        records.add(record);
        at = new CommitId(record.commit(), record.id());
      }
    } catch (IOException | CairnException e) {
      return List.of(); // the sets are built anew
    }
    return at.equals(to) ? records : List.of();
  }

  private static void collect(
      CommitDelta delta, IndexView view, Map<Integer, IntStream.Builder> ends) {
    StatementChunk statements = delta.statements();
    Dictionary dictionary = new Dictionary(view);
    int[] numbers = new int[statements.termCount()];
    Arrays.setAll(
        numbers,
        i ->
            TermCodec.isLiteral(statements.bytes()[statements.start(i)])
                ? Keys.ABSENT
                : dictionary.number(delta.term(i)));
    for (int i = 0; i < statements.size(); i++) {
      ends.computeIfAbsent(numbers[statements.predicate(i)], unused -> IntStream.builder())
          .add(numbers[statements.subject(i)])
          .add(numbers[statements.object(i)]);
    }
  }
}
