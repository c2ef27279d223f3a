package io.cairn.bench.internal.data;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.google.common.io.Closer;
import java.io.BufferedReader;
import java.io.BufferedWriter;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.zip.Deflater;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;

/**
 * Generates data that is too large to lie on the disk uncompressed. Both forms count their lines.
 */
final class GzipData {
  private static final int UNIVERSITIES_PER_PILE = 10;
  private static final int BUFFER = 1 << 16;

  private GzipData() {}

  static long ordered(int universities, Path file) throws IOException {
    try (OutputStream out = gzip(file)) {
      return Datasets.PLAIN.write(0, universities, out);
    }
  }

  /**
   * Deals the lines at random to piles that fit the heap, and shuffles each: all orders can come.
   */
  static long shuffled(int universities, Path file) throws IOException {
    var random = new Random(0);
    List<Path> piles = new ArrayList<>();
    long count = 0;
    try (Closer closer = Closer.create()) {
      List<Writer> writers = new ArrayList<>();
      for (int i = 0; i <= universities / UNIVERSITIES_PER_PILE; i++) {
        piles.add(Files.createTempFile("pile", ".gz"));
        writers.add(closer.register(writer(piles.get(i))));
      }
      for (int university = 0; university < universities; university++) {
        var text = new ByteArrayOutputStream();
        count += Datasets.PLAIN.write(university, university + 1, text);
        for (String line : text.toString(US_ASCII).lines().toList()) {
          writers.get(random.nextInt(writers.size())).append(line).append('\n');
        }
      }
    }
    try (Writer out = writer(file)) {
      for (Path pile : piles) {
        List<String> lines = read(pile);
        Files.delete(pile);
        Collections.shuffle(lines, random);
        for (String line : lines) {
          out.append(line).append('\n');
        }
      }
    }
    return count;
  }

  private static List<String> read(Path pile) throws IOException {
    try (var in =
        new BufferedReader(
            new InputStreamReader(
                new GZIPInputStream(Files.newInputStream(pile), BUFFER), US_ASCII))) {
      return new ArrayList<>(in.lines().toList());
    }
  }

  private static Writer writer(Path file) throws IOException {
    return new BufferedWriter(new OutputStreamWriter(gzip(file), US_ASCII), BUFFER);
  }

  private static OutputStream gzip(Path file) throws IOException {
    return new GZIPOutputStream(Files.newOutputStream(file), BUFFER) {
      {
        def.setLevel(Deflater.BEST_SPEED);
      }
    };
  }
}
