package io.cairn.spark.internal.query;

import io.cairn.internal.rdf.term.TermCodec;
import io.cairn.spark.internal.flow.Cells;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.binding.BindingBuilder;
import org.apache.jena.sparql.expr.NodeValue;
import org.jspecify.annotations.Nullable;

/** Turns rows into Jena's solutions and back. No query can name a column that starts with #. */
record RowCodec(List<Var> variables) {
  static RowCodec of(List<String> names) {
    return new RowCodec(names.stream().map(Var::alloc).toList());
  }

  static List<String> names(Collection<Var> variables) {
    return variables.stream().map(Var::getVarName).toList();
  }

  /** Returns the variables of some patterns, in order. */
  static List<String> ofPatterns(List<Triple> patterns) {
    return patterns.stream()
        .flatMap(
            pattern -> Stream.of(pattern.getSubject(), pattern.getPredicate(), pattern.getObject()))
        .filter(Node::isVariable)
        .map(Node::getName)
        .distinct()
        .toList();
  }

  Binding decode(byte[][] row) {
    BindingBuilder solution = Binding.builder();
    for (int i = 0; i < row.length; i++) {
      if (row[i].length > 0) {
        solution.add(variables.get(i), TermCodec.decode(row[i]));
      }
    }
    return solution.build();
  }

  byte[][] encode(Binding solution) {
    byte[][] row = new byte[variables.size()][];
    Arrays.setAll(row, i -> cell(solution.get(variables.get(i))));
    return row;
  }

  private static byte[] cell(@Nullable Node term) {
    return term == null ? Cells.UNBOUND : TermCodec.encode(term);
  }

  /** Returns a score as {@code cairn:search} binds it. */
  static byte[] ofScore(double score) {
    return TermCodec.encode(NodeValue.makeDouble(score).asNode());
  }

  static double asScore(byte[] cell) {
    return Double.parseDouble(TermCodec.decode(cell).getLiteralLexicalForm());
  }
}
