package io.cairn.internal.search;

/** Answers searches: from one index, or from the shards of a cluster. */
public interface SearchBackend {
  SearchPage search(SearchSpec spec);

  /** Answers a request of the public API, in that API's types. */
  default <R> R answer(SearchRequest<R> request) {
    return request.answerFrom(this);
  }
}
