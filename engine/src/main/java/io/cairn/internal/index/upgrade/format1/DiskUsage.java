package io.cairn.internal.index.upgrade.format1;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.SegmentInfo;
import org.apache.lucene.index.SegmentReader;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.IOContext;

/** Tells where the bytes of a commit go, under the names that release 1 gave to the parts. */
final class DiskUsage {
  private static final String OTHER = "other";
  private static final String RECORDS = "records";

  private final Map<String, Long> bytes = new LinkedHashMap<>();

  private DiskUsage() {
    List.of("blocks", "hub pages", "names", RECORDS, "terms", "postings", "word positions")
        .forEach(part -> add(part, 0));
    List.of("ranges", "landmarks", OTHER).forEach(part -> add(part, 0));
  }

  static Map<String, Long> byPart(
      Path folder, DirectoryReader reader, Documents documents, Map<String, String> metadata)
      throws IOException {
    DiskUsage usage = new DiskUsage();
    usage.addFiles(reader);
    usage.divideValues(documents);
    for (String name : Format1Index.LANDMARK_FILES) {
      usage.add("landmarks", folder.resolve(name).toFile().length());
    }
    metadata.entrySet().stream()
        .filter(entry -> entry.getKey().startsWith("file:"))
        .map(entry -> new File(folder.toFile(), entry.getValue()))
        .distinct()
        .forEach(file -> usage.add(OTHER, file.length()));
    return usage.bytes;
  }

  private void addFiles(DirectoryReader reader) throws IOException {
    Directory directory = reader.directory();
    for (String name : reader.getIndexCommit().getFileNames()) {
      add(partOf(name), directory.fileLength(name));
    }
    for (LeafReaderContext leaf : reader.leaves()) {
      SegmentInfo info = ((SegmentReader) leaf.reader()).getSegmentInfo().info;
      if (info.getUseCompoundFile()) {
        try (Directory inner =
            info.getCodec().compoundFormat().getCompoundReader(directory, info, IOContext.READ)) {
          for (String name : inner.listAll()) {
            move(inner.fileLength(name), OTHER, partOf(name));
          }
        }
      }
    }
  }

  private void divideValues(Documents documents) throws IOException {
    move(documents.bytes(Documents.BLOCKS), RECORDS, "blocks");
    move(documents.bytes(Documents.DIRECTORIES), RECORDS, "blocks");
    move(documents.bytes(Documents.HUB_PAGES), RECORDS, "hub pages");
    move(documents.bytes(Documents.NAME_PAGES), RECORDS, "names");
    var rest = new Documents.Range(Documents.RELATIONS.from(), Documents.ONTOLOGY.to());
    move(documents.bytes(rest), RECORDS, OTHER);
  }

  private static String partOf(String file) {
    return switch (file.substring(file.lastIndexOf('.') + 1)) {
      case "dvd" -> RECORDS;
      case "tim", "tip" -> "terms";
      case "doc", "nvd" -> "postings";
      case "pos" -> "word positions";
      case "kdd", "kdi" -> "ranges";
      default -> OTHER;
    };
  }

  private void add(String part, long count) {
    bytes.merge(part, count, Long::sum);
  }

  private void move(long count, String from, String to) {
    add(from, -count);
    add(to, count);
  }
}
