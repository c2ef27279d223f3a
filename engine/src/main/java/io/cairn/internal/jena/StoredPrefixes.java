package io.cairn.internal.jena;

import io.cairn.internal.index.store.IndexView;
import java.util.Collections;
import java.util.Map;
import org.apache.jena.riot.system.PrefixLib;
import org.apache.jena.riot.system.PrefixMapBase;
import org.jspecify.annotations.Nullable;

/** The prefixes of an index, which change with its transactions. */
final class StoredPrefixes extends PrefixMapBase {
  private final ThreadTransactions transactions;

  StoredPrefixes(ThreadTransactions transactions) {
    this.transactions = transactions;
  }

  @Override
  public Map<String, String> getMapping() {
    WriteTransaction writeTransaction = transactions.writeTransaction();
    if (writeTransaction != null) {
      return Collections.unmodifiableMap(writeTransaction.prefixes());
    }
    try (IndexView view = transactions.view()) {
      return Collections.unmodifiableMap(view.manifest().prefixes());
    }
  }

  @Override
  public @Nullable String get(String prefix) {
    return getMapping().get(PrefixLib.canonicalPrefix(prefix));
  }

  @Override
  public void add(String prefix, String iri) {
    transactions.write(
        writeTransaction -> writeTransaction.setPrefix(PrefixLib.canonicalPrefix(prefix), iri));
  }

  @Override
  public void delete(String prefix) {
    transactions.write(
        writeTransaction -> writeTransaction.setPrefix(PrefixLib.canonicalPrefix(prefix), null));
  }

  @Override
  public void clear() {
    transactions.write(
        writeTransaction ->
            writeTransaction
                .prefixes()
                .keySet()
                .forEach(prefix -> writeTransaction.setPrefix(prefix, null)));
  }

  @Override
  public boolean containsPrefix(String prefix) {
    return get(prefix) != null;
  }

  @Override
  public boolean isEmpty() {
    return getMapping().isEmpty();
  }

  @Override
  public int size() {
    return getMapping().size();
  }
}
