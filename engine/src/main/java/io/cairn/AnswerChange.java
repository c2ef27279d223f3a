package io.cairn;

import java.util.List;
import java.util.UUID;
import org.apache.jena.sparql.engine.binding.Binding;

/**
 * What a commit did to the answer of a {@link StandingQuery}. A row that the answer has several
 * times is listed as often as it comes or goes.
 *
 * @param commit the number of the commit
 * @param id tells it from the commits of other indexes, for {@link StandingQuery#since(UUID)}
 * @param kind what the rows are to be applied to
 */
public record AnswerChange(
    long commit, UUID id, Kind kind, List<Binding> added, List<Binding> removed) {
  /** How a change relates to those before it. */
  public enum Kind {
    /** The added rows are the whole answer, and take the place of any that the reader holds. */
    WHOLE,
    /** This one commit changed the answer by these rows. */
    SINGLE,
    /**
     * Several commits, up to this one, did so together. The reader or the query was too slow for
     * each, or the log did not have them.
     */
    MERGED
  }

  /** Copies the lists. */
  public AnswerChange {
    added = List.copyOf(added);
    removed = List.copyOf(removed);
  }
}
