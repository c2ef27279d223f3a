package io.cairn.internal.query.expr;

import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.jena.query.QueryCancelledException;
import org.apache.jena.sparql.expr.E_Regex;
import org.apache.jena.sparql.expr.E_StrReplace;
import org.apache.jena.sparql.expr.Expr;
import org.apache.jena.sparql.expr.ExprEvalException;
import org.apache.jena.sparql.expr.ExprFunctionN;
import org.apache.jena.sparql.expr.ExprList;
import org.apache.jena.sparql.expr.NodeValue;
import org.apache.jena.sparql.expr.RegexEngine;
import org.apache.jena.sparql.expr.nodevalue.NodeValueOps;
import org.apache.jena.sparql.expr.nodevalue.XSDFuncOp;
import org.apache.jena.sparql.function.FunctionEnv;
import org.apache.jena.sparql.util.Context;
import org.jspecify.annotations.Nullable;

/**
 * REGEX or REPLACE, which a time limit can stop. One match may backtrack for hours, and Java's
 * matcher heeds no interrupt; but it does read its text through an interface.
 */
public final class StoppableRegex extends ExprFunctionN {
  private static final String XPATH = "http://www.w3.org/2005/xpath-functions#";

  private final ExprFunctionN original;
  private final boolean replaces;
  private final @Nullable Runnable tick;
  private @Nullable Compiled last;

  private record Compiled(String source, @Nullable String flags, Pattern pattern) {}

  private StoppableRegex(ExprFunctionN original, boolean replaces, @Nullable Runnable tick) {
    super(original.getFunctionSymbol().getSymbol(), new ExprList(original.getArgs()));
    this.original = original;
    this.replaces = replaces;
    this.tick = tick;
  }

  /** Returns the function that an expression stands for, if it is one of these. */
  static Expr unwrap(Expr expression) {
    return expression instanceof StoppableRegex regex ? regex.original : expression;
  }

  /** Returns the stoppable form of a function, or the function if it is of another kind. */
  public static Expr orElse(ExprFunctionN function) {
    return orElse(function, null);
  }

  /** Does the same with a tick, which takes the place of the context's signal to cancel. */
  static Expr orElse(ExprFunctionN function, @Nullable Runnable tick) {
    String iri = function.getFunctionIRI();
    int count = function.numArgs();
    if (function instanceof E_Regex || ((XPATH + "matches").equals(iri) && count == 2)) {
      return new StoppableRegex(function, false, tick);
    }
    if (function instanceof E_StrReplace || ((XPATH + "replace").equals(iri) && count == 3)) {
      return new StoppableRegex(function, true, tick);
    }
    boolean withFlags =
        ((XPATH + "matches").equals(iri) && count == 3)
            || ((XPATH + "replace").equals(iri) && count == 4);
    return withFlags ? new StoppableRegex(function, count == 4, tick) : function;
  }

  @Override
  public NodeValue eval(List<NodeValue> arguments, FunctionEnv environment) {
    return apply(arguments, Context.getCancelSignal(environment.getContext()));
  }

  @Override
  public NodeValue eval(List<NodeValue> arguments) {
    return apply(arguments, null);
  }

  private NodeValue apply(List<NodeValue> arguments, @Nullable AtomicBoolean cancelled) {
    int flags = replaces ? 3 : 2;
    if (!replaces && !arguments.stream().skip(1).allMatch(NodeValue::isString)) {
      throw new ExprEvalException("a regular expression and its flags must be strings");
    }
    Pattern pattern =
        compile(
            text(arguments.get(1)), arguments.size() > flags ? text(arguments.get(flags)) : null);
    Matcher matcher =
        pattern.matcher(
            new WatchedText(text(arguments.get(0)), tick != null ? tick : () -> stopIf(cancelled)));
    boolean found = matcher.find();
    if (!replaces) {
      return NodeValue.booleanReturn(found);
    }
    while (found) {
      found = matcher.find();
    }
    // Jena's own matching takes no longer than the one that has just ended.
    return XSDFuncOp.strReplace(arguments.get(0), pattern, arguments.get(2));
  }

  private Pattern compile(String source, @Nullable String flags) {
    if (last == null || !last.source.equals(source) || !Objects.equals(last.flags, flags)) {
      last = new Compiled(source, flags, RegexEngine.makePattern("REGEX", source, flags));
    }
    return last.pattern;
  }

  private static String text(NodeValue value) {
    return NodeValueOps.checkAndGetStringLiteral("REGEX", value).getLiteralLexicalForm();
  }

  @Override
  public Expr copy(ExprList arguments) {
    return new StoppableRegex((ExprFunctionN) original.copy(arguments), replaces, tick);
  }

  private static void stopIf(@Nullable AtomicBoolean cancelled) {
    if ((cancelled != null && cancelled.get()) || Thread.currentThread().isInterrupted()) {
      throw new QueryCancelledException();
    }
  }
}
