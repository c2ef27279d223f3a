package io.cairn.internal.query.expr;

import io.cairn.internal.facts.Terms;
import io.cairn.internal.query.batch.Batch;
import io.cairn.internal.rdf.value.Arithmetic;
import io.cairn.internal.rdf.value.Comparison;
import io.cairn.internal.rdf.value.InlineLiterals;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.expr.E_BNode;
import org.apache.jena.sparql.expr.E_Bound;
import org.apache.jena.sparql.expr.E_Call;
import org.apache.jena.sparql.expr.E_Coalesce;
import org.apache.jena.sparql.expr.E_Equals;
import org.apache.jena.sparql.expr.E_Function;
import org.apache.jena.sparql.expr.E_If;
import org.apache.jena.sparql.expr.E_LogicalAnd;
import org.apache.jena.sparql.expr.E_LogicalNot;
import org.apache.jena.sparql.expr.E_LogicalOr;
import org.apache.jena.sparql.expr.E_NotExists;
import org.apache.jena.sparql.expr.E_NotOneOf;
import org.apache.jena.sparql.expr.E_OneOfBase;
import org.apache.jena.sparql.expr.E_TripleFn;
import org.apache.jena.sparql.expr.Expr;
import org.apache.jena.sparql.expr.ExprAggregator;
import org.apache.jena.sparql.expr.ExprFunction;
import org.apache.jena.sparql.expr.ExprFunction2;
import org.apache.jena.sparql.expr.ExprFunctionOp;
import org.apache.jena.sparql.expr.ExprLib;
import org.apache.jena.sparql.expr.ExprTripleTerm;
import org.apache.jena.sparql.expr.NodeValue;
import org.apache.jena.sparql.expr.Unstable;
import org.apache.jena.sparql.function.FunctionEnv;
import org.jspecify.annotations.Nullable;

/** Turns Jena's expressions, which it never changes, into operations on columns of ids. */
public final class ExpressionCompiler {
  private static final Operation ERROR = rows -> new long[rows.size()];

  private final Terms terms;
  private final Supplier<FunctionEnv> environment;
  private final ToIntFunction<Var> slots;
  private final Function<ExprFunctionOp, Condition> exists;
  private final BlankNodes blankNodes = new BlankNodes();
  private @Nullable FunctionEnv fetched;

  /**
   * Makes a compiler for one execution of a query.
   *
   * @param environment is asked at most once, and only if Jena is called
   * @param slots gives the slot of a variable, or a negative number if no row can bind it
   * @param exists gives the rows for which the pattern of an EXISTS or a NOT EXISTS has a match
   */
  public ExpressionCompiler(
      Terms terms,
      Supplier<FunctionEnv> environment,
      ToIntFunction<Var> slots,
      Function<ExprFunctionOp, Condition> exists) {
    this.terms = terms;
    this.environment = environment;
    this.slots = slots;
    this.exists = exists;
  }

  public Expression value(Expr expression) {
    Arena arena = newArena();
    Operation operation = compile(expression, arena);
    return rows ->
        column(arena, rows, part -> lasting(arena, operation.evaluate(part), part.size()));
  }

  public Condition condition(Expr expression) {
    Arena arena = newArena();
    Operation truth = truth(expression, arena);
    return (rows, passed) ->
        Logic.indexesOf(InlineLiterals.TRUE, column(arena, rows, truth), rows.size(), passed);
  }

  /** Returns the results for a whole batch of an operation that gives no id of the arena. */
  private static long[] column(Arena arena, Batch rows, Operation operation) {
    long[][] column = {{}};
    arena.inParts(
        rows,
        (part, from) -> {
          long[] ids = operation.evaluate(part);
          if (from == 0) {
            column[0] = part.size() == rows.size() ? ids : Arrays.copyOf(ids, rows.size());
          } else {
            System.arraycopy(ids, 0, column[0], from, part.size());
          }
        });
    return column[0];
  }

  private static long[] lasting(Arena arena, long[] ids, int size) {
    long[] lasting = ids;
    for (int row = 0; row < size; row++) {
      if (Arena.isOwn(ids[row])) {
        arena.tick();
        lasting = lasting == ids ? Arrays.copyOf(ids, size) : lasting;
        lasting[row] =
            row > 0 && ids[row] == ids[row - 1] ? lasting[row - 1] : arena.lasting(ids[row]);
      }
    }
    return lasting;
  }

  /** Each expression has its own, since an EXISTS runs others in the middle of it. */
  Arena newArena() {
    return new Arena(terms);
  }

  FunctionEnv environment() {
    if (fetched == null) {
      fetched = environment.get();
    }
    return fetched;
  }

  Operation compile(Expr given, Arena arena) {
    Expr expression = StoppableRegex.unwrap(given);
    if (expression instanceof NodeValue constant) {
      return new Constant(arena, constant, () -> arena.of(constant.asNode()));
    } else if (expression instanceof ExprAggregator aggregate) {
      return variable(aggregate.getVar());
    } else if (expression.isVariable()) {
      return variable(expression.asVar());
    } else if (expression instanceof ExprTripleTerm term) {
      Triple triple = term.getTriple();
      return compile(
          new E_TripleFn(
              part(triple.getSubject()), part(triple.getPredicate()), part(triple.getObject())),
          arena);
    } else if (expression instanceof ExprFunction function) {
      Operation special = special(function, arena);
      return special != null ? special : call(function, arena);
    }
    return ERROR;
  }

  private static Expr part(Node term) {
    return term.isTripleTerm() ? new ExprTripleTerm(term) : ExprLib.nodeToExpr(term);
  }

  private Operation variable(Var variable) {
    int slot = slots.applyAsInt(variable);
    return slot < 0 ? ERROR : rows -> rows.column(slot);
  }

  Operation[] compile(List<Expr> expressions, Arena arena) {
    Operation[] operations = new Operation[expressions.size()];
    for (int i = 0; i < operations.length; i++) {
      operations[i] = compile(expressions.get(i), arena);
    }
    return operations;
  }

  private Operation truth(Expr expression, Arena arena) {
    Operation operation = compile(expression, arena);
    boolean isBoolean =
        expression instanceof E_LogicalAnd
            || expression instanceof E_LogicalOr
            || expression instanceof E_LogicalNot
            || (expression instanceof ExprFunction2 function
                && ComparisonForm.operatorOf(function) != null);
    return isBoolean ? operation : Logic.truth(arena, operation);
  }

  /** Returns null unless a function does more than to take the values of all its arguments. */
  private @Nullable Operation special(ExprFunction function, Arena arena) {
    if (function instanceof E_LogicalAnd || function instanceof E_LogicalOr) {
      return connective(function, arena);
    } else if (function instanceof E_LogicalNot) {
      return Logic.not(truth(function.getArg(1), arena));
    } else if (function instanceof E_Bound) {
      return Logic.bound(compile(function.getArg(1), arena));
    } else if (function instanceof E_If) {
      return Logic.choose(
          truth(function.getArg(1), arena),
          compile(function.getArg(2), arena),
          compile(function.getArg(3), arena));
    } else if (function instanceof E_Coalesce) {
      return Logic.coalesce(compile(function.getArgs(), arena));
    } else if (function instanceof E_OneOfBase in) {
      return in instanceof E_NotOneOf ? Logic.not(membership(in, arena)) : membership(in, arena);
    } else if (function instanceof ExprFunctionOp pattern) {
      Operation hasMatch = Logic.exists(exists.apply(pattern));
      return pattern instanceof E_NotExists ? Logic.not(hasMatch) : hasMatch;
    }
    return function instanceof E_BNode.BNode1
        ? blankNodes.labelled(arena, compile(function.getArg(1), arena))
        : null;
  }

  /** Flattens a chain of one connective, which may be too deep for the stack. */
  private Operation connective(ExprFunction root, Arena arena) {
    List<Operation> operands = new ArrayList<>();
    ArrayDeque<Expr> pending = new ArrayDeque<>(List.of(root));
    for (Expr next = pending.poll(); next != null; next = pending.poll()) {
      if (next.getClass() == root.getClass()) {
        pending.push(next.getFunction().getArg(2));
        pending.push(next.getFunction().getArg(1));
      } else {
        operands.add(truth(next, arena));
      }
    }
    return Logic.connect(arena, InlineLiterals.ofBoolean(root instanceof E_LogicalOr), operands);
  }

  private Operation membership(E_OneOfBase in, Arena arena) {
    List<Node> constants = new ArrayList<>();
    List<Operation> tests = new ArrayList<>();
    for (Expr member : in.getRHS()) {
      if (member.isConstant()) {
        constants.add(member.getConstant().asNode());
      } else {
        tests.add(compile(new E_Equals(in.getLHS(), member), arena));
      }
    }
    if (!constants.isEmpty()) {
      Operation[] probe = {compile(in.getLHS(), arena)};
      tests.add(0, call(in, probe, new MembershipForm(arena, constants), arena));
    }
    return tests.size() == 1 ? tests.get(0) : Logic.connect(arena, InlineLiterals.TRUE, tests);
  }

  private Operation call(ExprFunction function, Arena arena) {
    Operation[] arguments = compile(function.getArgs(), arena);
    Operation call = call(function, arguments, formOf(function, arena), arena);
    Expr read = ValueForms.variableCastThroughString(function);
    if (read != null) {
      return Logic.coalesce(
          new Operation[] {
            ValueForms.castThroughString(function, compile(read, arena), arena), call
          });
    }
    for (Operation argument : arguments) {
      if (!(argument instanceof Constant)) {
        return call;
      }
    }
    return isStable(function)
        ? new Constant(arena, function, () -> call.evaluate(new Selection(Batch.UNIT))[0])
        : call;
  }

  private Operation call(ExprFunction function, Operation[] arguments, Form form, Arena arena) {
    return new Call(
        arena, arguments, form, new JenaCall(arena, this, function, arguments), isStable(function));
  }

  private static Form formOf(ExprFunction function, Arena arena) {
    Comparison comparison = ComparisonForm.operatorOf(function);
    if (comparison != null) {
      return new ComparisonForm(arena, comparison);
    }
    Arithmetic arithmetic = ArithmeticForm.operatorOf(function);
    Form form =
        arithmetic != null ? new ArithmeticForm(arena, arithmetic) : TermForms.of(function, arena);
    form = form != null ? form : StringForms.of(function, arena);
    form = form != null ? form : ValueForms.of(function, arena);
    return form != null ? form : Form.NONE;
  }

  /** Of the functions with an IRI, only the W3C's are known to depend on nothing but arguments. */
  private static boolean isStable(ExprFunction function) {
    if (function instanceof E_Function) {
      String iri = function.getFunctionIRI();
      return iri.startsWith("http://www.w3.org/")
          && function.numArgs() > 0
          && !iri.endsWith("#apply")
          && !iri.endsWith("#bnode");
    }
    return !(function instanceof Unstable
        || function instanceof E_Call
        || function instanceof E_BNode.BNode0);
  }
}
