package io.cairn.internal.format;

/**
 * The exact counts of a relation, from which queries are planned, or those of a named graph.
 *
 * <pre>
 * Tally = edges:VInt literals:VInt subjects:VInt objects:VInt version:VInt crc32c
 * </pre>
 *
 * @param edges the statements whose object is an individual
 * @param literals the statements whose object is a literal
 * @param subjects the members of the relation's posting list; 0 for a graph
 * @param objects the members of the inverse list; 0 for a graph
 * @param version the batch that last changed any of these statements
 */
public record Tally(long edges, long literals, long subjects, long objects, long version) {
  public static final Tally ZERO = new Tally(0, 0, 0, 0, 0);

  public static Tally decode(byte[] value) {
    Input in = Input.checked(value);
    return new Tally(in.vlong(), in.vlong(), in.vlong(), in.vlong(), in.vlong());
  }

  public byte[] encode() {
    Output out = new Output(32);
    out.vint(edges);
    out.vint(literals);
    out.vint(subjects);
    out.vint(objects);
    out.vint(version);
    return out.finishChecked();
  }

  public long statements() {
    return edges + literals;
  }

  /** Adds the counts of a change, and takes the later version. */
  public Tally plus(Tally change) {
    return new Tally(
        edges + change.edges,
        literals + change.literals,
        subjects + change.subjects,
        objects + change.objects,
        Math.max(version, change.version));
  }
}
