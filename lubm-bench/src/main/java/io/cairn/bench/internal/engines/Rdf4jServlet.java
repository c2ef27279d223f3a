package io.cairn.bench.internal.engines;

import com.google.common.collect.Iterators;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.riot.Lang;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.binding.BindingBuilder;
import org.apache.jena.sparql.exec.RowSetStream;
import org.apache.jena.sparql.resultset.ResultsWriter;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.query.BindingSet;
import org.eclipse.rdf4j.query.BooleanQuery;
import org.eclipse.rdf4j.query.GraphQuery;
import org.eclipse.rdf4j.query.Query;
import org.eclipse.rdf4j.query.TupleQuery;
import org.eclipse.rdf4j.query.TupleQueryResult;
import org.eclipse.rdf4j.repository.Repository;
import org.eclipse.rdf4j.repository.RepositoryConnection;
import org.eclipse.rdf4j.rio.RDFFormat;
import org.eclipse.rdf4j.rio.Rio;

/** Answers queries from RDF4J, which has no server that can be embedded. */
final class Rdf4jServlet extends HttpServlet {
  private static final long serialVersionUID = 1L;

  private final transient Repository repository;

  Rdf4jServlet(Repository repository) {
    this.repository = repository;
  }

  @Override
  protected void doGet(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    try (RepositoryConnection connection = repository.getConnection()) {
      Query query = connection.prepareQuery(request.getParameter("query"));
      query.setMaxExecutionTime((int) Endpoint.TIME_LIMIT.toSeconds());
      String type = request.getHeader("Accept");
      response.setContentType(type);
      Lang syntax =
          Stream.of(AnswerFormat.values())
              .filter(format -> format.mediaType().equals(type))
              .findFirst()
              .orElseThrow()
              .syntax();
      OutputStream out = new BufferedOutputStream(response.getOutputStream(), 1 << 16);
      if (query instanceof GraphQuery graph) {
        graph.evaluate(Rio.createWriter(RDFFormat.NTRIPLES, out));
      } else if (query instanceof TupleQuery select) {
        try (TupleQueryResult result = select.evaluate()) {
          ResultsWriter.create()
              .lang(syntax)
              .write(
                  out,
                  RowSetStream.create(
                      Var.varList(result.getBindingNames()),
                      Iterators.transform(result.iterator(), Rdf4jServlet::row)));
        }
      } else {
        ResultsWriter.create().lang(syntax).write(out, ((BooleanQuery) query).evaluate());
      }
      out.flush();
    }
  }

  private static Binding row(BindingSet row) {
    BindingBuilder builder = Binding.builder();
    row.forEach(cell -> builder.add(Var.alloc(cell.getName()), term(cell.getValue())));
    return builder.build();
  }

  private static Node term(Value value) {
    String text = value.stringValue();
    if (!(value instanceof Literal literal)) {
      return value.isIRI() ? NodeFactory.createURI(text) : NodeFactory.createBlankNode(text);
    }
    return literal
        .getLanguage()
        .map(language -> NodeFactory.createLiteralLang(text, language))
        .orElseGet(
            () ->
                NodeFactory.createLiteralDT(
                    text, NodeFactory.getType(literal.getDatatype().stringValue())));
  }
}
