package io.cairn.internal.index.format;

/**
 * A position: one statement as a member's position list has it. It is the address of the neighbour
 * in the opposite posting list, and the graph, packed in a long that sorts by both.
 *
 * <pre>
 * PositionList = Position*                       in ascending order
 * Position     = address graph:VInt?             the graph only where the enclosing value says so
 * address      = ZInt for the first: its distance from the first address of the list before
 *                VInt for the others: the distance from the address before
 * </pre>
 */
public final class Positions {
  private Positions() {}

  public static long of(int address, int graph) {
    return ((long) address << 32) | graph;
  }

  public static int address(long position) {
    return (int) (position >>> 32);
  }

  public static int graph(long position) {
    return (int) position;
  }

  public static boolean anyNamedGraph(long[] positions, int count) {
    for (int i = 0; i < count; i++) {
      if (graph(positions[i]) != Keys.DEFAULT_GRAPH) {
        return true;
      }
    }
    return false;
  }

  static void write(
      ValueOutput out, long[] positions, int from, int to, int origin, boolean graphs) {
    for (int i = from; i < to; i++) {
      if (i == from) {
        out.zint(address(positions[i]) - origin);
      } else {
        out.vint(address(positions[i]) - address(positions[i - 1]));
      }
      if (graphs) {
        out.vint(graph(positions[i]));
      }
    }
  }

  static void read(ValueInput in, long[] positions, int from, int to, int origin, boolean graphs) {
    int address = origin;
    for (int i = from; i < to; i++) {
      address += i == from ? in.zint() : in.vint();
      positions[i] = of(address, graphs ? in.vint() : Keys.DEFAULT_GRAPH);
    }
  }
}
