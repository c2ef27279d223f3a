package io.cairn.internal.query.expr;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cairn.internal.index.scratch.ByteStrings;
import io.cairn.internal.index.scratch.Longs;
import io.cairn.internal.index.scratch.Scratch;
import io.cairn.internal.rdf.term.TermCodec;
import io.cairn.internal.rdf.value.Ids;
import org.apache.jena.sparql.expr.NodeValue;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/**
 * GROUP_CONCAT. The texts of all groups lie in one list, and each links to its group's previous.
 */
final class GroupConcat implements Reduction {
  private static final long SPOILED = -1;

  private final Arena arena;
  private final byte[] separator;
  private final ByteStrings texts;

  /** For each text, the index of the one before it plus one, or 0. */
  private final Longs previous;

  /** For each group, such a link to its last text, and the length of all with a separator each. */
  private final Longs groups;

  GroupConcat(Arena arena, Scratch scratch, @Nullable String separator) {
    this.arena = arena;
    this.separator = (separator == null ? " " : separator).getBytes(UTF_8);
    this.texts = new ByteStrings(scratch);
    this.previous = new Longs(scratch);
    this.groups = new Longs(scratch);
  }

  @Override
  public void reserve(int groupCount) {
    groups.reserve(2L * groupCount);
  }

  @Override
  public void add(long[] values, int[] numbers, int count) {
    previous.reserve((long) texts.size() + count);
    for (int row = 0; row < count; row++) {
      arena.tick();
      long at = 2L * numbers[row];
      if (values[row] == Ids.UNBOUND || groups.get(at) == SPOILED) {
        groups.set(at, SPOILED);
        continue;
      }
      BytesRef text = text(arena.bytes(values[row]));
      int index = texts.add(text.bytes, text.offset, text.length);
      previous.set(index, groups.get(at));
      groups.set(at, index + 1L);
      groups.set(at + 1, groups.get(at + 1) + text.length + separator.length);
    }
  }

  private static BytesRef text(BytesRef term) {
    byte kind = term.bytes[term.offset];
    return kind == TermCodec.TRIPLE || kind == TermCodec.BLANK
        ? new BytesRef(NodeValue.makeNode(TermCodec.decode(term)).asString())
        : TermCodec.text(term);
  }

  @Override
  public long result(int group) {
    long link = groups.get(2L * group);
    if (link == SPOILED) {
      return Ids.UNBOUND;
    }
    long length = link == 0 ? 0 : groups.get(2L * group + 1) - separator.length;
    byte[] term = new byte[StringForms.checkLength("GROUP_CONCAT", 1 + length)];
    term[0] = TermCodec.STRING;
    for (int end = term.length; link != 0; ) {
      arena.tick();
      end = writeBefore(end, texts.get((int) link - 1), term);
      link = previous.get(link - 1);
      end = link == 0 ? end : writeBefore(end, separator, term);
    }
    return arena.terms().id(new BytesRef(term));
  }

  private static int writeBefore(int end, byte[] text, byte[] term) {
    System.arraycopy(text, 0, term, end - text.length, text.length);
    return end - text.length;
  }
}
