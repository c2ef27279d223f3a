package io.cairn.internal.index.segment;

import io.cairn.internal.index.format.RangePoint;
import java.io.IOException;
import java.util.Arrays;
import java.util.Comparator;
import org.apache.lucene.index.PointValues;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** The points of a buffer in the order of their values, read as a tree that halves that order. */
final class SortedPoints extends PointValues {
  private static final int LEAF = 32;

  private record Point(int doc, BytesRef value) {}

  private final Point[] points;
  private final int documents;

  SortedPoints(Points unsorted, int[] arrivals) {
    int[] docs = Points.places(arrivals, arrivals.length);
    points = new Point[(int) unsorted.size()];
    Arrays.setAll(
        points, i -> new Point(docs[unsorted.getDocID(i)], new BytesRef(unsorted.point(i))));
    Arrays.sort(points, Comparator.comparing(Point::value));
    documents = (int) Arrays.stream(points).mapToInt(Point::doc).distinct().count();
  }

  @Override
  public PointTree getPointTree() {
    return new Tree(new Range(0, points.length, null));
  }

  @Override
  public byte[] getMinPackedValue() {
    return points[0].value.bytes;
  }

  @Override
  public byte[] getMaxPackedValue() {
    return points[points.length - 1].value.bytes;
  }

  @Override
  public int getNumDimensions() {
    return 1;
  }

  @Override
  public int getNumIndexDimensions() {
    return 1;
  }

  @Override
  public int getBytesPerDimension() {
    return RangePoint.BYTES;
  }

  @Override
  public long size() {
    return points.length;
  }

  @Override
  public int getDocCount() {
    return documents;
  }

  private record Range(int from, int to, @Nullable Range parent) {}

  private final class Tree implements PointTree {
    private Range at;

    Tree(Range at) {
      this.at = at;
    }

    @Override
    public PointTree clone() {
      return new Tree(new Range(at.from, at.to, null));
    }

    @Override
    public boolean moveToChild() {
      return moveTo(size() <= LEAF ? null : new Range(at.from, (at.from + at.to) >>> 1, at));
    }

    @Override
    public boolean moveToSibling() {
      Range parent = at.parent;
      return moveTo(
          parent == null || at.to == parent.to ? null : new Range(at.to, parent.to, parent));
    }

    @Override
    public boolean moveToParent() {
      return moveTo(at.parent);
    }

    private boolean moveTo(@Nullable Range next) {
      at = next == null ? at : next;
      return next != null;
    }

    @Override
    public byte[] getMinPackedValue() {
      return points[at.from].value.bytes;
    }

    @Override
    public byte[] getMaxPackedValue() {
      return points[at.to - 1].value.bytes;
    }

    @Override
    public long size() {
      return (long) at.to - at.from;
    }

    @Override
    public void visitDocIDs(IntersectVisitor visitor) throws IOException {
      visitor.grow(at.to - at.from);
      for (int i = at.from; i < at.to; i++) {
        visitor.visit(points[i].doc);
      }
    }

    @Override
    public void visitDocValues(IntersectVisitor visitor) throws IOException {
      visitor.grow(at.to - at.from);
      for (int i = at.from; i < at.to; i++) {
        visitor.visit(points[i].doc, points[i].value.bytes);
      }
    }
  }
}
