package io.cairn.internal.index.store;

import io.cairn.internal.index.format.Block;
import io.cairn.internal.index.format.BlockBounds;
import io.cairn.internal.index.format.HubPage;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.format.ListDirectory;
import org.jspecify.annotations.Nullable;

/**
 * The subjects or the objects of one relation in one view, or those that it gives a literal, with
 * their position lists.
 */
public final class PostingList {
  private static final int RUN = 64;

  private final IndexView view;
  private final int list;
  private final BlockBounds bounds;
  private final ListDirectory directory;

  /**
   * Where each landmark was found, in runs, so that a new view starts at no cost. Written without a
   * lock: a place is immutable.
   */
  private final DocumentAddress[] @Nullable [] documents;

  PostingList(IndexView view, int list) {
    this.view = view;
    this.list = list;
    this.bounds = view.manifest().bounds();
    DocumentAddress document = view.find(Keys.Kind.DIRECTORY.key(list));
    this.directory =
        document == null
            ? ListDirectory.EMPTY
            : document
                .segment()
                .page(
                    document.doc(),
                    ListDirectory.class,
                    ListDirectory::decode,
                    ListDirectory::heapBytes);
    this.documents = new DocumentAddress[directory.landmarkLimit() / RUN + 1][];
  }

  public int id() {
    return list;
  }

  public ListDirectory directory() {
    return directory;
  }

  public PostingList opposite() {
    return view.list(Keys.opposite(list));
  }

  public Block block(int landmark) {
    return resolved(landmark).block();
  }

  public ResolvedBlock resolved(int landmark) {
    return documentOf(landmark).block();
  }

  public DocumentAddress documentOf(int landmark) {
    if (landmark >= directory.landmarkLimit()) {
      throw StorageErrors.inconsistent("list " + list + " has no landmark " + landmark);
    }
    DocumentAddress[] run = documents[landmark / RUN];
    if (run == null) {
      run = new DocumentAddress[RUN];
      documents[landmark / RUN] = run;
    }
    DocumentAddress document = run[landmark % RUN];
    if (document == null) {
      document = view.block(Keys.block(list, landmark));
      run[landmark % RUN] = document;
    }
    return document;
  }

  void charge(int landmark, long heapBytes) {
    DocumentAddress document = documentOf(landmark);
    document.segment().charge(document.doc(), heapBytes);
  }

  /** Opens the way from this list's addresses to its members. */
  public LandmarkTable landmarks() {
    return new LandmarkTable(this, bounds);
  }

  public DocumentAddress documentOf(Block.PageRef page) {
    return view.require(Keys.Kind.HUB_PAGE.key(page.serial()));
  }

  public long[] hubPage(Block.PageRef page) {
    return documentOf(page).decode(HubPage::decode);
  }

  long[] hubPositions(Block hub) {
    long[] positions = new long[hub.positionCount()];
    int at = 0;
    for (Block.PageRef page : hub.pages()) {
      System.arraycopy(hubPage(page), 0, positions, at, page.count());
      at += page.count();
    }
    return positions;
  }

  public ListCursor cursor() {
    return new ListCursor(this, bounds);
  }
}
