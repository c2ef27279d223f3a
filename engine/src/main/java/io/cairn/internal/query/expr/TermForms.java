package io.cairn.internal.query.expr;

import io.cairn.internal.rdf.term.TermCodec;
import io.cairn.internal.rdf.value.Ids;
import io.cairn.internal.rdf.value.InlineLiterals;
import java.util.function.UnaryOperator;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.sparql.expr.E_Datatype;
import org.apache.jena.sparql.expr.E_IsBlank;
import org.apache.jena.sparql.expr.E_IsIRI;
import org.apache.jena.sparql.expr.E_IsLiteral;
import org.apache.jena.sparql.expr.E_Lang;
import org.apache.jena.sparql.expr.E_SameTerm;
import org.apache.jena.sparql.expr.E_Str;
import org.apache.jena.sparql.expr.ExprFunction;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.StringHelper;
import org.jspecify.annotations.Nullable;

/** The functions that look at what kind of term they have. */
final class TermForms {
  private static final int REMEMBERED = 128;

  private TermForms() {}

  static @Nullable Form of(ExprFunction function, Arena arena) {
    if (function instanceof E_SameTerm) {
      return sameTerm(arena);
    } else if (function instanceof E_IsLiteral) {
      return isLiteral(arena);
    } else if (function instanceof E_IsIRI) {
      return isOfKind(arena, TermCodec.IRI);
    } else if (function instanceof E_IsBlank) {
      return isOfKind(arena, TermCodec.BLANK);
    } else if (function instanceof E_Lang) {
      return byHead(
          arena, literal -> NodeFactory.createLiteralString(literal.getLiteralLanguage()));
    } else if (function instanceof E_Datatype) {
      return byHead(arena, literal -> NodeFactory.createURI(literal.getLiteralDatatypeURI()));
    }
    return function instanceof E_Str ? (arguments, row) -> str(arena, arguments[0][row]) : null;
  }

  private static Form sameTerm(Arena arena) {
    return new Form() {
      @Override
      public void quickly(long[][] arguments, long[] results) {
        for (int row = 0; row < results.length; row++) {
          long one = arguments[0][row];
          long other = arguments[1][row];
          results[row] =
              isCanonical(one) && isCanonical(other)
                  ? InlineLiterals.ofBoolean(one == other)
                  : PASS;
        }
      }

      @Override
      public long slowly(long[][] arguments, int row) {
        return InlineLiterals.ofBoolean(arena.areSame(arguments[0][row], arguments[1][row]));
      }
    };
  }

  private static boolean isCanonical(long id) {
    return id > Ids.UNBOUND && Ids.tag(id) != Ids.STORED;
  }

  private static Form isLiteral(Arena arena) {
    return Form.unary(
        id ->
            Ids.tag(id) == Ids.LOCAL ? Form.PASS : InlineLiterals.ofBoolean(!Ids.isIndividual(id)),
        id -> InlineLiterals.ofBoolean(arena.isLiteral(id)));
  }

  private static Form isOfKind(Arena arena, byte kind) {
    return Form.unary(
        id -> Ids.isIndividual(id) || Ids.tag(id) == Ids.LOCAL ? Form.PASS : InlineLiterals.FALSE,
        id -> InlineLiterals.ofBoolean(arena.termKind(id) == kind));
  }

  /** Returns a function of a literal that depends only on what precedes its lexical form. */
  private static Form byHead(Arena arena, UnaryOperator<Node> function) {
    @Nullable BytesRef[] heads = new BytesRef[REMEMBERED];
    long[] results = new long[REMEMBERED];
    return Form.unary(
        id -> Ids.isIndividual(id) ? Ids.UNBOUND : Form.PASS,
        id -> {
          BytesRef term = arena.head(id);
          if (!TermCodec.isLiteral(term.bytes[term.offset])) {
            return Ids.UNBOUND;
          }
          int length = TermCodec.textStart(term.bytes, term.offset) - term.offset;
          int place = TermCodec.hash(term.bytes, term.offset, length) & (REMEMBERED - 1);
          BytesRef head = heads[place];
          if (head == null || !StringHelper.startsWith(term, head)) {
            head = BytesRef.deepCopyOf(new BytesRef(term.bytes, term.offset, length));
            results[place] = arena.terms().id(function.apply(TermCodec.decode(head)));
            heads[place] = head;
          }
          return results[place];
        });
  }

  private static long str(Arena arena, long id) {
    BytesRef term = arena.bytes(id);
    return switch (term.bytes[term.offset]) {
      case TermCodec.STRING -> id;
      case TermCodec.BLANK, TermCodec.TRIPLE -> Form.PASS;
      default -> arena.ofString(TermCodec.text(term));
    };
  }
}
