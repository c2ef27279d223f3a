package io.cairn.spark.internal.write;

import com.google.common.collect.Iterators;
import com.google.common.primitives.Longs;
import io.cairn.CairnException;
import io.cairn.ReadReport;
import io.cairn.internal.rdf.input.ReadPurpose;
import io.cairn.internal.rdf.input.ReadSettings;
import io.cairn.internal.rdf.input.SourceReader;
import io.cairn.internal.rdf.input.Syntax;
import io.cairn.spark.internal.flow.SerializedValue;
import io.cairn.spark.internal.flow.TermPartitioner;
import io.cairn.spark.internal.storage.Storage;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.jena.graph.Node;
import org.apache.lucene.util.IOUtils;
import org.apache.spark.SparkFiles;
import org.apache.spark.TaskContext;
import org.apache.spark.util.TaskCompletionListener;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * One file for a task to read, with the engine's own reader and so with its handling of bad lines.
 *
 * @param path a path that every executor has or, for a stream, the copy of it in the storage
 * @param stream what messages call a stream, or null for a file
 */
record InputSplit(int index, String path, @Nullable String stream) implements Serializable {
  /** All of a source but its files, and where they are to go. */
  record Options(
      Storage storage,
      String workFolder,
      TermPartitioner partitioner,
      boolean adds,
      @Nullable Node graph,
      boolean strict,
      @Nullable String encoding,
      @Nullable String base,
      @Nullable Syntax syntax,
      boolean keepsRejects,
      boolean remoteContexts)
      implements Serializable {}

  /**
   * What reading found. Bad input is a finding too, or Spark would try the file again and again.
   *
   * @param rejects the file in the storage that has the skipped lines
   */
  record Report(
      int index,
      List<Long> statements,
      List<Long> checksums,
      long skippedLines,
      List<String> problems,
      List<String> passedOver,
      Map<String, String> prefixes,
      @Nullable String rejects,
      @Nullable CairnException refusal)
      implements Serializable {
    byte[] encode() {
      return SerializedValue.bytesOf(this);
    }
  }

  /** Returns batches by shard, and then the report under the number that follows the last shard. */
  Iterator<Tuple2<Integer, byte[]>> read(Options options) throws IOException {
    Path folder = Files.createTempDirectory(Path.of(SparkFiles.getRootDirectory()), "cairn-input-");
    TaskContext.get()
        .addTaskCompletionListener(
            (TaskCompletionListener)
                task -> IOUtils.closeWhileHandlingException(() -> IOUtils.rm(folder)));
    Path spool = folder.resolve("batches");
    Report report;
    try (var out = new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(spool)))) {
      report =
          parse(
              options,
              new StatementPartitioner(options.partitioner, options.adds, out),
              folder.resolve("rejects"));
    } catch (CairnException e) {
      if (e.kind() != CairnException.Kind.INPUT) {
        throw e;
      }
      report =
          new Report(
              index,
              List.of(),
              List.of(),
              0,
              List.of(),
              List.of(),
              Map.of(),
              null,
              new CairnException(e.kind(), String.valueOf(e.getMessage())));
      Files.write(spool, new byte[0]);
    }
    var spooled = new DataInputStream(new BufferedInputStream(Files.newInputStream(spool)));
    TaskContext.get()
        .addTaskCompletionListener(
            (TaskCompletionListener) task -> IOUtils.closeWhileHandlingException(spooled));
    return Iterators.concat(
        StatementPartitioner.shardBatches(spooled),
        Iterators.singletonIterator(new Tuple2<>(options.partitioner.shards(), report.encode())));
  }

  private Report parse(Options options, StatementPartitioner statementPartitioner, Path rejects)
      throws IOException {
    ReadReport read;
    try (InputStream copy =
        stream == null ? InputStream.nullInputStream() : options.storage.read(path)) {
      ReadSettings settings =
          stream == null ? ReadSettings.of(List.of(Path.of(path))) : ReadSettings.of(copy, stream);
      read =
          SourceReader.read(
              settings.with(draft -> fill(draft, options, rejects)),
              options.adds ? ReadPurpose.ADD : ReadPurpose.REMOVE,
              statementPartitioner);
    }
    statementPartitioner.finish();
    String saved = null;
    if (read.rejects().isPresent()) {
      saved = options.workFolder + "/rejects-" + UUID.randomUUID();
      try (InputStream lines = Files.newInputStream(rejects)) {
        options.storage.write(saved, lines);
      }
    }
    return new Report(
        index,
        Longs.asList(statementPartitioner.statements),
        Longs.asList(statementPartitioner.checksums),
        read.skippedLines(),
        read.problems(),
        read.passedOver().stream().map(Path::toString).toList(),
        statementPartitioner.prefixes,
        saved,
        null);
  }

  private void fill(ReadSettings.Draft draft, Options options, Path rejects) {
    draft.graph = options.graph;
    draft.strict = options.strict;
    draft.encoding = options.encoding == null ? null : Charset.forName(options.encoding);
    draft.base = options.base;
    draft.syntax = options.syntax;
    draft.rejects = options.keepsRejects ? rejects : null;
    draft.remoteContexts = options.remoteContexts;
    // Every attempt at a stream must give its blank nodes the same labels.
    draft.blankScopes = stream == null ? null : name -> path;
  }
}
