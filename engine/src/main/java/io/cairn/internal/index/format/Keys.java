package io.cairn.internal.index.format;

/**
 * The key that every document carries. Segments are sorted by it, so the documents of one kind, and
 * the blocks of one posting list, lie together.
 *
 * <pre>
 * individual   0 | part:29     | number:31     part 0 is the record; others are pages of literals
 * block        1 | list:32     | landmark:28
 * all others   2 | kind:28     | id:32
 * </pre>
 *
 * <p>Every IRI, blank node and triple term has a number, from 1, which is never given out again. A
 * posting list is named by its relation's number, doubled, plus one for the inverse. The list of a
 * relation's literals is named by that number with the sign bit set.
 */
public final class Keys {
  /** The number of the default graph. No term has it. */
  public static final int DEFAULT_GRAPH = 0;

  /** What a lookup returns for a term that has no number. */
  public static final int ABSENT = -1;

  /** The highest number, which keeps the names of all lists apart. */
  public static final int MAX_NUMBER = (1 << 30) - 1;

  private static final int FAMILY_SHIFT = 60;
  private static final int LANDMARK_BITS = 28;
  public static final int MAX_LANDMARK = (1 << LANDMARK_BITS) - 1;

  /** The lowest key that is not a record's. */
  public static final long RECORDS_END = 1L << 31;

  /** The lowest key that is not an individual's, and the lowest that is a block's. */
  public static final long INDIVIDUALS_END = 1L << FAMILY_SHIFT;

  /** The lowest key above those of the blocks. */
  public static final long BLOCKS_END = 2L << FAMILY_SHIFT;

  /** The documents that are named by one id. Part of the format: append only. */
  public enum Kind {
    /** A {@link HubPage}, by its serial number. */
    HUB_PAGE(0),
    /** A {@link NamePage}, by its index. */
    NAMES(1),
    /** A {@link ListDirectory}, by its list. */
    DIRECTORY(2),
    /** A relation, whose value is a {@link Cardinalities}. */
    RELATION(3),
    /** A concept, which has no value. */
    CONCEPT(4),
    /** A named graph, whose value is a {@link Cardinalities}. */
    GRAPH(5),
    /** The compiled ontology; its id is 0. */
    ONTOLOGY(6);

    private final long first;

    Kind(int code) {
      first = BLOCKS_END | ((long) code << 32);
    }

    public long key(int id) {
      return first | Integer.toUnsignedLong(id);
    }

    public long first() {
      return first;
    }

    /** Returns the lowest key above those of this kind. */
    public long end() {
      return first + (1L << 32);
    }

    public boolean has(long key) {
      return key >= first && key < end();
    }
  }

  private Keys() {}

  public static long record(int number) {
    return number;
  }

  public static long literalPage(int number, int part) {
    return ((long) part << 31) | number;
  }

  /** Returns the number in the key of an individual, a relation, a concept or a graph. */
  public static int number(long key) {
    return (int) key & Integer.MAX_VALUE;
  }

  public static long block(int list, int landmark) {
    return INDIVIDUALS_END + (Integer.toUnsignedLong(list) << LANDMARK_BITS) + landmark;
  }

  public static boolean isBlock(long key) {
    return key >= INDIVIDUALS_END && key < BLOCKS_END;
  }

  public static int listOfBlock(long key) {
    return (int) (key >>> LANDMARK_BITS);
  }

  public static int landmarkOfBlock(long key) {
    return (int) key & MAX_LANDMARK;
  }

  /** Returns the list of a relation's subjects. */
  public static int subjects(int relation) {
    return relation << 1;
  }

  /** Returns the list of a relation's objects. */
  public static int objects(int relation) {
    return (relation << 1) | 1;
  }

  /** Returns the list of those that a relation gives a literal, whose positions are values. */
  public static int values(int relation) {
    return Integer.MIN_VALUE | relation;
  }

  public static boolean holdsValues(int list) {
    return (list & ~MAX_NUMBER) == Integer.MIN_VALUE;
  }

  /** Returns the list at the other end of a list of links. */
  public static int opposite(int list) {
    return list ^ 1;
  }

  public static int relationOf(int list) {
    return holdsValues(list) ? list & MAX_NUMBER : list >>> 1;
  }

  public static boolean holdsObjects(int list) {
    return (list & 1) != 0 && !holdsValues(list);
  }
}
