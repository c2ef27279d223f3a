package io.cairn.internal.index.ontology;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Suppliers;
import com.google.common.collect.ForwardingList;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.ImmutableSortedMap;
import io.cairn.CairnException;
import io.cairn.CairnException.Kind;
import io.cairn.internal.index.ontology.RuleSet.ChainRule;
import io.cairn.internal.index.ontology.RuleSet.ConceptRule;
import io.cairn.internal.index.ontology.RuleSet.ValueRule;
import io.cairn.internal.rdf.term.TermCodec;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;
import java.util.zip.CRC32;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.lucene.store.ByteArrayDataInput;
import org.apache.lucene.store.ByteBuffersDataOutput;
import org.jspecify.annotations.Nullable;

/**
 * The stored form of a {@link RuleSet}. Equal rule sets have equal bytes.
 *
 * <pre>
 * Rules      = "CRUL" version:Byte Entry* Body checksum:Int
 * Entry      = shared:VInt Bytes      a term: so many bytes of the one before it, then its own
 * Body       = (Term Term*)*          superConcepts
 *              (Term Role*)*          superRelations
 *              (Term Condition)*      conceptRules
 *              (Term Role*)*          chainRules
 *              (Role Term Condition)* valueRules
 *              Term*                  inverseFunctional
 *              (0 | 1)                mergesIndividuals
 *              (Term Term Term)*      assertions
 *              (Bytes VInt)*          unused, by the name in UTF-8
 * Condition  = 0 Term                 Member
 *            | 1 Term                 Is
 *            | 2 Condition*           And
 *            | 3 Condition*           Or
 *            | 4 Role Condition       Some
 *            | 5 Role                 Any
 *            | 6 Term Term            HasLiteral
 *            | 7 Term Term            HasDatatype
 * Term       = VInt                   the position of an Entry
 * Role       = VInt                   twice the position of an Entry, plus one if inverted
 * Bytes      = Byte*
 * </pre>
 *
 * <p>{@code X*} is a VInt count and then that many of X. Entries are terms as {@link TermCodec}
 * writes them, in unsigned byte order. Maps and sets ascend by key; lists keep their order. The
 * checksum is the big-endian CRC-32 of all that precedes it.
 */
public final class RuleCodec {
  private static final byte[] MAGIC = {'C', 'R', 'U', 'L'};
  private static final int VERSION = 1;
  private static final int HEADER_BYTES = MAGIC.length + 1;

  private static final int MEMBER = 0;
  private static final int IS = 1;
  private static final int AND = 2;
  private static final int OR = 3;
  private static final int SOME = 4;
  private static final int ANY = 5;
  private static final int HAS_LITERAL = 6;
  private static final int HAS_DATATYPE = 7;

  private RuleCodec() {}

  public static byte[] encode(RuleSet rules) {
    // A dry run finds the terms, so that only the writer has to know where they occur.
    Map<Node, byte[]> terms = new HashMap<>();
    new Writer(term -> terms.computeIfAbsent(term, TermCodec::encode).length).body(rules);
    var table = new TreeMap<byte[], Integer>(Arrays::compareUnsigned);
    terms.values().forEach(bytes -> table.put(bytes, 0));
    int next = 0;
    for (Map.Entry<byte[], Integer> entry : table.entrySet()) {
      entry.setValue(next++);
    }
    Map<Node, Integer> positions = new HashMap<>();
    terms.forEach((term, bytes) -> positions.put(term, table.get(bytes)));

    var writer = new Writer(positions::get);
    writer.header(table.keySet());
    writer.body(rules);
    return writer.finish();
  }

  /**
   * Reads what {@link #encode} wrote.
   *
   * @throws CairnException if the bytes are damaged, or of a newer format
   */
  public static RuleSet decode(byte[] bytes) {
    int end = bytes.length - Integer.BYTES;
    if (end < HEADER_BYTES || !Arrays.equals(bytes, 0, MAGIC.length, MAGIC, 0, MAGIC.length)) {
      throw new CairnException(Kind.CORRUPT, "the bytes are not a compiled ontology");
    }
    if (ByteBuffer.wrap(bytes).getInt(end) != checksum(bytes, end)) {
      throw new CairnException(Kind.CORRUPT, "the compiled ontology fails its checksum");
    }
    int version = Byte.toUnsignedInt(bytes[MAGIC.length]);
    if (version > VERSION) {
      throw new CairnException(
          Kind.FORMAT_TOO_NEW,
          "the compiled ontology has format " + version + "; this version reads " + VERSION);
    }
    try {
      return new Reader(new ByteArrayDataInput(bytes, HEADER_BYTES, end - HEADER_BYTES)).body();
    } catch (IndexOutOfBoundsException | IllegalArgumentException e) {
      throw new CairnException(Kind.CORRUPT, "the compiled ontology is malformed", e);
    }
  }

  private static int checksum(byte[] bytes, int length) {
    var crc = new CRC32();
    crc.update(bytes, 0, length);
    return (int) crc.getValue();
  }

  private static final class Writer {
    private final ByteBuffersDataOutput out = new ByteBuffersDataOutput();
    private final ToIntFunction<Node> position;

    Writer(ToIntFunction<Node> position) {
      this.position = position;
    }

    void header(Collection<byte[]> table) {
      out.writeBytes(MAGIC);
      out.writeByte((byte) VERSION);
      number(table.size());
      byte[] previous = {};
      for (byte[] term : table) {
        int shared = Arrays.mismatch(previous, term);
        number(shared);
        bytes(Arrays.copyOfRange(term, shared, term.length));
        previous = term;
      }
    }

    void body(RuleSet rules) {
      hierarchy(rules.superConcepts(), position);
      hierarchy(rules.superRelations(), this::code);
      list(rules.conceptRules(), this::conceptRule);
      list(rules.chainRules(), this::chainRule);
      list(rules.valueRules(), this::valueRule);
      set(rules.inverseFunctional(), position);
      number(rules.mergesIndividuals() ? 1 : 0);
      list(rules.assertions(), this::triple);
      list(
          new TreeMap<>(rules.unused()).entrySet(),
          entry -> {
            bytes(entry.getKey().getBytes(UTF_8));
            number(entry.getValue());
          });
    }

    byte[] finish() {
      byte[] content = out.toArrayCopy();
      return ByteBuffer.allocate(content.length + Integer.BYTES)
          .put(content)
          .putInt(checksum(content, content.length))
          .array();
    }

    private <T> void hierarchy(Map<Node, Set<T>> supers, ToIntFunction<T> code) {
      list(
          supers.entrySet().stream()
              .sorted(Map.Entry.comparingByKey(Comparator.comparingInt(position)))
              .toList(),
          entry -> {
            term(entry.getKey());
            set(entry.getValue(), code);
          });
    }

    private void conceptRule(ConceptRule rule) {
      term(rule.concept());
      condition(rule.body());
    }

    private void chainRule(ChainRule rule) {
      term(rule.relation());
      list(rule.chain(), this::role);
    }

    private void valueRule(ValueRule rule) {
      role(rule.role());
      term(rule.value());
      condition(rule.body());
    }

    private void triple(Triple triple) {
      term(triple.getSubject());
      term(triple.getPredicate());
      term(triple.getObject());
    }

    private void condition(Condition condition) {
      if (condition instanceof Condition.Member member) {
        number(MEMBER);
        term(member.concept());
      } else if (condition instanceof Condition.Is is) {
        number(IS);
        term(is.individual());
      } else if (condition instanceof Condition.And and) {
        number(AND);
        list(and.parts(), this::condition);
      } else if (condition instanceof Condition.Or or) {
        number(OR);
        list(or.parts(), this::condition);
      } else if (condition instanceof Condition.Some some) {
        number(SOME);
        role(some.role());
        condition(some.filler());
      } else if (condition instanceof Condition.Any any) {
        number(ANY);
        role(any.role());
      } else if (condition instanceof Condition.HasLiteral has) {
        number(HAS_LITERAL);
        term(has.relation());
        term(has.literal());
      } else {
        var has = (Condition.HasDatatype) condition;
        number(HAS_DATATYPE);
        term(has.relation());
        term(has.datatype());
      }
    }

    private <T> void set(Set<T> items, ToIntFunction<T> code) {
      number(items.size());
      items.stream().mapToInt(code).sorted().forEach(this::number);
    }

    private <T> void list(Collection<T> items, Consumer<T> item) {
      number(items.size());
      items.forEach(item);
    }

    private int code(Role role) {
      return position.applyAsInt(role.relation()) << 1 | (role.inverted() ? 1 : 0);
    }

    private void role(Role role) {
      number(code(role));
    }

    private void term(Node term) {
      number(position.applyAsInt(term));
    }

    private void bytes(byte[] bytes) {
      number(bytes.length);
      out.writeBytes(bytes);
    }

    private void number(int value) {
      try {
        out.writeVInt(value);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  private static final class Reader {
    private final ByteArrayDataInput in;
    private final byte[][] entries;
    private final @Nullable Node[] terms;

    Reader(ByteArrayDataInput in) {
      this.in = in;
      entries = new byte[count()][];
      terms = new Node[entries.length];
      byte[] term = {};
      for (int i = 0; i < entries.length; i++) {
        int shared = in.readVInt();
        int own = count();
        term = Arrays.copyOf(term, shared + own);
        in.readBytes(term, shared, own);
        entries[i] = term;
      }
    }

    RuleSet body() {
      return new RuleSet(
          hierarchy(this::term),
          hierarchy(this::role),
          list(() -> new ConceptRule(term(), condition())),
          list(() -> new ChainRule(term(), list(this::role))),
          list(() -> new ValueRule(role(), term(), condition())),
          ImmutableSet.copyOf(list(this::term)),
          in.readVInt() == 1,
          assertions(),
          ImmutableSortedMap.copyOf(list(() -> Map.entry(text(), in.readVInt()))));
    }

    private <T> ImmutableMap<Node, Set<T>> hierarchy(Supplier<T> item) {
      return ImmutableMap.copyOf(list(() -> Map.entry(term(), ImmutableSet.copyOf(list(item)))));
    }

    /** Labels are most of a large ontology's terms, so they are decoded when first asked for. */
    private List<Triple> assertions() {
      List<int[]> positions = list(() -> new int[] {position(), position(), position()});
      Supplier<List<Triple>> triples =
          Suppliers.memoize(
              () ->
                  positions.stream()
                      .map(at -> Triple.create(term(at[0]), term(at[1]), term(at[2])))
                      .toList());
      return new ForwardingList<>() {
        @Override
        protected List<Triple> delegate() {
          return triples.get();
        }
      };
    }

    private int position() {
      return Objects.checkIndex(in.readVInt(), entries.length);
    }

    private Condition condition() {
      int kind = in.readVInt();
      return switch (kind) {
        case MEMBER -> new Condition.Member(term());
        case IS -> new Condition.Is(term());
        case AND -> new Condition.And(list(this::condition));
        case OR -> new Condition.Or(list(this::condition));
        case SOME -> new Condition.Some(role(), condition());
        case ANY -> new Condition.Any(role());
        case HAS_LITERAL -> new Condition.HasLiteral(term(), term());
        case HAS_DATATYPE -> new Condition.HasDatatype(term(), term());
        default -> throw new IllegalArgumentException("unknown condition " + kind);
      };
    }

    private <T> ImmutableList<T> list(Supplier<T> item) {
      int count = count();
      ImmutableList.Builder<T> items = ImmutableList.builderWithExpectedSize(count);
      for (int i = 0; i < count; i++) {
        items.add(item.get());
      }
      return items.build();
    }

    private Role role() {
      int code = in.readVInt();
      return new Role(term(code >>> 1), (code & 1) == 1);
    }

    private Node term() {
      return term(in.readVInt());
    }

    private Node term(int position) {
      Node term = terms[position];
      if (term == null) {
        term = TermCodec.decode(entries[position]);
        terms[position] = term;
      }
      return term;
    }

    private String text() {
      byte[] bytes = new byte[count()];
      in.readBytes(bytes, 0, bytes.length);
      return new String(bytes, UTF_8);
    }

    /** Whatever is counted takes at least a byte, which bounds what a count can allocate. */
    private int count() {
      int count = in.readVInt();
      if (count < 0 || count > in.length() - in.getPosition()) {
        throw new IllegalArgumentException("a count of " + count + " exceeds the input");
      }
      return count;
    }
  }
}
