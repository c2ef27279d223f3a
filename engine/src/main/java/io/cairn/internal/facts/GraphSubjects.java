package io.cairn.internal.facts;

import io.cairn.internal.index.format.Block;
import io.cairn.internal.index.format.Fields;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.format.Positions;
import io.cairn.internal.index.store.DocumentAddress;
import io.cairn.internal.index.store.SetBuilder;
import org.roaringbitmap.RoaringBitmap;

/** Finds the subjects of named graphs, from the documents that hold a part of each. */
final class GraphSubjects {
  private GraphSubjects() {}

  /** Returns the subjects of these graphs, and all subjects that are hubs. */
  static RoaringBitmap of(ReadContext reading, RoaringBitmap graphs) {
    SetBuilder subjects = reading.newSet();
    for (int graph : RoaringBitmap.or(graphs, RoaringBitmap.bitmapOf(Keys.DEFAULT_GRAPH))) {
      reading
          .postings()
          .forEach(
              Fields.GRAPH,
              Fields.numberOf(graph),
              0,
              Keys.BLOCKS_END,
              address -> add(reading, address, graph, subjects));
    }
    return subjects.build();
  }

  private static void add(
      ReadContext reading, DocumentAddress address, int graph, SetBuilder subjects) {
    reading.tick();
    long key = address.key();
    if (!Keys.isBlock(key)) {
      subjects.add(Keys.number(key));
      return;
    }
    Block block = reading.view().list(Keys.listOfBlock(key)).block(Keys.landmarkOfBlock(key));
    if (block.isHub()) {
      subjects.add(block.members()[0]);
      return;
    }
    long[] positions = block.positions();
    for (int offset = 0; offset < block.byOffset().length; offset++) {
      for (int i = block.start(offset); i < block.start(offset + 1); i++) {
        if (Positions.graph(positions[i]) == graph) {
          subjects.add(block.byOffset()[offset]);
        }
      }
    }
  }
}
