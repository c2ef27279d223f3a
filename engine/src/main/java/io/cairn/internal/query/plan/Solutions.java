package io.cairn.internal.query.plan;

import com.google.common.collect.AbstractIterator;
import io.cairn.internal.facts.Scope;
import io.cairn.internal.facts.Terms;
import io.cairn.internal.index.store.Dictionary;
import io.cairn.internal.query.batch.Batch;
import io.cairn.internal.query.batch.Slots;
import io.cairn.internal.query.operator.Batches;
import io.cairn.internal.query.operator.Execution;
import io.cairn.internal.query.operator.Operator;
import io.cairn.internal.query.operator.Values;
import io.cairn.internal.rdf.value.Ids;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Set;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.op.OpBGP;
import org.apache.jena.sparql.core.BasicPattern;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.binding.BindingFactory;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/**
 * The solutions of an operator as terms, which outlive the view. It is planned when the first is
 * asked for.
 */
public final class Solutions implements Iterator<Binding> {
  private final Terms terms;
  private final Var[] variables;
  private final int[] slots;

  /** One for each variable, since each stays on the page of its last term. */
  private final @Nullable Dictionary[] dictionaries;

  private final Batches batches;
  private @Nullable Batch batch;
  private int row;
  private boolean hasEnded;

  private Solutions(Terms terms, List<Var> variables, int[] slots, Batches batches) {
    this.terms = terms;
    this.variables = new Var[slots.length];
    Arrays.setAll(this.variables, variables::get);
    this.slots = slots;
    this.batches = batches;
    this.dictionaries = new Dictionary[slots.length];
  }

  /** Where solutions are looked for: the execution that they are part of, and the active graph. */
  public record Source(Execution execution, Surroundings surroundings, Scope graph) {
    private Site start(BitSet outer, BitSet needed) {
      return new Site(
          graph, new BitSet(), outer, true, needed, true, null, execution.context().plan());
    }

    /**
     * Returns the solutions of an operator in which some variables are constants. They have the
     * {@code carried} of those too.
     */
    public Solutions evaluate(Op op, Binding constants, Set<Var> carried) {
      Variables variables = new Variables();
      Planner planner = new Planner(execution, variables, surroundings, constants);
      BitSet outer =
          constants.isEmpty() ? new BitSet() : variables.slots(constants.varsMentioned());
      BitSet shown = Slots.union(variables.named(op), variables.slots(carried));
      Batch input =
          outer.isEmpty()
              ? Batch.UNIT
              : Values.encode(
                  planner.terms,
                  List.of(constants),
                  variables.variables(outer),
                  Slots.toArray(outer));
      Batches batches =
          new Batches() {
            private @Nullable Batches started;

            @Override
            public @Nullable Batch next() {
              if (started == null) {
                started = planner.plan(op, start(outer, shown)).apply(input);
              }
              return started.next();
            }
          };
      return new Solutions(
          planner.terms, variables.variables(shown), Slots.toArray(shown), batches);
    }

    /** Joins solutions of some variables with triple patterns, in their order. */
    public Solutions join(Iterator<Binding> input, List<Var> given, List<Triple> patterns) {
      Variables variables = new Variables();
      Planner planner = new Planner(execution, variables, surroundings, BindingFactory.root());
      Op op = new OpBGP(BasicPattern.wrap(patterns));
      BitSet slots = variables.slots(given);
      BitSet shown = Slots.union(variables.of(op).visible(), slots);
      Operator rows =
          new Values(planner.terms, () -> input, variables.variables(slots), Slots.toArray(slots));
      Batches batches =
          planner
              .pipeline(rows, planner.plan(op, start(new BitSet(), shown).given(slots)))
              .apply(Batch.UNIT);
      return new Solutions(
          planner.terms, variables.variables(shown), Slots.toArray(shown), batches);
    }

    /** Returns about how many solutions some triple patterns have, as the planner reckons. */
    public double estimate(List<Triple> patterns) {
      Planner planner =
          new Planner(execution, new Variables(), surroundings, BindingFactory.root());
      Site site = start(new BitSet(), new BitSet()).given(new BitSet());
      JoinPlanner join =
          new JoinPlanner(
              planner,
              new Join(patterns, List.of(), List.of(), null, false),
              site,
              Batch.UNIT,
              new BitSet());
      var unused = join.plan();
      return join.rows();
    }
  }

  @Override
  public boolean hasNext() {
    if (!hasEnded && (batch == null || row == batch.size())) {
      batch = batches.next();
      row = 0;
      hasEnded = batch == null;
    }
    return !hasEnded;
  }

  @Override
  public Binding next() {
    if (!hasNext() || batch == null) {
      throw new NoSuchElementException();
    }
    @Nullable Node[] nodes = new Node[slots.length];
    for (int i = 0; i < slots.length; i++) {
      long id = batch.column(slots[i])[row];
      nodes[i] =
          Ids.isIndividual(id)
              ? dictionary(i).node((int) id)
              : id == Ids.UNBOUND ? null : terms.node(id);
    }
    row++;
    return nodes.length == 1 && nodes[0] != null
        ? BindingFactory.binding(variables[0], nodes[0])
        : new DecodedRow(variables, nodes);
  }

  /** Returns the same solutions as rows of encoded terms, for some of their variables. */
  public Iterator<byte[][]> encoded(List<Var> wanted, byte[] unbound) {
    int[] columns = wanted.stream().mapToInt(Arrays.asList(variables)::indexOf).toArray();
    return new AbstractIterator<>() {
      @Override
      protected byte @Nullable [][] computeNext() {
        if (!Solutions.this.hasNext() || batch == null) {
          return endOfData();
        }
        byte[][] cells = new byte[columns.length][];
        for (int i = 0; i < cells.length; i++) {
          long id = batch.column(slots[columns[i]])[row];
          cells[i] = id == Ids.UNBOUND ? unbound : BytesRef.deepCopyOf(terms.bytes(id)).bytes;
        }
        row++;
        return cells;
      }
    };
  }

  private Dictionary dictionary(int column) {
    Dictionary dictionary = dictionaries[column];
    if (dictionary == null) {
      dictionary = new Dictionary(terms.reading().view());
      dictionaries[column] = dictionary;
    }
    return dictionary;
  }
}
