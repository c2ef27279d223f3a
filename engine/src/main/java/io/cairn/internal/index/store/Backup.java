package io.cairn.internal.index.store;

import com.google.common.collect.Lists;
import io.cairn.CairnException;
import io.cairn.CairnException.Kind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.lucene.codecs.CodecUtil;
import org.apache.lucene.index.CorruptIndexException;
import org.apache.lucene.index.IndexFileNames;
import org.apache.lucene.store.ChecksumIndexInput;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.IOContext;
import org.apache.lucene.store.IndexOutput;
import org.apache.lucene.util.IOUtils;

/**
 * Copies a commit. The file that makes a folder an index comes last, by a rename, when all others
 * are durable: a copy that is cut short cannot be taken for a whole one.
 */
public final class Backup {
  private static final int STEP_BYTES = 1 << 20;

  private final PinnedCommit commit;
  private final Directory target;
  private final List<String> written = new ArrayList<>();

  private Backup(PinnedCommit commit, Directory target) {
    this.commit = commit;
    this.target = target;
  }

  /**
   * Copies a commit to a folder that is absent or empty, and after a failure leaves it so. If a
   * writer has replaced the commit and deleted one of its {@link Attachments}, it copies the new
   * one.
   */
  public static void copy(PinnedCommit commit, Path destination) {
    boolean copied = tryCopy(commit, destination);
    while (!copied) {
      try (PinnedCommit latest = PinnedCommit.open(commit.folder())) {
        copied = tryCopy(latest, destination);
      }
    }
  }

  private static boolean tryCopy(PinnedCommit commit, Path destination) {
    boolean existed = Files.exists(destination);
    if (existed && !IndexFolder.isEmpty(destination)) {
      throw new CairnException(
          Kind.INPUT, "cannot back up to " + destination + ": it is not an empty folder");
    }
    try (Directory target = IndexFolder.directory(destination)) {
      Backup backup = new Backup(commit, target);
      var attachments = new Attachments(commit, destination);
      try {
        // First, because unlike the commit's own files they are not pinned.
        attachments.copy();
        commit.copyLog(destination).ifPresent(backup.written::add);
        backup.copyAll();
        return true;
      } catch (IOException | RuntimeException e) {
        attachments.undo();
        IOUtils.deleteFilesIgnoringExceptions(target, Lists.reverse(backup.written));
        if (!existed) {
          IOUtils.deleteFilesIgnoringExceptions(destination);
        }
        if (e instanceof NoSuchFileException && commit.isReplaced()) {
          return false;
        }
        throw e;
      }
    } catch (IOException e) {
      throw StorageErrors.of(e);
    }
  }

  private void copyAll() throws IOException {
    for (String name : commit.segments().files(false)) {
      copyFile(name, name);
    }
    String root = commit.segments().getSegmentsFileName();
    String pending =
        IndexFileNames.fileNameFromGeneration(
            IndexFileNames.PENDING_SEGMENTS, "", commit.segments().getGeneration());
    copyFile(root, pending);
    target.sync(written);
    target.syncMetaData();
    target.rename(pending, root);
    written.add(root);
    target.syncMetaData();
  }

  private void copyFile(String name, String copy) throws IOException {
    try (ChecksumIndexInput in = commit.openChecksumInput(name, IOContext.READ);
        IndexOutput out = target.createOutput(copy, IOContext.DEFAULT)) {
      written.add(copy);
      for (long left = in.length() - CodecUtil.footerLength(); left > 0; left -= STEP_BYTES) {
        StorageErrors.checkInterrupt();
        out.copyBytes(in, Math.min(left, STEP_BYTES));
      }
      CodecUtil.checkFooter(in);
      CodecUtil.writeFooter(out);
    } catch (CorruptIndexException e) {
      throw StorageErrors.damaged(commit.folder().resolve(name), e);
    }
  }
}
