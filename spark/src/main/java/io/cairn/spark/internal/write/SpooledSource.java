package io.cairn.spark.internal.write;

import com.google.common.collect.Ordering;
import com.google.common.io.MoreFiles;
import com.google.common.primitives.Longs;
import io.cairn.CairnException;
import io.cairn.ReadReport;
import io.cairn.Source;
import io.cairn.internal.rdf.input.ReadSettings;
import io.cairn.internal.rdf.input.SourceReader;
import io.cairn.spark.internal.flow.SerializedValue;
import io.cairn.spark.internal.flow.TermPartitioner;
import io.cairn.spark.internal.storage.Storage;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/**
 * A source that the executors have read. Its batches wait in Spark's shuffle.
 *
 * @param shardBatches has a partition for each shard, and one more
 * @param statements how many are for each shard
 * @param checksums for each shard, the sum of those of its batches
 */
record SpooledSource(
    JavaRDD<byte[]> shardBatches,
    List<Long> statements,
    List<Long> checksums,
    Map<String, String> prefixes,
    ReadReport report) {
  private static final int MAX_TASKS = 4096;
  private static final int MAX_PROBLEMS = 10;

  static SpooledSource read(
      JavaSparkContext spark,
      Storage storage,
      String workFolder,
      TermPartitioner partitioner,
      Source source,
      boolean adds)
      throws IOException {
    ReadSettings settings = ReadSettings.of(source);
    List<Path> passedOver = new ArrayList<>();
    List<InputSplit> inputs = inputs(settings, passedOver, storage, workFolder);
    Charset encoding = settings.encoding();
    var options =
        new SerializedValue<>(
            new InputSplit.Options(
                storage,
                workFolder,
                partitioner,
                adds,
                settings.graph(),
                settings.strict(),
                encoding == null ? null : encoding.name(),
                settings.base(),
                settings.syntax(),
                settings.rejects() != null,
                settings.remoteContexts()));
    int shards = partitioner.shards();
    JavaRDD<byte[]> shardBatches =
        spark
            .parallelize(inputs, Math.max(1, Math.min(MAX_TASKS, inputs.size())))
            .flatMapToPair(input -> input.read(options.open()))
            .partitionBy(new HashPartitioner(shards + 1))
            .values();
    List<InputSplit.Report> reports =
        shardBatches.collectPartitions(new int[] {shards})[0].stream()
            .map(bytes -> (InputSplit.Report) SerializedValue.valueOf(bytes))
            .sorted(Comparator.comparingInt(InputSplit.Report::index))
            .toList();
    long[] statements = new long[shards];
    long[] checksums = new long[shards];
    Map<String, String> prefixes = new LinkedHashMap<>();
    for (InputSplit.Report report : reports) {
      CairnException refusal = report.refusal();
      if (refusal != null) {
        throw new CairnException(refusal.kind(), String.valueOf(refusal.getMessage()));
      }
      Arrays.setAll(statements, shard -> statements[shard] + report.statements().get(shard));
      Arrays.setAll(checksums, shard -> checksums[shard] + report.checksums().get(shard));
      prefixes.putAll(report.prefixes());
      report.passedOver().forEach(file -> passedOver.add(Path.of(file)));
    }
    ReadReport whole =
        new ReadReport(
            LongStream.of(statements).sum(),
            reports.stream().mapToLong(InputSplit.Report::skippedLines).sum(),
            reports.stream()
                .flatMap(report -> report.problems().stream())
                .limit(MAX_PROBLEMS)
                .toList(),
            Ordering.natural().sortedCopy(passedOver),
            joinRejects(reports, storage, settings.rejects()));
    return new SpooledSource(
        shardBatches, Longs.asList(statements), Longs.asList(checksums), prefixes, whole);
  }

  /**
   * A stream or a pipe is only the driver's to read, and only once: it is copied to the storage.
   */
  private static List<InputSplit> inputs(
      ReadSettings settings, List<Path> passedOver, Storage storage, String workFolder)
      throws IOException {
    List<InputSplit> inputs = new ArrayList<>();
    ReadSettings.NamedStream stream = settings.stream();
    if (stream != null) {
      inputs.add(copied(0, stream.bytes(), stream.name(), storage, workFolder));
    }
    for (Path file : SourceReader.files(settings, passedOver)) {
      if (Files.isRegularFile(file)) {
        inputs.add(new InputSplit(inputs.size(), file.toAbsolutePath().toString(), null));
      } else {
        try (InputStream pipe = Files.newInputStream(file)) {
          inputs.add(copied(inputs.size(), pipe, file.toString(), storage, workFolder));
        }
      }
    }
    return inputs;
  }

  private static InputSplit copied(
      int index, InputStream bytes, String name, Storage storage, String workFolder)
      throws IOException {
    String copy = workFolder + "/input-" + UUID.randomUUID();
    storage.write(copy, bytes);
    return new InputSplit(index, copy, name);
  }

  private static Optional<Path> joinRejects(
      List<InputSplit.Report> reports, Storage storage, @Nullable Path file) throws IOException {
    List<String> parts =
        reports.stream().flatMap(report -> Stream.ofNullable(report.rejects())).toList();
    if (file == null || parts.isEmpty()) {
      return Optional.empty();
    }
    MoreFiles.createParentDirectories(file);
    try (OutputStream out = Files.newOutputStream(file)) {
      for (String part : parts) {
        try (InputStream in = storage.read(part)) {
          in.transferTo(out);
        }
      }
    }
    return Optional.of(file);
  }
}
