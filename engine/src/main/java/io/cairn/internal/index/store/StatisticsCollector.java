package io.cairn.internal.index.store;

import io.cairn.Statistics;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.format.Keys.Kind;
import io.cairn.internal.index.format.Manifest;
import io.cairn.internal.index.format.Manifest.Counter;
import java.io.IOException;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.lucene.index.SegmentCommitInfo;
import org.apache.lucene.index.SegmentInfo;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.IOContext;

/** Counts what a commit holds, and tells where its bytes go. It reads no individual. */
public final class StatisticsCollector {
  /** What takes room. A replaced document counts until a merge drops it. */
  private enum Part {
    BLOCKS,
    HUB_PAGES,
    VALUES,
    NAMES,
    RECORDS,
    TERMS,
    POSTINGS,
    WORD_POSITIONS,
    RANGES,
    LANDMARKS,
    OTHER;

    static Part ofFile(String name) {
      return switch (name.substring(name.lastIndexOf('.') + 1)) {
        case "dvd" -> RECORDS;
        case "tim", "tip" -> TERMS;
        case "doc", "nvd" -> POSTINGS;
        case "pos" -> WORD_POSITIONS;
        case "kdd", "kdi" -> RANGES;
        default -> OTHER;
      };
    }

    static Part ofDocument(long key) {
      if (Keys.isBlock(key) || Kind.DIRECTORY.has(key)) {
        return Keys.holdsValues(Keys.isBlock(key) ? Keys.listOfBlock(key) : (int) key)
            ? VALUES
            : BLOCKS;
      }
      if (Kind.HUB_PAGE.has(key)) {
        return HUB_PAGES;
      }
      return Kind.NAMES.has(key) ? NAMES : OTHER;
    }
  }

  private final Map<Part, Long> bytes = new EnumMap<>(Part.class);

  private StatisticsCollector() {}

  public static Statistics of(PinnedCommit commit) {
    try (Store store = new Store(commit.folder(), commit);
        IndexView view = store.acquire()) {
      StatisticsCollector collector = new StatisticsCollector();
      collector.addFiles(commit);
      for (Segment segment : view.segments()) {
        collector.divideValues(segment);
      }
      return collector.statistics(view);
    } catch (IOException e) {
      throw StorageErrors.of(e);
    }
  }

  private void addFiles(PinnedCommit commit) throws IOException {
    for (String name : commit.listAll()) {
      bytes.merge(Part.ofFile(name), commit.fileLength(name), Long::sum);
    }
    for (SegmentCommitInfo segment : commit.segments()) {
      SegmentInfo info = segment.info;
      if (info.getUseCompoundFile()) {
        try (Directory inner =
            info.getCodec().compoundFormat().getCompoundReader(commit, info, IOContext.READ)) {
          for (String name : inner.listAll()) {
            move(inner.fileLength(name), Part.OTHER, Part.ofFile(name));
          }
        }
      }
    }
    Attachments.of(commit).forEach(file -> bytes.merge(Part.OTHER, file.length(), Long::sum));
    for (String name : List.of(LandmarkFile.NAME, LandmarkFile.STAMP)) {
      bytes.merge(Part.LANDMARKS, commit.folder().resolve(name).toFile().length(), Long::sum);
    }
  }

  /** All values share one file. What remains of it are the records and every document's key. */
  private void divideValues(Segment segment) {
    ValueReader values = segment.values();
    for (int doc = segment.individualsEnd(); doc < segment.size(); doc++) {
      int length = segment.decode(values, doc, value -> value.length);
      move(length, Part.RECORDS, Part.ofDocument(segment.key(doc)));
    }
  }

  private void move(long count, Part from, Part to) {
    bytes.merge(from, -count, Long::sum);
    bytes.merge(to, count, Long::sum);
  }

  private Statistics statistics(IndexView view) {
    Map<String, Long> parts = new LinkedHashMap<>();
    for (Part part : Part.values()) {
      parts.put(
          part.name().toLowerCase(Locale.ROOT).replace('_', ' '), bytes.getOrDefault(part, 0L));
    }
    Manifest manifest = view.manifest();
    return new Statistics(
        manifest.get(Counter.STATEMENTS),
        manifest.get(Counter.INDIVIDUALS),
        view.ids(Kind.RELATION).getLongCardinality(),
        view.ids(Kind.CONCEPT).getLongCardinality(),
        manifest.get(Counter.GRAPHS),
        manifest.get(Counter.BLOCKS),
        view.ids(Kind.HUB_PAGE).getLongCardinality(),
        manifest.get(Counter.SPLITS),
        manifest.bounds().members(),
        view.segments().length,
        Manifest.FORMAT,
        bytes.values().stream().mapToLong(Long::longValue).sum(),
        parts);
  }
}
