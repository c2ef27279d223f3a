package io.cairn;

import java.util.List;
import org.apache.jena.sparql.engine.binding.Binding;

/**
 * What a commit did to the answer of a {@link StandingQuery}. A row that the answer has several
 * times is listed as often as it comes or goes.
 *
 * @param commit the number of the commit
 * @param kind what the rows are to be applied to
 */
public record AnswerChange(long commit, Kind kind, List<Binding> added, List<Binding> removed) {
  /** How a change relates to those before it. */
  public enum Kind {
    /** The added rows are the whole answer, and take the place of any that the reader holds. */
    WHOLE,
    /** This one commit changed the answer by these rows. */
    SINGLE,
    /** Several commits, up to this one, did so together: the reader was too slow to get each. */
    MERGED
  }

  /** Copies the lists. */
  public AnswerChange {
    added = List.copyOf(added);
    removed = List.copyOf(removed);
  }
}
