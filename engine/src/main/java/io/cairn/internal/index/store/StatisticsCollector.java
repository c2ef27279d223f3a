package io.cairn.internal.index.store;

import io.cairn.Statistics;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.format.Keys.Kind;
import io.cairn.internal.index.format.Manifest;
import io.cairn.internal.index.format.Manifest.Counter;
import io.cairn.internal.index.format.SlotTable;
import io.cairn.internal.index.log.LogFiles;
import io.cairn.internal.index.segment.DocumentValues;
import io.cairn.internal.index.segment.ValuesFormat;
import java.io.IOException;
import java.util.EnumMap;
import java.util.LinkedHashMap;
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
    LOG,
    OTHER;

    static Part ofFile(String name) {
      return switch (name.substring(name.lastIndexOf('.') + 1)) {
        case "dvd", ValuesFormat.EXTENSION -> RECORDS;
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

  /** Takes the counts from a view of the latest commit, and the bytes from the files of one. */
  public static Statistics of(IndexView view, PinnedCommit commit) {
    try (IndexView checkpoint = commit.view((base, records) -> base.retain())) {
      StatisticsCollector collector = new StatisticsCollector();
      collector.addFiles(commit);
      for (Segment segment : checkpoint.segments()) {
        collector.divideValues(segment);
      }
      return collector.statistics(view, checkpoint.segments().length);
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
    bytes.put(Part.LOG, new LogFiles(commit.folder()).bytes());
  }

  /** All values share one file. What remains are the records and every document's key. */
  private void divideValues(Segment segment) {
    DocumentValues values = segment.values();
    for (int doc = segment.individualsEnd(); doc < segment.size(); doc++) {
      long key = segment.key(doc);
      byte[] value = segment.decode(values, doc, all -> all);
      boolean isAddressed = Keys.isBlock(key) && !Keys.holdsValues(Keys.listOfBlock(key));
      int slots = isAddressed ? SlotTable.length(SlotTable.header(value)) : 0;
      move(slots, Part.RECORDS, Part.LANDMARKS);
      move(value.length - slots, Part.RECORDS, Part.ofDocument(key));
    }
  }

  private void move(long count, Part from, Part to) {
    bytes.merge(from, -count, Long::sum);
    bytes.merge(to, count, Long::sum);
  }

  private Statistics statistics(IndexView view, int segments) {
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
        segments,
        Manifest.FORMAT,
        bytes.values().stream().mapToLong(Long::longValue).sum(),
        parts);
  }
}
