package io.cairn.internal.facts;

import io.cairn.internal.index.scratch.ByteStringSet;
import io.cairn.internal.index.scratch.Scratch;
import io.cairn.internal.rdf.term.TermCodec;
import io.cairn.internal.rdf.value.Ids;
import org.apache.lucene.util.BytesRef;

/** The terms that one query has made or has had to compare, each once. Its threads share them. */
public final class LocalTerms {
  private final ByteStringSet terms;

  public LocalTerms(Scratch scratch) {
    this.terms = new ByteStringSet(scratch);
  }

  long id(BytesRef term) {
    int hash = TermCodec.hash(term.bytes, term.offset, term.length);
    synchronized (this) {
      return Ids.of(Ids.LOCAL, terms.intern(term.bytes, term.offset, term.length, hash));
    }
  }

  synchronized byte[] term(long id) {
    return terms.strings().get((int) id);
  }
}
