package io.cairn.internal.search;

/**
 * The internal side of the public {@code Search}, which extends this class. It lets a backend in
 * any module answer a search, although the public types show neither their parts nor a constructor.
 *
 * @param <R> the public type of the results
 */
public abstract class SearchRequest<R> {
  /** Puts this request to a backend, and converts the answer. */
  protected abstract R answerFrom(SearchBackend backend);
}
