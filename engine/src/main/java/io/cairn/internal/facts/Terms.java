package io.cairn.internal.facts;

import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.format.ValueColumn;
import io.cairn.internal.index.format.ValueDictionary;
import io.cairn.internal.rdf.term.TermCodec;
import io.cairn.internal.rdf.value.Ids;
import io.cairn.internal.rdf.value.InlineLiterals;
import org.apache.jena.graph.Node;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** Maps between terms and their {@link Ids} within one query. For one thread at a time. */
public final class Terms {
  private static final int RECENT = 64;

  /** The dictionary of a column, and the canonical ids that are known of its entries. */
  private static final class Column {
    final int document;
    final ValueDictionary dictionary;
    long[] canonical = {};

    Column(int document, ValueDictionary dictionary) {
      this.document = document;
      this.dictionary = dictionary;
    }
  }

  private final ReadContext reading;
  private final LocalTerms local;

  /** The columns that were read last, by the low bits of their documents. */
  private @Nullable Column[] recent = {};

  public Terms(ReadContext reading, LocalTerms local) {
    this.reading = reading;
    this.local = local;
  }

  public ReadContext reading() {
    return reading;
  }

  /** Returns the {@linkplain #canonical canonical} id of any term. */
  public long id(Node term) {
    int number = reading.dictionary().number(term);
    return number != Keys.ABSENT ? number : unnumbered(new BytesRef(TermCodec.encode(term)));
  }

  /** Does the same for an encoded term. */
  public long id(BytesRef term) {
    int number =
        TermCodec.isLiteral(term.bytes[term.offset])
            ? Keys.ABSENT
            : reading.dictionary().number(BytesRef.deepCopyOf(term).bytes);
    return number != Keys.ABSENT ? number : unnumbered(term);
  }

  private long unnumbered(BytesRef term) {
    long inline = InlineLiterals.id(term.bytes, term.offset, term.length);
    return inline != Ids.UNBOUND ? inline : local.id(term);
  }

  /** Returns an id that is equal for equal terms. Only a stored literal's differs from its own. */
  public long canonical(long id) {
    if (Ids.tag(id) != Ids.STORED) {
      return id;
    }
    Column column = columnOf(id);
    if (column.canonical.length == 0) {
      column.canonical = new long[column.dictionary.size()];
    }
    int entry = ValueColumn.entryOf(id);
    if (column.canonical[entry] == Ids.UNBOUND) {
      column.canonical[entry] = local.id(column.dictionary.term(entry));
    }
    return column.canonical[entry];
  }

  private Column columnOf(long storedId) {
    recent = recent.length == 0 ? new Column[RECENT] : recent;
    int document = ValueColumn.documentOf(storedId);
    Column column = recent[document & (RECENT - 1)];
    if (column == null || column.document != document) {
      column = new Column(document, reading.view().column(document).dictionary());
      recent[document & (RECENT - 1)] = column;
    }
    return column;
  }

  public boolean areSame(long one, long other) {
    if (one == other || (Ids.tag(one) != Ids.STORED && Ids.tag(other) != Ids.STORED)) {
      return one == other;
    }
    return one != Ids.UNBOUND && other != Ids.UNBOUND && bytes(one).equals(bytes(other));
  }

  public boolean isLiteral(long id) {
    return Ids.tag(id) == Ids.LOCAL
        ? TermCodec.isLiteral(local.term(id)[0])
        : Ids.tag(id) != Ids.INDIVIDUAL;
  }

  /**
   * Returns the encoded term of an id. The bytes never change, and the caller must not change them.
   */
  public BytesRef bytes(long id) {
    if (Ids.tag(id) == Ids.STORED) {
      return columnOf(id).dictionary.term(ValueColumn.entryOf(id));
    }
    return new BytesRef(
        switch (Ids.tag(id)) {
          case Ids.INDIVIDUAL -> reading.dictionary().term((int) id);
          case Ids.LOCAL -> local.term(id);
          default -> InlineLiterals.term(id);
        });
  }

  /**
   * Returns an encoded term with the kind, language and datatype of an id's, whose text may be cut
   * short. That spares unpacking a long text.
   */
  public BytesRef head(long id) {
    return Ids.tag(id) == Ids.STORED
        ? columnOf(id).dictionary.head(ValueColumn.entryOf(id))
        : bytes(id);
  }

  public Node node(long id) {
    if (Ids.tag(id) == Ids.INDIVIDUAL) {
      return reading.dictionary().node((int) id);
    }
    BytesRef term = bytes(id);
    return TermCodec.decode(term.bytes, term.offset, term.length);
  }
}
