package io.cairn.updater;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.collect.Iterables;
import com.google.common.io.MoreFiles;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.cairn.Cairn;
import io.cairn.Snapshot;
import io.cairn.Source;
import io.cairn.Transaction;
import io.cairn.internal.rdf.input.NQuadsWriter;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collection;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorOutputStream;
import org.apache.jena.sparql.core.Quad;

/** Writes feeds, and reads indexes back as sets of lines. */
final class Fixtures {
  private Fixtures() {}

  /** Returns a sync that does not wait. */
  static Sync eager(Feed feed) {
    return Sync.of(feed).retries(2, Duration.ZERO).settle(Duration.ZERO);
  }

  /** Returns a statement for each name. */
  static Set<String> about(String... names) {
    return Arrays.stream(names)
        .map(name -> "<urn:s:" + name + "> <urn:p> \"" + name + "\" .")
        .collect(Collectors.toCollection(TreeSet::new));
  }

  /** Writes lines, compressed as the name says. */
  @CanIgnoreReturnValue
  static Path write(Path file, Collection<String> lines) throws IOException {
    MoreFiles.createParentDirectories(file);
    String name = file.getFileName().toString();
    try (OutputStream raw = Files.newOutputStream(file);
        OutputStream out = packing(name, raw)) {
      out.write(
          lines.stream().map(line -> line + "\n").collect(Collectors.joining()).getBytes(UTF_8));
    }
    return file;
  }

  private static OutputStream packing(String name, OutputStream raw) throws IOException {
    if (name.endsWith(".zip")) {
      var zip = new ZipOutputStream(raw);
      zip.putNextEntry(new ZipEntry("data.nt"));
      return zip;
    }
    return name.endsWith(".gz")
        ? new GZIPOutputStream(raw)
        : name.endsWith(".bz2") ? new BZip2CompressorOutputStream(raw, 1) : raw;
  }

  static void truncate(Path file) throws IOException {
    byte[] bytes = Files.readAllBytes(file);
    Files.write(file, Arrays.copyOf(bytes, bytes.length - 6));
  }

  static Set<String> dump(Path index) throws IOException {
    var bytes = new ByteArrayOutputStream();
    var writer = new NQuadsWriter(bytes);
    try (Cairn cairn = Cairn.openReadOnly(index);
        Snapshot snapshot = cairn.snapshot();
        Stream<Quad> all = snapshot.statements()) {
      for (Quad statement : all.toList()) {
        writer.write(statement);
      }
    }
    writer.flush();
    return new TreeSet<>(bytes.toString(UTF_8).lines().toList());
  }

  /** Adds statements as a user would. */
  static void add(Path index, Collection<String> lines) {
    try (Cairn cairn = Cairn.open(index);
        Transaction transaction = cairn.begin()) {
      transaction.add(
          Source.of(new ByteArrayInputStream(String.join("\n", lines).getBytes(UTF_8)), "own.nq"));
      transaction.commit();
    }
  }

  static SyncStatus status(Path index) {
    try (Cairn cairn = Cairn.openReadOnly(index)) {
      return Iterables.getOnlyElement(SyncStatus.of(cairn));
    }
  }

  /** Returns the size and time of everything under a folder. */
  static Map<Path, String> tree(Path folder) throws IOException {
    Map<Path, String> tree = new TreeMap<>();
    try (Stream<Path> all = Files.walk(folder)) {
      for (Path path : all.toList()) {
        tree.put(path, Files.size(path) + " " + Files.getLastModifiedTime(path));
      }
    }
    return tree;
  }
}
