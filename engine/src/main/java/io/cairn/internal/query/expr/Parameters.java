package io.cairn.internal.query.expr;

import io.cairn.internal.rdf.value.Ids;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.binding.BindingBuilder;
import org.apache.jena.sparql.expr.ExprList;

/** Hands Jena the arguments of a call: literal constants as they are, and the rest as variables. */
final class Parameters {
  private final Arena arena;
  private final ExprList expressions = new ExprList();

  Parameters(Arena arena, Operation[] arguments) {
    this.arena = arena;
    for (int i = 0; i < arguments.length; i++) {
      expressions.add(
          arguments[i] instanceof Constant constant && constant.source().isConstant()
              ? constant.source()
              : new LenientVariable(Var.alloc("argument" + i)));
    }
  }

  ExprList expressions() {
    return expressions;
  }

  Binding bind(long[][] columns, int row) {
    BindingBuilder binding = Binding.builder();
    for (int i = 0; i < columns.length; i++) {
      if (columns[i][row] != Ids.UNBOUND && expressions.get(i).isVariable()) {
        binding.add(expressions.get(i).asVar(), arena.node(columns[i][row]));
      }
    }
    return binding.build();
  }
}
