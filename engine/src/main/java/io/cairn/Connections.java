package io.cairn;

import com.google.common.collect.Sets;
import io.cairn.internal.search.connect.Subgraph;
import java.util.List;
import java.util.Set;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;

/** The answer to a {@link ConnectionQuery}. Immutable. */
public final class Connections {
  /** A connected subgraph with a match for each keyword. */
  public static final class Answer {
    private final Subgraph subgraph;

    private Answer(Subgraph subgraph) {
      this.subgraph = subgraph;
    }

    /** Returns a score from 0 to 1, which falls with each link and with each weak match. */
    public double score() {
      return subgraph.score();
    }

    /** Returns the links, and the statements in which keywords matched. */
    public List<Triple> triples() {
      return subgraph.triples();
    }

    /** Returns the individual at which each keyword matched, in the order of the keywords. */
    public List<Node> matches() {
      return subgraph.matches();
    }

    @Override
    public String toString() {
      return score() + " " + triples();
    }
  }

  private final List<Answer> answers;
  private final List<Text> unmatched;
  private final Set<Bound> bounds;

  Connections(List<Subgraph> subgraphs, List<Text> unmatched, Set<Bound> bounds) {
    this.answers = subgraphs.stream().map(Answer::new).toList();
    this.unmatched = List.copyOf(unmatched);
    this.bounds = Sets.immutableEnumSet(bounds);
  }

  /** Returns the answers, the best first. None has all the individuals of a better one. */
  public List<Answer> answers() {
    return answers;
  }

  /** Returns the keywords that match nothing. If there is one, there are no answers. */
  public List<Text> unmatched() {
    return unmatched;
  }

  /** Returns the bounds beyond which there may be more answers, or better ones. */
  public Set<Bound> boundsHit() {
    return bounds;
  }
}
