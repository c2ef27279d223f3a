package io.cairn;

import io.cairn.internal.facts.text.Thesaurus;
import io.cairn.internal.rdf.input.TextFiles;
import java.nio.file.Path;

/**
 * Words that stand for one another, for {@link Text#withSynonyms}. They widen a query, so changing
 * them needs no reload. Immutable.
 */
public final class Synonyms {
  final Thesaurus thesaurus;

  private Synonyms(Thesaurus thesaurus) {
    this.thesaurus = thesaurus;
  }

  /**
   * Reads a file in Solr's format, or WordNet's {@code wn_s.pl}.
   *
   * @throws CairnException if the file cannot be read, or has a bad line
   */
  public static Synonyms read(Path file) {
    return new Synonyms(Thesaurus.parse(TextFiles.read(file, null), file.toString()));
  }
}
