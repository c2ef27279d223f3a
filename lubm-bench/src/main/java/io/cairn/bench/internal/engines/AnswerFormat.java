package io.cairn.bench.internal.engines;

import org.apache.jena.riot.Lang;
import org.apache.jena.riot.resultset.ResultSetLang;

/** The formats in which a server is asked to answer. Virtuoso's TSV is not the standard's. */
public enum AnswerFormat {
  CSV(ResultSetLang.RS_CSV),
  XML(ResultSetLang.RS_XML),
  JSON(ResultSetLang.RS_JSON),
  TRIPLES(Lang.NTRIPLES);

  @SuppressWarnings("ImmutableEnumChecker") // Jena's constants do not change
  private final Lang syntax;

  AnswerFormat(Lang syntax) {
    this.syntax = syntax;
  }

  public Lang syntax() {
    return syntax;
  }

  String mediaType() {
    return syntax.getHeaderString();
  }
}
