package io.cairn.internal.query.update;

import static java.util.Objects.requireNonNullElseGet;

import io.cairn.CairnException;
import io.cairn.CairnException.Kind;
import io.cairn.internal.index.write.ChangeSet;
import io.cairn.internal.rdf.input.BlankNodeLabels;
import io.cairn.internal.rdf.input.InputLimits;
import io.cairn.internal.rdf.term.TermCodec;
import java.io.Reader;
import java.util.ArrayList;
import java.util.IllegalFormatException;
import java.util.List;
import org.apache.jena.datatypes.BaseDatatype;
import org.apache.jena.datatypes.TypeMapper;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.riot.RiotParseException;
import org.apache.jena.riot.system.ErrorHandlerFactory;
import org.apache.jena.riot.tokens.Token;
import org.apache.jena.riot.tokens.TokenType;
import org.apache.jena.riot.tokens.Tokenizer;
import org.apache.jena.riot.tokens.TokenizerText;
import org.apache.jena.shared.JenaException;
import org.apache.jena.sparql.core.Quad;
import org.jspecify.annotations.Nullable;

/**
 * Reads an RDF Patch. A part that ends in {@code TA} is left out, and a patch that ends within a
 * part is refused. Blank node labels are those of the index, as the format prescribes.
 *
 * <p>Jena's own reader is not used: it drops the first character of a label written {@code _:b1},
 * and so takes different nodes for one.
 */
public final class Patch {

  private final Tokenizer tokens;
  private final String name;
  private final Node defaultGraph;
  private final Target changes;
  private long line = 1;

  /** Cairn writes no blank node as {@code <_:x>}, so in its own patches that is an IRI. */
  private boolean isCairns;

  /** Takes the rows of a patch. */
  public interface Target {
    void set(Quad statement, boolean present);

    void setPrefix(String prefix, @Nullable String iri);

    /** Starts a part, and returns what takes its rows back. */
    Runnable begin();
  }

  private Patch(Reader text, String name, Node defaultGraph, Target changes) {
    this.tokens =
        TokenizerText.create()
            .source(text)
            .errorHandler(ErrorHandlerFactory.errorHandlerExceptionOnError())
            .build();
    this.name = name;
    this.defaultGraph = defaultGraph;
    this.changes = changes;
  }

  /** Reads a patch into a batch. */
  public static void read(Reader text, String name, Node defaultGraph, ChangeSet changes) {
    read(
        text,
        name,
        defaultGraph,
        new Target() {
          @Override
          public void set(Quad statement, boolean present) {
            if (present) {
              changes.add(statement);
            } else {
              changes.remove(statement);
            }
          }

          @Override
          public void setPrefix(String prefix, @Nullable String iri) {
            changes.setPrefix(prefix, iri);
          }

          @Override
          public Runnable begin() {
            return changes.mark()::undo;
          }
        });
  }

  public static void read(Reader text, String name, Node defaultGraph, Target changes) {
    Patch patch = new Patch(text, name, defaultGraph, changes);
    try {
      patch.rows();
    } catch (RiotParseException e) {
      patch.line = e.getLine();
      throw patch.error(e.getOriginalMessage());
    } catch (JenaException | IllegalFormatException e) {
      throw patch.error("a term is malformed: " + e.getMessage());
    }
  }

  private void rows() {
    Runnable openPart = null;
    while (tokens.hasNext()) {
      Token code = next();
      switch (code.isWord() ? code.getImage() : "") {
        case "A" -> changes.set(statement(), true);
        case "D" -> changes.set(statement(), false);
        case "PA" -> changes.setPrefix(text(), text());
        case "PD" -> changes.setPrefix(text(), null);
        case "H" ->
            isCairns |=
                PatchWriter.GRAPHS.equals(tokens.hasNext() ? tokens.peek().getImage() : null);
        case "Z" -> {}
        case "TX", "TB" -> {
          if (openPart != null) {
            throw error("a TX stands within another");
          }
          openPart = changes.begin();
        }
        case "TC", "TA" -> {
          if (openPart == null) {
            throw error(code.getImage() + " has no TX before it");
          }
          if (code.getImage().equals("TA")) {
            openPart.run();
          }
          openPart = null;
        }
        default -> throw error("a row must start with A, D, PA, PD, H, TX, TC or TA");
      }
      endRow();
    }
    if (openPart != null) {
      throw error("the patch is cut short: a TX has no TC");
    }
  }

  /** Passes over what is of no use here, such as a header's value, which is two tokens at most. */
  private void endRow() {
    long start = line;
    for (int extra = 0; !next().hasType(TokenType.DOT); extra++) {
      if (extra == 2 || line != start) {
        line = start;
        throw error("the row does not end in a dot");
      }
    }
  }

  private Quad statement() {
    List<Node> terms = new ArrayList<>();
    while (terms.size() < 3 || (tokens.hasNext() && !tokens.peek().hasType(TokenType.DOT))) {
      if (terms.size() == 4) {
        throw error("the row does not end in a dot");
      }
      terms.add(term(0));
    }
    Quad quad =
        Quad.create(
            terms.size() == 4 ? terms.get(3) : defaultGraph,
            terms.get(0),
            terms.get(1),
            terms.get(2));
    if (!quad.isLegalAsData()) {
      throw error("the terms do not make a statement");
    }
    return quad;
  }

  private Node term(int depth) {
    Token token = next();
    if (token.hasType(TokenType.L_TRIPLE) && depth < InputLimits.NESTING) {
      Node triple = NodeFactory.createTripleTerm(term(depth + 1), term(depth + 1), term(depth + 1));
      if (!next().hasType(TokenType.R_TRIPLE)) {
        throw error("a triple term is not closed");
      }
      return triple;
    }
    if (token.isBNode() || (!isCairns && token.isIRI() && token.getImage().startsWith("_:"))) {
      String label = token.getImage().substring(token.isBNode() ? 0 : 2);
      return NodeFactory.createBlankNode(BlankNodeLabels.decode(label).orElse(label));
    }
    if (token.hasType(TokenType.LITERAL_DT) && token.getSubToken2().isIRI()) {
      String iri = token.getSubToken2().getImage();
      return TermCodec.literal(
          token.getImage(),
          requireNonNullElseGet(
              TypeMapper.getInstance().getTypeByName(iri), () -> new BaseDatatype(iri)));
    }
    Node term = token.hasType(TokenType.PREFIXED_NAME) ? null : token.asNode();
    if (term == null || !term.isConcrete()) {
      throw error("expected an IRI, a blank node or a literal");
    }
    return term;
  }

  private String text() {
    Token token = next();
    String text = token.isIRI() || token.isWord() ? token.getImage() : token.asString();
    if (text == null) {
      throw error("expected a string");
    }
    return text;
  }

  private Token next() {
    if (!tokens.hasNext()) {
      throw error("the patch is cut short within a row");
    }
    Token token = tokens.next();
    line = token.getLine();
    return token;
  }

  private CairnException error(String reason) {
    return new CairnException(Kind.INPUT, name + ":" + line + ": " + reason);
  }
}
