package io.cairn.internal.query.expr;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cairn.internal.query.batch.Batch;
import io.cairn.internal.rdf.term.TermCodec;
import io.cairn.internal.rdf.value.Ids;
import java.util.UUID;
import org.apache.jena.graph.NodeFactory;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/**
 * BNODE with a string, which is one node within a solution. Consecutive assignments see the same
 * solutions as batches of which each has the columns of the one before, and more.
 */
final class BlankNodes {
  private Batch latest = Batch.UNIT;
  private @Nullable Selection latestEvaluation;
  private String series = "";

  Operation labelled(Arena arena, Operation label) {
    return rows -> {
      long[] labels = label.evaluate(rows);
      if (latestEvaluation != arena.evaluation() && !extendsLatest(rows.whole())) {
        series = UUID.randomUUID().toString();
      }
      latest = rows.whole();
      latestEvaluation = arena.evaluation();
      long[] nodes = new long[rows.size()];
      for (int row = 0; row < nodes.length; row++) {
        arena.tick();
        BytesRef term = labels[row] == Ids.UNBOUND ? null : arena.bytes(labels[row]);
        if (term != null && StringForms.isSimple(term)) {
          String name = series + rows.rowOfWhole(row) + " " + TermCodec.text(term).utf8ToString();
          nodes[row] =
              arena.of(
                  NodeFactory.createBlankNode(
                      UUID.nameUUIDFromBytes(name.getBytes(UTF_8)).toString()));
        }
      }
      return nodes;
    };
  }

  private boolean extendsLatest(Batch rows) {
    boolean hasMore = rows.width() > latest.width();
    for (int slot = 0; slot < latest.width(); slot++) {
      if (latest.has(slot) && latest.column(slot) != rows.column(slot)) {
        return false;
      }
      hasMore |= rows.has(slot) && !latest.has(slot);
    }
    return hasMore && rows.size() == latest.size() && !series.isEmpty();
  }
}
