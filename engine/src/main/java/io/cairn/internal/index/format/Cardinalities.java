package io.cairn.internal.index.format;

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
public record Cardinalities(long edges, long literals, long subjects, long objects, long version) {
  public static final Cardinalities ZERO = new Cardinalities(0, 0, 0, 0, 0);

  public static Cardinalities decode(byte[] value) {
    ValueInput in = ValueInput.checked(value);
    return new Cardinalities(in.vlong(), in.vlong(), in.vlong(), in.vlong(), in.vlong());
  }

  public byte[] encode() {
    ValueOutput out = new ValueOutput(32);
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
  public Cardinalities plus(Cardinalities change) {
    return new Cardinalities(
        edges + change.edges,
        literals + change.literals,
        subjects + change.subjects,
        objects + change.objects,
        Math.max(version, change.version));
  }
}
