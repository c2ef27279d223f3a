package io.cairn.internal.index.format;

/**
 * A stretch of the position list of a hub of links. For values, see {@link ValueColumn}.
 *
 * <pre>
 * HubPage = graphs:VInt count:VInt PositionList crc32c      graphs is 1 if positions name theirs
 * </pre>
 */
public final class HubPage {
  private HubPage() {}

  public static byte[] encode(long[] positions) {
    boolean graphs = Positions.anyNamedGraph(positions, positions.length);
    ValueOutput out = new ValueOutput(32 + 2 * positions.length);
    out.vint(graphs ? 1 : 0);
    out.vint(positions.length);
    Positions.write(out, positions, 0, positions.length, 0, graphs);
    return out.finishChecked();
  }

  public static long[] decode(byte[] value) {
    ValueInput in = ValueInput.checked(value);
    boolean graphs = in.vint() != 0;
    long[] positions = new long[in.vint()];
    Positions.read(in, positions, 0, positions.length, 0, graphs);
    return positions;
  }
}
