package io.cairn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.primitives.Ints;
import io.cairn.internal.index.format.Block;
import io.cairn.internal.index.format.BlockBounds;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.format.SlotTable;
import io.cairn.internal.index.store.IndexView;
import io.cairn.internal.index.store.LandmarkTable;
import io.cairn.internal.index.store.PostingList;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Addresses are resolved in the mapped table, and recent blocks are found with or without
 * Chronicle.
 */
class LandmarkTableTest {
  @TempDir Path folder;

  private static void assertResolvesEveryAddress(IndexView view) {
    BlockBounds bounds = view.manifest().bounds();
    for (int id : view.ids(Keys.Kind.DIRECTORY)) {
      PostingList list = view.list(id);
      LandmarkTable table = list.landmarks();
      for (int i = 0; i < list.directory().size(); i++) {
        int landmark = list.directory().landmark(i);
        assertThat(list.documentOf(landmark)).isEqualTo(view.find(Keys.block(id, landmark)));
        int[] members = list.block(landmark).byOffset();
        for (int offset = 0; offset < bounds.members(); offset++) {
          int address = bounds.address(landmark, offset);
          if (offset < members.length && members[offset] != SlotTable.FREE) {
            assertThat(table.member(address)).isEqualTo(members[offset]);
          } else {
            assertThatThrownBy(() -> table.member(address)).hasMessageContaining("no member");
          }
        }
      }
    }
  }

  @Test
  void everyViewResolvesItsOwnAddressesOnTheHeapAndInChronicle() throws Exception {
    try (Cairn cairn = Cairn.open(folder, History.BLOCK_SIZE)) {
      List<IndexView> views = new ArrayList<>();
      for (int commit = 0; commit < 12; commit++) {
        if (commit == 6) {
          assertThat(cairn.store().landmarks().isOffHeap()).isFalse();
          cairn.store().landmarks().move().get();
          assertThat(cairn.store().landmarks().isOffHeap()).isTrue();
        }
        History.SMALL.advance(cairn);
        views.add(cairn.store().acquire());
      }
      views.forEach(LandmarkTableTest::assertResolvesEveryAddress);
      views.forEach(IndexView::close);
    }
  }

  @Test
  void aSlotHoldsAnyMemberAtAnyWidth() {
    Random random = new Random(0);
    for (int width = 0; width <= 30; width++) {
      int least = 1 + random.nextInt(Keys.MAX_NUMBER - (1 << width) + 2);
      int[] members =
          random
              .ints(least, least + (1 << width))
              .distinct()
              .limit(Math.min(40, 1 << width))
              .toArray();
      int[] byOffset = Ints.concat(new int[] {SlotTable.FREE}, members);
      int[] starts =
          IntStream.rangeClosed(0, byOffset.length)
              .map(offset -> Math.max(0, offset - 1))
              .toArray();
      assertThat(new Block(Block.encode(byOffset, starts, new long[members.length])).byOffset())
          .isEqualTo(byOffset);
    }
  }

  @Test
  void anApplicationWithoutChronicleCommitsAndReads() throws Exception {
    try (Child child = new Child(WithoutChronicle.class, Child.chronicleFlags(), folder)) {
      assertThat(child.finish()).containsExactly("3 commits, on the heap");
    }
  }

  /**
   * A child has no Chronicle on its class path, as an application has none unless it asks for it.
   */
  static final class WithoutChronicle {
    private WithoutChronicle() {}

    public static void main(String[] arguments) throws Exception {
      try (Cairn cairn = Cairn.open(Path.of(arguments[0]), History.BLOCK_SIZE)) {
        cairn.store().landmarks().move().get();
        IntStream.range(0, 3).forEach(commit -> History.SMALL.advance(cairn));
        System.out.println(
            History.last(cairn)
                + " commits, "
                + (cairn.store().landmarks().isOffHeap() ? "off" : "on")
                + " the heap");
      }
    }
  }
}
