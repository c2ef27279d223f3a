package io.cairn.internal.rdf.term;

/** Takes what a parser reads, in the order of the input and from one thread at a time. */
public interface StatementSink {
  /** Takes statements. The chunk may be reused once this returns. */
  void statements(StatementChunk chunk);

  /** Takes a prefix that the input declares. */
  void prefix(String prefix, String iri);
}
