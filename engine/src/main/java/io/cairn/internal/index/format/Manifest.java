package io.cairn.internal.index.format;

import com.google.common.base.Splitter;
import com.google.common.collect.ImmutableSortedMap;
import com.google.common.collect.ImmutableSortedSet;
import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import com.google.common.primitives.Ints;
import io.cairn.CairnException;
import io.cairn.CairnException.Kind;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/**
 * What a commit says about the whole index. A checkpoint has it in Lucene's commit data, a map of
 * strings:
 *
 * <pre>
 * cairn.format     the version of the format
 * cairn.revision   the revision of that version
 * blockSize        the most members of a block
 * COUNTER          each {@link Counter}, under its name
 * stemmed          the languages that the text is in, with commas between
 * weight.IRI       the weight of a property
 * name.IRI         whether a property gives names
 * prefix.NAME      the IRI of a prefix that a loaded file declared
 * user.KEY         metadata that a transaction set, such as the cursor of a feed
 * log.file         the file of the log that has the commits which follow, unless the writer has closed
 * log.offset       where in that file they start
 * </pre>
 */
public record Manifest(
    BlockBounds bounds,
    Map<Counter, Long> counters,
    Set<String> stemmed,
    RankingSettings ranking,
    Map<String, String> prefixes,
    Map<String, String> metadata) {

  /** The format that this version writes, and the newest that it reads. */
  public static final int FORMAT = 2;

  /**
   * Counts the layouts that the format has had before its release, so that none is taken for
   * another.
   */
  private static final String REVISION = "5";

  private static final String REVISION_KEY = "cairn.revision";
  private static final String FORMAT_KEY = "cairn.format";
  private static final String BLOCK_SIZE = "blockSize";
  private static final String STEMMED = "stemmed";

  /** What the keys of some settings start with. */
  public static final String WEIGHT = "weight.";

  public static final String NAME = "name.";
  public static final String PREFIX = "prefix.";
  private static final String USER = "user.";

  /** The counts that a commit carries. Their names are part of the format. */
  public enum Counter {
    /** The last number given to a term. */
    LAST_NUMBER,
    /** The last serial number given to a page of a hub. */
    LAST_HUB_PAGE,
    /** The number of this commit. The first that changes anything has 1. */
    COMMIT,
    /** What tells this commit from those of its number in other indexes; see {@code CommitId}. */
    COMMIT_ID,
    /** The version of the last batch. */
    VERSION,
    /** The version of the batch that set the ontology, or 0 if there is none. */
    ONTOLOGY_VERSION,
    STATEMENTS,
    /** The statements outside the default graph. */
    NAMED_STATEMENTS,
    GRAPHS,
    /** The individuals that are {@linkplain IndividualRecord#isDescribed described}. */
    INDIVIDUALS,
    BLOCKS,
    /** The blocks that were cut from a block which had outgrown its bounds. */
    SPLITS,
    /** The individuals whose text beside their names has a {@linkplain Norms length}. */
    INDIVIDUALS_WITH_TEXT,
    /** The sum of those lengths. */
    TEXT_WORDS,
    /** The sum of the lengths of all names. */
    NAME_WORDS
  }

  public Manifest {
    counters = Maps.immutableEnumMap(counters);
    stemmed = ImmutableSortedSet.copyOf(stemmed);
    prefixes = ImmutableSortedMap.copyOf(prefixes);
    metadata = ImmutableSortedMap.copyOf(metadata);
  }

  public static Manifest empty(BlockBounds bounds) {
    return new Manifest(bounds, Map.of(), Set.of(), RankingSettings.STANDARD, Map.of(), Map.of());
  }

  public long get(Counter counter) {
    return counters.getOrDefault(counter, 0L);
  }

  /**
   * Tells whether the commit data of {@code file} is of an older format, which only the upgrade
   * reads. It fails for a newer one.
   */
  public static boolean isOutdated(Map<String, String> data, String file) {
    String format = data.get(FORMAT_KEY);
    if (format == null) {
      throw new CairnException(
          Kind.NOT_AN_INDEX, file + " belongs to a Lucene index that is not a Cairn index");
    }
    Integer version = Ints.tryParse(format);
    if (version == null || version > FORMAT) {
      throw new CairnException(
          Kind.FORMAT_TOO_NEW,
          "%s is in format %s, and this version of Cairn reads formats up to %d: upgrade Cairn"
              .formatted(file, format, FORMAT));
    }
    if (version < 1) {
      throw new CairnException(Kind.CORRUPT, file + " is damaged: there is no format " + format);
    }
    return version < FORMAT;
  }

  /** Returns the block size in commit data, where every format has it. */
  public static int blockSizeOf(Map<String, String> data, String file) {
    return Integer.parseInt(required(data, BLOCK_SIZE, file));
  }

  /** Returns the metadata in commit data, where every format has it. */
  public static Map<String, String> metadataOf(Map<String, String> data) {
    return section(data, USER);
  }

  /** Reads the commit data of {@code file}, which errors name. */
  public static Manifest decode(Map<String, String> data, String file) {
    if (isOutdated(data, file)) {
      throw new CairnException(Kind.INPUT, file + " is in an older format: upgrade the index");
    }
    if (!required(data, REVISION_KEY, file).equals(REVISION)) {
      throw new CairnException(
          Kind.FORMAT_TOO_NEW,
          file
              + " is in an unreleased revision of format "
              + FORMAT
              + ": dump it with the build that wrote it, and load the dump");
    }
    Map<Counter, Long> counters = new EnumMap<>(Counter.class);
    for (Counter counter : Counter.values()) {
      counters.put(counter, Long.parseLong(required(data, counter.name(), file)));
    }
    return new Manifest(
        new BlockBounds(blockSizeOf(data, file)),
        counters,
        Set.copyOf(Splitter.on(',').omitEmptyStrings().splitToList(required(data, STEMMED, file))),
        new RankingSettings(
            Maps.transformValues(section(data, WEIGHT), Double::valueOf),
            Maps.transformValues(section(data, NAME), Boolean::valueOf)),
        section(data, PREFIX),
        metadataOf(data));
  }

  public Map<String, String> encode() {
    Map<String, String> data = new TreeMap<>();
    data.put(FORMAT_KEY, Integer.toString(FORMAT));
    data.put(REVISION_KEY, REVISION);
    data.put(BLOCK_SIZE, Integer.toString(bounds.members()));
    for (Counter counter : Counter.values()) {
      data.put(counter.name(), Long.toString(get(counter)));
    }
    data.put(STEMMED, String.join(",", stemmed));
    data.putAll(settings());
    return data;
  }

  /**
   * Returns the part of the commit data that users set, and that does not follow from statements.
   */
  private Map<String, String> settings() {
    Map<String, String> data = new TreeMap<>();
    ranking.weights().forEach((iri, weight) -> data.put(WEIGHT + iri, weight.toString()));
    ranking.names().forEach((iri, isName) -> data.put(NAME + iri, isName.toString()));
    prefixes.forEach((name, iri) -> data.put(PREFIX + name, iri));
    metadata.forEach((key, value) -> data.put(USER + key, value));
    return data;
  }

  /**
   * Returns how the ranking, prefixes and metadata differ from earlier ones. An empty value is a
   * removal.
   */
  public Map<String, Optional<String>> editsSince(Manifest earlier) {
    if (ranking.equals(earlier.ranking)
        && prefixes.equals(earlier.prefixes)
        && metadata.equals(earlier.metadata)) {
      return Map.of();
    }
    Map<String, String> before = earlier.settings();
    Map<String, String> after = settings();
    Map<String, Optional<String>> edits = new TreeMap<>();
    for (String key : Sets.union(before.keySet(), after.keySet())) {
      if (!Objects.equals(before.get(key), after.get(key))) {
        edits.put(key, Optional.ofNullable(after.get(key)));
      }
    }
    return edits;
  }

  /** Tells whether the key of an {@linkplain #editsSince edit} is one of the ranking. */
  public static boolean isOfRanking(String key) {
    return key.startsWith(WEIGHT) || key.startsWith(NAME);
  }

  /** Returns this manifest with some {@linkplain #editsSince edits}. */
  public Manifest edited(Map<String, Optional<String>> edits) {
    if (edits.isEmpty()) {
      return this;
    }
    Map<String, String> data = encode();
    edit(data, edits);
    return decode(data, "the log");
  }

  /** Makes some {@linkplain #editsSince edits} to commit data. */
  public static void edit(Map<String, String> data, Map<String, Optional<String>> edits) {
    edits.forEach((key, value) -> data.compute(key, (unused, old) -> value.orElse(null)));
  }

  /** Returns this manifest as that of a commit. */
  public Manifest numbered(long commit, long id) {
    Map<Counter, Long> all = new EnumMap<>(Counter.class);
    all.putAll(counters);
    all.put(Counter.COMMIT, commit);
    all.put(Counter.COMMIT_ID, id);
    return new Manifest(bounds, all, stemmed, ranking, prefixes, metadata);
  }

  private static String required(Map<String, String> data, String key, String file) {
    String value = data.get(key);
    if (value == null) {
      throw new CairnException(Kind.CORRUPT, file + " is damaged: it has no " + key);
    }
    return value;
  }

  /** Returns the entries whose keys start with a prefix, without it. */
  public static <V> Map<String, V> section(Map<String, V> data, String prefix) {
    Map<String, V> section = new TreeMap<>();
    data.forEach(
        (key, value) -> {
          if (key.startsWith(prefix)) {
            section.put(key.substring(prefix.length()), value);
          }
        });
    return section;
  }
}
