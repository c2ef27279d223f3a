package io.cairn;

import io.cairn.internal.index.log.LogOutput;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.lucene.util.IORunnable;

/** The files of a log on a disk that can fill up, fail, and lose what was not synced. */
final class FaultyLog implements LogOutput.Factory {
  /** Runs before each append and each sync, and may throw or wait. */
  volatile IORunnable beforeAppend = () -> {};

  volatile IORunnable beforeSync = () -> {};
  final AtomicInteger syncs = new AtomicInteger();
  private final Map<Path, Long> synced = new ConcurrentHashMap<>();

  @Override
  public LogOutput create(Path path) throws IOException {
    LogOutput file = LogOutput.create(path);
    synced.put(path, 0L);
    return new LogOutput() {
      @Override
      public void append(byte[] bytes) throws IOException {
        try {
          beforeAppend.run();
        } catch (IOException e) {
          file.append(Arrays.copyOf(bytes, bytes.length / 2));
          throw e;
        }
        file.append(bytes);
      }

      @Override
      public void sync() throws IOException {
        long length = Files.size(path);
        beforeSync.run();
        syncs.incrementAndGet();
        synced.put(path, length);
      }

      @Override
      public void truncate(long length) throws IOException {
        beforeAppend.run();
        file.truncate(length);
      }

      @Override
      public void close() throws IOException {
        file.close();
      }
    };
  }

  /** Cuts off, zeroes or garbles any part of what has not been synced, in any order. */
  void cutPower(Random random) throws IOException {
    for (Map.Entry<Path, Long> file : synced.entrySet()) {
      if (Files.exists(file.getKey())) {
        byte[] bytes = Files.readAllBytes(file.getKey());
        int safe = (int) Math.min(file.getValue(), bytes.length);
        int from = safe + random.nextInt(bytes.length - safe + 1);
        Arrays.fill(
            bytes,
            from,
            Math.min(bytes.length, from + random.nextInt(100)),
            (byte) random.nextInt(2));
        Files.write(
            file.getKey(),
            Arrays.copyOf(
                bytes,
                random.nextBoolean()
                    ? bytes.length
                    : safe + random.nextInt(bytes.length - safe + 1)));
      }
    }
    synced.clear();
  }
}
