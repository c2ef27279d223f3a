package io.cairn;

import java.util.Arrays;
import java.util.List;

/**
 * A request for the best small subgraphs that link some keywords. A keyword may match a value, the
 * local name of an IRI, a concept or a relation. Immutable.
 */
public final class ConnectionQuery {
  /** The statements that a walk may follow, unless it is told otherwise. */
  static final int DEFAULT_WORK = 1_000_000;

  private static final int MAX_KEYWORDS = 16;
  private static final int MAX_DEPTH = 64;

  final List<Text> keywords;
  final int limit;
  final int depth;
  final int work;

  private ConnectionQuery(List<Text> keywords, int limit, int depth, int work) {
    this.keywords = keywords;
    this.limit = limit;
    this.depth = depth;
    this.work = work;
  }

  /** Asks for the ten best connections. Each keyword is {@linkplain Text#parse parsed}. */
  public static ConnectionQuery of(String... keywords) {
    return of(Arrays.stream(keywords).map(Text::parse).toList());
  }

  /**
   * Asks for the ten best connections.
   *
   * @throws CairnException unless there are 1 to 16 keywords
   */
  public static ConnectionQuery of(List<Text> keywords) {
    if (keywords.isEmpty() || keywords.size() > MAX_KEYWORDS) {
      throw new CairnException(
          CairnException.Kind.QUERY,
          "a connection links 1 to " + MAX_KEYWORDS + " keywords, not " + keywords.size());
    }
    return new ConnectionQuery(List.copyOf(keywords), 10, 3, DEFAULT_WORK);
  }

  /** Sets the most answers that are returned. */
  public ConnectionQuery withLimit(int most) {
    return new ConnectionQuery(keywords, Search.notNegative(most, "limit"), depth, work);
  }

  /** Sets how many links a keyword may be from where all meet, at most 64. The default is 3. */
  public ConnectionQuery withDepth(int links) {
    return new ConnectionQuery(keywords, limit, checkDepth(links), work);
  }

  /** Sets how many statements may be followed. The default is a million. */
  public ConnectionQuery withWork(int statements) {
    return new ConnectionQuery(keywords, limit, depth, Search.notNegative(statements, "work"));
  }

  static int checkDepth(int depth) {
    if (depth < 1 || depth > MAX_DEPTH) {
      throw new IllegalArgumentException("the depth must be 1 to " + MAX_DEPTH + ", not " + depth);
    }
    return depth;
  }
}
