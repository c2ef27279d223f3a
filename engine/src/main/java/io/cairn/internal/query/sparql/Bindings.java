package io.cairn.internal.query.sparql;

import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.store.Dictionary;
import io.cairn.internal.query.eval.Numbered;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.binding.BindingBase;
import org.apache.jena.sparql.engine.binding.BindingBuilder;
import org.apache.jena.sparql.engine.binding.BindingFactory;
import org.apache.jena.sparql.engine.binding.BindingProject;
import org.jspecify.annotations.Nullable;

/** The ways in which operators build on a solution. None of them decodes a term. */
final class Bindings {
  private Bindings() {}

  static Binding with(Binding row, Var variable, Node value) {
    return overlay(row, List.of(variable), BindingFactory.binding(variable, value));
  }

  static Binding with(Binding row, Var variable, int number, Dictionary dictionary) {
    return new Layer(row, List.of(variable)) {
      @Override
      Node value(Var unused) {
        return dictionary.node(number);
      }

      @Override
      public int number(Var wanted) {
        return wanted.equals(variable) ? number : Numbered.of(parent, wanted);
      }
    };
  }

  /** Adds a number that only {@link Numbered#of} sees, so that no result shows it. */
  static Binding tagged(Binding row, Var tag, int number) {
    return new Layer(row, List.of()) {
      @Override
      Node value(Var variable) {
        throw new AssertionError(variable);
      }

      @Override
      public int number(Var wanted) {
        return wanted.equals(tag) ? number : Numbered.of(parent, wanted);
      }
    };
  }

  /** Returns the union of two solutions, which must be compatible. */
  static Binding merged(Binding row, Binding other) {
    List<Var> added = new ArrayList<>();
    other.vars().forEachRemaining(added::add);
    added.removeIf(row::contains);
    return added.isEmpty() ? row : overlay(row, added, other);
  }

  private static Binding overlay(Binding row, List<Var> variables, Binding source) {
    return new Layer(row, variables) {
      @Override
      Node value(Var variable) {
        return source.get(variable);
      }

      @Override
      public int number(Var variable) {
        return Numbered.of(variables.contains(variable) ? source : parent, variable);
      }
    };
  }

  static Binding restricted(Binding row, Set<Var> kept) {
    return new Restricted(row, kept);
  }

  /** Returns a copy that needs no view, and that any thread may read. */
  static Binding decoded(Binding row) {
    BindingBuilder copy = Binding.builder();
    row.forEach(copy::add);
    return copy.build();
  }

  /**
   * Returns what is equal for equal terms: the term's number if the index has one, else the term.
   * Null stands for a variable that is not bound.
   */
  static @Nullable Object key(Binding row, Var variable, Dictionary dictionary) {
    int number = Numbered.of(row, variable);
    if (number >= 0) {
      return number;
    }
    Node value = row.get(variable);
    return value == null ? null : key(value, dictionary);
  }

  static Object key(Node term, Dictionary dictionary) {
    int number = dictionary.number(term);
    return number == Keys.ABSENT ? term : number;
  }

  static List<@Nullable Object> keys(Binding row, List<Var> variables, Dictionary dictionary) {
    List<@Nullable Object> keys = new ArrayList<>(variables.size());
    for (Var variable : variables) {
      keys.add(key(row, variable, dictionary));
    }
    return keys;
  }

  /** Binds a variable to the term that a {@link #key} stands for. */
  static Binding withKey(Binding row, Var variable, @Nullable Object key, Dictionary dictionary) {
    if (key instanceof Integer number) {
      return with(row, variable, number, dictionary);
    }
    return key instanceof Node term ? with(row, variable, term) : row;
  }

  private abstract static class Layer extends BindingBase implements Numbered {
    private final List<Var> variables;

    Layer(Binding parent, List<Var> variables) {
      super(parent);
      this.variables = variables;
    }

    abstract Node value(Var variable);

    @Override
    protected Iterator<Var> vars1() {
      return variables.iterator();
    }

    @Override
    protected int size1() {
      return variables.size();
    }

    /** Never, because others drop an empty parent, and would drop its tags with it. */
    @Override
    protected boolean isEmpty1() {
      return false;
    }

    @Override
    protected boolean contains1(Var variable) {
      return variables.contains(variable);
    }

    @Override
    protected @Nullable Node get1(Var variable) {
      return contains1(variable) ? value(variable) : null;
    }

    @Override
    public Binding detach() {
      return decoded(this);
    }

    @Override
    protected Binding detachWithNewParent(Binding newParent) {
      return decoded(this);
    }
  }

  private static final class Restricted extends BindingProject implements Numbered {
    Restricted(Binding row, Set<Var> kept) {
      super(kept, row);
    }

    @Override
    public int number(Var variable) {
      return accept(variable) ? Numbered.of(binding, variable) : UNKNOWN;
    }

    @Override
    protected boolean isEmpty1() {
      return false;
    }
  }
}
