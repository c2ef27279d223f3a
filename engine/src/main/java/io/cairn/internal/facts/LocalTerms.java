package io.cairn.internal.facts;

import com.google.common.base.Suppliers;
import io.cairn.internal.index.scratch.ByteStringSet;
import io.cairn.internal.index.scratch.Scratch;
import io.cairn.internal.rdf.term.TermCodec;
import io.cairn.internal.rdf.value.Ids;
import java.util.function.Supplier;
import org.apache.lucene.util.BytesRef;

/** The terms that one query has made or has had to compare, each once. Its threads share them. */
public final class LocalTerms {
  /** Most queries need none. */
  private final Supplier<ByteStringSet> terms;

  public LocalTerms(Scratch scratch) {
    this.terms = Suppliers.memoize(() -> new ByteStringSet(scratch));
  }

  long id(BytesRef term) {
    int hash = TermCodec.hash(term.bytes, term.offset, term.length);
    synchronized (this) {
      return Ids.of(Ids.LOCAL, terms.get().intern(term.bytes, term.offset, term.length, hash));
    }
  }

  synchronized byte[] term(long id) {
    return terms.get().strings().get((int) id);
  }
}
