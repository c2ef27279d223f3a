package io.cairn.spark.internal.flow;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterators;
import com.google.common.collect.Sets;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;

/**
 * Rows that are spread over the executors. A set of individuals is a table of one column. Nothing
 * is computed before an action needs it.
 *
 * @param home the column whose term has its home in the shard of the row's partition, if there is
 *     one
 * @param loose the columns in which a cell may be unbound
 */
public record DistributedTable(
    List<String> columns, JavaRDD<byte[][]> rows, @Nullable String home, Set<String> loose) {

  /** How many rows {@link #thinned} remembers. */
  private static final int RECENT_ROWS = 1 << 18;

  /** Decides on a row. */
  public interface Check extends Serializable {
    boolean passes(byte[][] row);
  }

  public DistributedTable {
    columns = List.copyOf(columns);
    loose = Set.copyOf(loose);
  }

  public DistributedTable(List<String> columns, JavaRDD<byte[][]> rows, @Nullable String home) {
    this(columns, rows, home, Set.of());
  }

  public int place(String column) {
    return columns.indexOf(column);
  }

  public int[] places(List<String> some) {
    return some.stream().mapToInt(this::place).toArray();
  }

  public int partitions() {
    return rows.getNumPartitions();
  }

  /** Returns the same columns with other rows, which may lie anywhere. */
  public DistributedTable with(JavaRDD<byte[][]> moved) {
    return new DistributedTable(columns, moved, null, loose);
  }

  public DistributedTable filter(Check check) {
    return new DistributedTable(columns, rows.filter(check::passes), home, loose);
  }

  /** Keeps some columns. One that is not there is unbound. */
  public DistributedTable project(List<String> kept) {
    int[] places = places(kept);
    Set<String> unsure =
        kept.stream()
            .filter(column -> loose.contains(column) || place(column) < 0)
            .collect(Collectors.toSet());
    return new DistributedTable(
        kept,
        rows.map(row -> Cells.pick(row, places)),
        home != null && kept.contains(home) ? home : null,
        unsure);
  }

  public DistributedTable without(String column) {
    return project(columns.stream().filter(other -> !other.equals(column)).toList());
  }

  /** Renames a column that is always bound. */
  public DistributedTable rename(String from, String to) {
    return new DistributedTable(
        columns.stream().map(column -> column.equals(from) ? to : column).toList(),
        rows,
        from.equals(home) ? to : home,
        loose);
  }

  /** Adds a column that has one value throughout. */
  public DistributedTable plus(String column, byte[] value) {
    return new DistributedTable(
        ImmutableList.<String>builder().addAll(columns).add(column).build(),
        rows.map(
            row -> {
              byte[][] longer = Arrays.copyOf(row, row.length + 1);
              longer[row.length] = value;
              return longer;
            }),
        home,
        loose);
  }

  public DistributedTable union(DistributedTable other) {
    List<String> all = Stream.concat(columns.stream(), other.columns.stream()).distinct().toList();
    DistributedTable left = project(all);
    DistributedTable right = other.project(all);
    return new DistributedTable(
        all, left.rows.union(right.rows), null, Sets.union(left.loose, right.loose));
  }

  public DistributedTable distinct(int partitions) {
    int width = columns.size();
    return with(
        rows.map(row -> new Key(Cells.pack(row)))
            .distinct(partitions)
            .flatMap(key -> Cells.unpack(key.bytes(), width)));
  }

  /** Drops most repeats within each partition, which is cheap and makes a set smaller to send. */
  public DistributedTable thinned() {
    return new DistributedTable(
        columns,
        rows.mapPartitions(
            part -> {
              Set<Key> recent = new HashSet<>();
              return Iterators.filter(
                  part,
                  row -> {
                    if (recent.size() == RECENT_ROWS) {
                      recent.clear();
                    }
                    return recent.add(new Key(Cells.pack(row)));
                  });
            }),
        home,
        loose);
  }

  public DistributedTable send(int partitions, RowExchange.Router router) {
    return partitions == 1 && partitions() == 1
        ? with(rows)
        : with(RowExchange.send(rows, columns.size(), partitions, router));
  }

  /** Sends each row to the home of its term in a column, unless it is there. */
  public DistributedTable toHomes(String column, TermPartitioner partitioner) {
    if (column.equals(home)) {
      return this;
    }
    int place = place(column);
    return new DistributedTable(
        columns,
        send(partitioner.shards(), row -> partitioner.home(row[place])).rows,
        column,
        loose);
  }

  public DistributedTable toAll(TermPartitioner partitioner) {
    return send(partitioner.shards(), row -> RowExchange.ALL);
  }

  /** Brings the rows into one partition, on an executor. */
  public DistributedTable gathered() {
    return send(1, row -> 0);
  }

  /** Has the executors keep the rows, in memory or on disk, for as long as the table is in use. */
  public DistributedTable kept() {
    return new DistributedTable(
        columns, RowExchange.unpacked(keptBlocks(), columns.size()), home, loose);
  }

  JavaRDD<byte[]> keptBlocks() {
    return RowExchange.packed(rows).persist(StorageLevel.MEMORY_AND_DISK());
  }
}
