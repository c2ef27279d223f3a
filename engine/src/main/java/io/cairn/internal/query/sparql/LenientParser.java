package io.cairn.internal.query.sparql;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import io.cairn.internal.query.expr.StandardFunctions;
import org.apache.jena.datatypes.BaseDatatype;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.irix.IRIs;
import org.apache.jena.irix.IRIx;
import org.apache.jena.query.Query;
import org.apache.jena.query.QueryParseException;
import org.apache.jena.query.Syntax;
import org.apache.jena.sparql.core.Prologue;
import org.apache.jena.sparql.expr.Expr;
import org.apache.jena.sparql.lang.SyntaxVarScope;
import org.apache.jena.sparql.lang.arq.javacc.ARQParser;
import org.apache.jena.sparql.lang.arq.javacc.ParseException;
import org.apache.jena.sparql.lang.arq.javacc.TokenMgrError;
import org.apache.jena.sparql.modify.UpdateRequestSink;
import org.apache.jena.update.UpdateRequest;
import org.jspecify.annotations.Nullable;

/**
 * Jena's parser, which here also takes literals whose values Jena cannot read, and reads a long
 * token in linear time.
 */
final class LenientParser extends ARQParser {
  /** A server parses every query against the same base. */
  private static final Cache<String, IRIx> BASES = CacheBuilder.newBuilder().maximumSize(8).build();

  private interface Production {
    void parse() throws ParseException;
  }

  private LenientParser(String text, Prologue prologue, @Nullable String base) {
    super(new Lexer(text));
    prologue.setBase(base == null ? IRIs.getSystemBase() : resolve(base));
  }

  /** Guava takes a lock to compute a value even if it has one. */
  private static IRIx resolve(String base) {
    IRIx known = BASES.getIfPresent(base);
    return known != null ? known : BASES.asMap().computeIfAbsent(base, IRIs::resolveIRI);
  }

  static Query parse(Query query, String text, @Nullable String base) {
    LenientParser parser = new LenientParser(text, query, base);
    query.setSyntax(Syntax.syntaxARQ);
    query.setStrict(true);
    parser.setQuery(query);
    run(parser::QueryUnit);
    SyntaxVarScope.check(query);
    return query;
  }

  static void parse(UpdateRequest request, String text, @Nullable String base) {
    LenientParser parser = new LenientParser(text, request, base);
    parser.setUpdate(request, new UpdateRequestSink(request));
    run(parser::UpdateUnit);
  }

  private static void run(Production production) {
    try {
      production.parse();
    } catch (ParseException | TokenMgrError | IllegalArgumentException | StackOverflowError e) {
      throw new QueryParseException(e.getMessage(), e, -1, -1);
    }
  }

  @Override
  protected Node createLiteralDT(String text, String datatype, int line, int column) {
    try {
      return super.createLiteralDT(text, datatype, line, column);
    } catch (NumberFormatException e) {
      return NodeFactory.createLiteralDT(text, new BaseDatatype(datatype));
    }
  }

  /**
   * Resolving takes longer than the rest of parsing, and changes a web address or a URN only at its
   * dots.
   */
  @Override
  protected String resolveIRI(String iri, int line, int column) {
    boolean isUsual =
        iri.startsWith("http://")
            || iri.startsWith("https://")
            || (iri.startsWith("urn:") && !iri.startsWith("urn:."));
    return isUsual && !iri.contains("/.") ? iri : super.resolveIRI(iri, line, column);
  }

  @Override
  protected Expr asExpr(Node term) {
    return term.isLiteral() ? StandardFunctions.constant(term) : super.asExpr(term);
  }
}
