package io.cairn.internal.index.check;

import static io.cairn.internal.index.check.Violation.require;

import io.cairn.CairnException;
import io.cairn.internal.index.format.Block;
import io.cairn.internal.index.format.BlockBounds;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.format.Keys.Kind;
import io.cairn.internal.index.format.ListDirectory;
import io.cairn.internal.index.format.Literal;
import io.cairn.internal.index.format.Manifest.Counter;
import io.cairn.internal.index.format.Positions;
import io.cairn.internal.index.format.SlotTable;
import io.cairn.internal.index.format.ValueColumn;
import io.cairn.internal.index.store.DocumentAddress;
import io.cairn.internal.index.store.IndexView;
import io.cairn.internal.index.store.LandmarkTable;
import io.cairn.internal.index.store.PostingList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import org.roaringbitmap.RoaringBitmap;

/** The posting lists: directories, blocks, the pages of hubs, and each edge from both ends. */
final class ListCheck {
  private final CheckContext survey;
  private final Map<PostingList, LandmarkTable> landmarks = new HashMap<>();
  private final IndexView view;
  private final BlockBounds bounds;
  private final Findings directories;
  private final Findings blocks;
  private final Findings hubPages;
  private final Findings edges;
  private final ColumnCheck columns;
  private final MultisetChecksum directions;
  private final RoaringBitmap pagesOfHubs = new RoaringBitmap();

  ListCheck(CheckContext survey) {
    this.survey = survey;
    this.view = survey.view;
    this.bounds = view.manifest().bounds();
    this.directories = survey.findings("directories");
    this.blocks = survey.findings("blocks");
    this.hubPages = survey.findings("hub pages");
    this.edges = survey.findings("edges");
    this.columns = new ColumnCheck(survey);
    this.directions = new MultisetChecksum(view.numberLimit());
  }

  void run() {
    RoaringBitmap lists = view.ids(Kind.DIRECTORY);
    for (int list : lists) {
      directories.examine(
          () -> survey.document(Kind.DIRECTORY.key(list)), () -> checkList(view.list(list)));
    }
    view.forEach(
        Keys.INDIVIDUALS_END,
        Keys.BLOCKS_END,
        place -> {
          survey.count(Counter.BLOCKS, 1);
          if (!lists.contains(Keys.listOfBlock(place.key()))) {
            blocks.problem(survey.document(place.key()) + " is in no directory");
          }
        });
    survey.examineAll(hubPages, Kind.HUB_PAGE, this::checkOwned);
    directions.forEachDifference(
        (subject, others) ->
            edges.problem(
                "an edge from " + survey.name(subject) + others + " is in one direction only"));
  }

  private void checkOwned(DocumentAddress page) {
    int serial = Keys.number(page.key());
    require(pagesOfHubs.contains(serial), "belongs to no hub");
    require(
        serial <= view.manifest().get(Counter.LAST_HUB_PAGE),
        "has a serial number that was never given out");
  }

  private void checkList(PostingList list) {
    ListDirectory directory = list.directory();
    require(directory.size() > 0, "is empty");
    require(directory.low(0) == 0, "does not start at 0");
    BitSet landmarks = new BitSet();
    for (int i = 0; i < directory.size(); i++) {
      int landmark = directory.landmark(i);
      require(directory.low(i) < directory.high(i), "is out of order");
      require(landmark >= 0 && landmark <= bounds.maxLandmark(), "has a landmark out of bounds");
      require(!landmarks.get(landmark), "lists a block twice");
      landmarks.set(landmark);
      int index = i;
      blocks.examine(
          () -> survey.document(Keys.block(list.id(), landmark)), () -> checkBlock(list, index));
    }
    view.forEach(
        Keys.block(list.id(), 0),
        Keys.block(list.id() + 1, 0),
        place -> {
          if (!landmarks.get(Keys.landmarkOfBlock(place.key()))) {
            blocks.problem(survey.document(place.key()) + " is in no directory");
          }
        });
  }

  private void checkBlock(PostingList list, int index) {
    ListDirectory directory = list.directory();
    int landmark = directory.landmark(index);
    require(view.find(Keys.block(list.id(), landmark)) != null, "is missing");
    Block block = list.block(landmark);
    int[] members = block.members();
    require(members.length > 0, "is empty");
    require(
        block.isHub() || block.hasValues() == Keys.holdsValues(list.id()), "is of the wrong kind");
    require(
        block.byOffset().length <= bounds.members()
            && bounds.fits(members.length, block.weight())
            && block.isHub() == bounds.isHub(block.weight()),
        "is out of its bounds");
    for (int i = 0; i < members.length; i++) {
      require(survey.isNumber(members[i]), "has a member whose number was never given out");
      require(i == 0 || members[i - 1] < members[i], "has a member twice");
      require(
          members[i] >= directory.low(index) && members[i] < directory.high(index),
          "has a member outside its range in the directory");
      survey.memberships.enter(members[i], list.id(), 1);
    }
    if (list.id() == Keys.objects(view.typeRelation())) {
      survey.concepts.add(members);
    }
    CheckContext.Counts counts = survey.relation(Keys.relationOf(list.id()));
    if (Keys.holdsObjects(list.id())) {
      counts.objects += members.length;
    } else if (!Keys.holdsValues(list.id())) {
      counts.subjects += members.length;
      counts.edges += block.positionCount();
    }
    if (block.isHub()) {
      checkHub(list, block);
    } else {
      checkMembers(list, block);
    }
  }

  private void checkMembers(PostingList list, Block block) {
    long[] positions = block.hasValues() ? new long[0] : block.positions();
    if (block.hasValues()) {
      ColumnCheck.checkColumn(block.values(), block.positionCount());
    }
    for (int offset = 0; offset < block.byOffset().length; offset++) {
      int member = block.byOffset()[offset];
      int from = block.start(offset);
      require(
          (member == SlotTable.FREE) == (block.degree(offset) == 0),
          "has a member without positions, or positions without a member");
      int to = from + block.degree(offset);
      if (block.hasValues()) {
        columns.checkValues(Keys.relationOf(list.id()), block.values(), from, to);
      } else {
        checkPositions(list, member, positions, from, to);
      }
    }
  }

  private void checkHub(PostingList list, Block hub) {
    require(hub.offsetAt(0) == hub.byOffset().length - 1, "has its hub before the last slot");
    long previous = -1;
    for (Block.PageRef page : hub.pages()) {
      require(pagesOfHubs.checkedAdd(page.serial()), "has a page that is listed twice");
      require(view.find(Kind.HUB_PAGE.key(page.serial())) != null, "lacks a page");
      long[] places =
          Keys.holdsValues(list.id())
              ? checkPageOfValues(list, page)
              : checkPageOfLinks(list, hub.members()[0], page);
      int count = places.length;
      require(
          count > 0 && count == page.count() && places[0] == page.first(),
          "has a page that is not as it is listed");
      // A page may outgrow its bounds only by values that it cannot be cut between.
      require(
          page.weight() <= bounds.positions()
              || count == 1
              || places[count - 2] == places[count - 1],
          "has a page that is out of its bounds");
      require(previous < places[0], "has pages out of order");
      previous = places[count - 1];
    }
  }

  private long[] checkPageOfLinks(PostingList list, int hub, Block.PageRef page) {
    long[] positions = list.hubPage(page);
    require(page.weight() == positions.length, "has a page that is not as it is listed");
    checkPositions(list, hub, positions, 0, positions.length);
    return positions;
  }

  private long[] checkPageOfValues(PostingList list, Block.PageRef page) {
    ValueColumn column = list.documentOf(page).values();
    require(
        page.weight() == column.weight(0, column.size()), "has a page that is not as it is listed");
    ColumnCheck.checkColumn(column, page.count());
    return columns.checkValues(Keys.relationOf(list.id()), column, 0, column.size()).stream()
        .mapToLong(Literal::place)
        .toArray();
  }

  private void checkPositions(PostingList list, int member, long[] positions, int from, int to) {
    PostingList opposite = list.opposite();
    boolean ofObject = Keys.holdsObjects(list.id());
    for (int i = from; i < to; i++) {
      require(i == from || positions[i - 1] < positions[i], "has positions out of order");
      int neighbour = resolve(opposite, Positions.address(positions[i]));
      int graph = Positions.graph(positions[i]);
      long rest = MultisetChecksum.hash(Keys.relationOf(list.id()), graph);
      if (ofObject) {
        directions.enter(neighbour, MultisetChecksum.hash(rest, member), -1);
      } else {
        directions.enter(member, MultisetChecksum.hash(rest, neighbour), 1);
        survey.statement(graph, false);
        edges.count();
      }
    }
  }

  private int resolve(PostingList list, int address) {
    try {
      return landmarks.computeIfAbsent(list, PostingList::landmarks).member(address);
    } catch (CairnException | IndexOutOfBoundsException e) {
      throw new Violation("has the address " + address + ", which does not resolve");
    }
  }
}
