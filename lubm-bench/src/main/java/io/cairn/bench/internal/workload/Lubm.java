package io.cairn.bench.internal.workload;

import static com.google.common.base.Preconditions.checkArgument;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.io.Resources;
import java.io.IOException;
import java.io.UncheckedIOException;

/** The axioms and the queries of the Lehigh University Benchmark. */
public final class Lubm {
  public static final String NS = "http://www.lehigh.edu/~zhp2/2004/0401/univ-bench.owl#";
  public static final int QUERIES = 14;

  private Lubm() {}

  /** Returns the axioms, in Turtle. */
  public static String axioms() {
    return resource("axioms.ttl");
  }

  /** Returns the SPARQL of a query; the first has the number 1. */
  public static String query(int number) {
    checkArgument(number >= 1 && number <= QUERIES, "there is no query %s", number);
    return resource("q" + number + ".rq");
  }

  static String resource(String name) {
    try {
      return Resources.toString(Resources.getResource(Lubm.class, name), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
