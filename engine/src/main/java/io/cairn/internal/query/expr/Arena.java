package io.cairn.internal.query.expr;

import static java.util.Objects.requireNonNull;

import io.cairn.internal.facts.Terms;
import io.cairn.internal.facts.text.RangeLookups;
import io.cairn.internal.query.batch.Batch;
import io.cairn.internal.rdf.term.TermCodec;
import io.cairn.internal.rdf.value.Ids;
import io.cairn.internal.rdf.value.InlineLiterals;
import io.cairn.internal.rdf.value.InlineNumbers;
import io.cairn.internal.rdf.value.Numeric;
import io.cairn.internal.rdf.value.Value;
import io.cairn.internal.rdf.value.XsdType;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ObjIntConsumer;
import org.apache.jena.graph.Node;
import org.apache.lucene.util.ArrayUtil;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/**
 * The terms that one expression makes on the way to its result. They have ids with tags of their
 * own, so that they need be neither printed nor interned. All are literals, and none is canonical.
 */
final class Arena {
  /** The payload is the float's bits. */
  private static final int FLOAT = 8;

  /** These last until the next part of a batch. */
  private static final int DOUBLE = 9;

  private static final int PASSING = 10;

  /** These last as long as the expression. */
  private static final int CONSTANT = 11;

  private static final double[] NO_DOUBLES = {};

  /** The rows of the first part of a batch, and the bytes of strings that later ones aim at. */
  private static final int FIRST_PART = 16;

  private static final long PART_BYTES = 1 << 20;

  /** What a part makes beyond so many bytes is interned after all, since that memory can spill. */
  private static final int MOST_BYTES = 8 << 20;

  /** How many individuals are looked at before it pays to ask the index for its triple terms. */
  private static final int FEW_LOOKS = 32;

  /** A literal, which has at least its term or a number as its value. */
  private static final class Entry {
    private @Nullable BytesRef term;
    private @Nullable Value value;
    private long lasting = Ids.UNBOUND;

    Entry(@Nullable BytesRef term, @Nullable Value value) {
      this.term = term;
      this.value = value;
    }

    BytesRef term() {
      if (term == null) {
        term = new BytesRef(((Numeric) requireNonNull(value)).term());
      }
      return term;
    }

    Value value() {
      if (value == null) {
        value = Value.of(term());
      }
      return value;
    }
  }

  private final Terms terms;
  private final List<Entry> passing = new ArrayList<>();
  private final List<Entry> constants = new ArrayList<>();
  private double[] doubles = NO_DOUBLES;
  private int doubleCount;
  private long passingBytes;
  private int rowsAtOnce = FIRST_PART;
  private @Nullable Selection evaluation;
  private int looks;
  private boolean mayHaveTriples = true;

  Arena(Terms terms) {
    this.terms = terms;
  }

  Terms terms() {
    return terms;
  }

  void tick() {
    terms.reading().tick();
  }

  /**
   * Hands some work the rows of a batch in parts, each with the index of its first row, and forgets
   * what was made for a part when that is done. Parts are as large as keeps the strings within
   * bounds.
   */
  void inParts(Batch rows, ObjIntConsumer<Selection> work) {
    Selection all = new Selection(rows);
    evaluation = all;
    for (int from = 0, count; from < rows.size(); from += count) {
      count = Math.min(rowsAtOnce, rows.size() - from);
      work.accept(all.range(from, count), from);
      rowsAtOnce =
          (int) Math.max(1, Math.min(Batch.MAX_ROWS, PART_BYTES * count / (passingBytes + 1)));
      passing.clear();
      passingBytes = 0;
      doubleCount = 0;
    }
  }

  /** Returns an object that stands for the evaluation under way. */
  @Nullable Selection evaluation() {
    return evaluation;
  }

  /** Tells whether an id is one of an arena. Their tags are those that set the sign bit. */
  static boolean isOwn(long id) {
    return id < 0;
  }

  /** Returns a double, or the nearest float. */
  long ofFloating(Numeric.Kind kind, double value) {
    if (kind == Numeric.Kind.FLOAT) {
      return Ids.of(FLOAT, Integer.toUnsignedLong(Float.floatToIntBits((float) value)));
    }
    doubles = ArrayUtil.grow(doubles, doubleCount + 1);
    doubles[doubleCount] = value;
    return Ids.of(DOUBLE, doubleCount++);
  }

  long ofNumber(Numeric number) {
    if (!number.kind().isExact()) {
      return ofFloating(number.kind(), number.as(number.kind()));
    }
    BigDecimal value = number.exactValue();
    long inline = Ids.UNBOUND;
    if (value.precision() <= 18 && value.scale() >= 0) {
      long digits = value.unscaledValue().longValue();
      inline =
          number.kind() == Numeric.Kind.INTEGER
              ? InlineNumbers.ofInteger(digits)
              : InlineNumbers.ofDecimal(digits, value.scale());
    }
    return inline != Ids.UNBOUND ? inline : add(new Entry(null, number));
  }

  long ofLiteral(byte[] literal) {
    long inline = InlineLiterals.id(literal, 0, literal.length);
    if (inline != Ids.UNBOUND) {
      return inline;
    }
    passingBytes += literal.length;
    BytesRef term = new BytesRef(literal);
    return passingBytes > MOST_BYTES ? terms.id(term) : add(new Entry(term, null));
  }

  long ofString(BytesRef text) {
    return ofLiteral(XsdType.STRING.term(text.bytes, text.offset, text.length));
  }

  long of(Node term) {
    return term.isLiteral() ? ofLiteral(TermCodec.encode(term)) : terms.id(term);
  }

  private long add(Entry entry) {
    passing.add(entry);
    return Ids.of(PASSING, passing.size() - 1);
  }

  /** Returns an id of the same term that outlasts the batch. */
  long pin(long id) {
    if (!isOwn(id)) {
      return id;
    }
    constants.add(new Entry(bytes(id), null));
    return Ids.of(CONSTANT, constants.size() - 1);
  }

  /** Returns an id of the same term that may leave the expression. */
  long lasting(long id) {
    if (!isOwn(id)) {
      return id;
    }
    if (Ids.tag(id) < PASSING) {
      return terms.id(bytes(id));
    }
    Entry entry = entry(id);
    if (entry.lasting == Ids.UNBOUND) {
      entry.lasting = terms.id(entry.term());
    }
    return entry.lasting;
  }

  private Entry entry(long id) {
    return (Ids.tag(id) == PASSING ? passing : constants).get((int) id);
  }

  BytesRef bytes(long id) {
    if (!isOwn(id)) {
      return terms.bytes(id);
    }
    return Ids.tag(id) < PASSING ? new BytesRef(((Numeric) value(id)).term()) : entry(id).term();
  }

  /** See {@link Terms#head}. */
  BytesRef head(long id) {
    return isOwn(id) ? bytes(id) : terms.head(id);
  }

  /** Returns the first byte of a term. */
  byte termKind(long id) {
    BytesRef head = head(id);
    return head.bytes[head.offset];
  }

  Node node(long id) {
    return isOwn(id) ? TermCodec.decode(bytes(id)) : terms.node(id);
  }

  Value value(long id) {
    if (InlineNumbers.isNumber(id)) {
      return Numeric.of(id);
    }
    return switch (Ids.tag(id)) {
      case FLOAT -> Numeric.floating(Numeric.Kind.FLOAT, promoted(id, Numeric.Kind.FLOAT));
      case DOUBLE -> Numeric.floating(Numeric.Kind.DOUBLE, doubles[(int) id]);
      case PASSING, CONSTANT -> entry(id).value();
      default -> Value.of(terms.bytes(id));
    };
  }

  /** Returns the kind of a number that is at hand, and null for all other terms. */
  Numeric.@Nullable Kind numberKind(long id) {
    if (InlineNumbers.isNumber(id)) {
      return Numeric.Kind.of(InlineNumbers.type(id));
    }
    return switch (Ids.tag(id)) {
      case FLOAT -> Numeric.Kind.FLOAT;
      case DOUBLE -> Numeric.Kind.DOUBLE;
      case CONSTANT -> entry(id).value() instanceof Numeric number ? number.kind() : null;
      default -> null;
    };
  }

  /** Returns a number that has a {@link #numberKind}, promoted to a float or a double. */
  double promoted(long id, Numeric.Kind kind) {
    return switch (Ids.tag(id)) {
      case FLOAT -> Float.intBitsToFloat((int) id);
      case DOUBLE -> doubles[(int) id];
      case CONSTANT -> ((Numeric) entry(id).value()).as(kind);
      default ->
          kind == Numeric.Kind.FLOAT ? InlineNumbers.floatValue(id) : InlineNumbers.doubleValue(id);
    };
  }

  boolean isLiteral(long id) {
    return isOwn(id) || terms.isLiteral(id);
  }

  /** Tells whether an individual is a triple term. Most indexes have none, and spare the look. */
  boolean isTriple(long individual) {
    if (mayHaveTriples && looks <= FEW_LOOKS && ++looks > FEW_LOOKS) {
      mayHaveTriples = RangeLookups.mayHaveTripleTerms(terms.reading());
    }
    return mayHaveTriples && termKind(individual) == TermCodec.TRIPLE;
  }

  boolean areSame(long one, long other) {
    if (!isOwn(one) && !isOwn(other)) {
      return terms.areSame(one, other);
    }
    return !Ids.isIndividual(one) && !Ids.isIndividual(other) && bytes(one).equals(bytes(other));
  }
}
