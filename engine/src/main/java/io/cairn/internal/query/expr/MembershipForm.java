package io.cairn.internal.query.expr;

import io.cairn.internal.rdf.term.TermCodec;
import io.cairn.internal.rdf.value.Ids;
import io.cairn.internal.rdf.value.InlineLiterals;
import io.cairn.internal.rdf.value.InlineNumbers;
import io.cairn.internal.rdf.value.Value;
import io.cairn.internal.rdf.value.ValueSet;
import java.util.List;
import org.apache.jena.graph.Node;
import org.apache.lucene.internal.hppc.LongHashSet;
import org.apache.lucene.util.BytesRef;

/** IN with a list of terms, which are hashed when the first row comes. */
final class MembershipForm implements Form {
  private final Arena arena;
  private final List<Node> members;

  /** The ids of the members that are IRIs or inline integers. */
  private final LongHashSet ids = new LongHashSet(0);

  /** The members but for IRIs. */
  private final ValueSet values = new ValueSet();

  private boolean isHashed;
  private boolean hasOthers;
  private boolean hasTriples;

  MembershipForm(Arena arena, List<Node> members) {
    this.arena = arena;
    this.members = members;
  }

  private void hash() {
    for (Node member : members) {
      arena.tick();
      if (member.isURI()) {
        ids.add(arena.terms().id(member));
        continue;
      }
      byte[] term = TermCodec.encode(member);
      long inline = InlineLiterals.id(term, 0, term.length);
      if (InlineNumbers.isXsdInteger(inline)) {
        ids.add(inline);
      } else if (member.isBlank()) {
        ids.add(arena.terms().id(member));
      } else {
        hasOthers = true;
      }
      hasTriples |= member.isTripleTerm();
      values.add(Value.of(new BytesRef(term)));
    }
    isHashed = true;
  }

  @Override
  public void quickly(long[][] arguments, long[] results) {
    if (!isHashed) {
      hash();
    }
    long[] probes = arguments[0];
    for (int row = 0; row < results.length; row++) {
      long id = probes[row];
      boolean isDecided =
          Ids.isIndividual(id) ? !hasTriples : InlineNumbers.isXsdInteger(id) && !hasOthers;
      results[row] =
          ids.contains(id) ? InlineLiterals.TRUE : isDecided ? InlineLiterals.FALSE : PASS;
    }
  }

  @Override
  public long slowly(long[][] arguments, int row) {
    return values.contains(arena.value(arguments[0][row]));
  }
}
