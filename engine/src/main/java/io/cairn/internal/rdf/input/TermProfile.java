package io.cairn.internal.rdf.input;

import java.util.regex.Pattern;
import org.apache.jena.datatypes.BaseDatatype;
import org.apache.jena.datatypes.RDFDatatype;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.irix.IRIx;
import org.apache.jena.irix.IRIxResolver;
import org.apache.jena.riot.RiotException;
import org.apache.jena.riot.lang.LabelToNode;
import org.apache.jena.riot.system.ErrorHandler;
import org.apache.jena.riot.system.FactoryRDFStd;
import org.apache.jena.riot.system.ParserProfileStd;
import org.apache.jena.riot.system.PrefixMapFactory;
import org.apache.jena.sparql.util.Context;
import org.jspecify.annotations.Nullable;

/** Makes the terms for Jena's parsers, so that they are those that the line parser would give. */
class TermProfile extends ParserProfileStd {
  private static final Pattern LANGUAGE =
      Pattern.compile("[a-zA-Z]++(-[a-zA-Z0-9]++)*+(--ltr|--rtl)?");

  private final BlankNodeScope scope;
  private IRIx base;
  private long anonymousNodes;
  private long line;

  TermProfile(String base, BlankNodeScope scope, ErrorHandler errors) {
    // Jena's strict mode demands the final dot, without which a file cut short could pass.
    super(
        new FactoryRDFStd(LabelToNode.createUseLabelAsGiven()),
        errors,
        IRIxResolver.create().noBase().build(),
        PrefixMapFactory.create(),
        Context.emptyContext(),
        /* checking= */ false,
        /* strictMode= */ true);
    this.base = IRIx.create(base);
    this.scope = scope;
  }

  /** Returns the line of the latest term, as the parser counts. */
  long line() {
    return line;
  }

  @Override
  public String getBaseURI() {
    return base.str();
  }

  @Override
  public void setBaseIRI(String iri) {
    base = IRIx.create(Iris.resolve(base, iri));
  }

  @Override
  public String resolveIRI(String iri, long line, long column) {
    this.line = line;
    return Iris.resolve(base, iri);
  }

  @Override
  public Node createURI(String iri, long line, long column) {
    return NodeFactory.createURI(resolveIRI(iri, line, column));
  }

  @Override
  public Node createBlankNode(@Nullable Node graph, String label, long line, long column) {
    this.line = line;
    return NodeFactory.createBlankNode(scope.labelled(label));
  }

  @Override
  public Node createBlankNode(@Nullable Node graph, long line, long column) {
    return NodeFactory.createBlankNode(scope.anonymous(anonymousNodes++));
  }

  @Override
  public Node createStringLiteral(String text, long line, long column) {
    this.line = line;
    return NodeFactory.createLiteralString(text);
  }

  @Override
  public Node createTypedLiteral(String text, RDFDatatype datatype, long line, long column) {
    this.line = line;
    // With a datatype that it knows, Jena would work out a value that nobody asks for.
    return NodeFactory.createLiteralDT(text, new BaseDatatype(datatype.getURI()));
  }

  @Override
  public Node createLangLiteral(String text, String language, long line, long column) {
    this.line = line;
    // XML admits any tag, but a dump could not spell it.
    if (!LANGUAGE.matcher(language).matches()) {
      throw new RiotException("the language tag \"" + language + "\" is not valid");
    }
    return NodeFactory.createLiteralLang(text, language);
  }
}
