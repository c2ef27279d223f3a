package io.cairn.internal.index.log;

import java.nio.ByteBuffer;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * One commit in the log, and the layout of a file of them. All numbers are big-endian.
 *
 * <pre>
 * File   = magic:Int salt:Int first:Long crc32c Record*
 * Record = Head {@link CommitDelta} crc32c
 * Head   = salt:Int length:Int kind:Byte commit:Long id:Long previous:Long synced:Long crc32c
 * </pre>
 *
 * <p>{@code first} is the number of the file's first commit. {@code synced} says how much of the
 * file was durable when the record was written, and so tells damage from a torn tail: a record that
 * cannot be read is damaged if a later one vouches for it. The salt is random, so that no statement
 * can pass for a head when a reader looks for that later one.
 *
 * @param id the commit's {@code COMMIT_ID}
 * @param previous that of the commit before
 * @param delta the encoded changes
 */
@SuppressWarnings({"ArrayRecordComponent", "EnumOrdinal"})
public record LogRecord(Kind kind, long commit, long id, long previous, byte[] delta) {
  static final int MAGIC = 0x434C4F47;
  static final int FILE_HEAD = 20;
  static final int HEAD = 45;

  /** What a record stands for. Part of the format: append only. */
  public enum Kind {
    /** The record is the commit, until a checkpoint has it too. */
    COMMIT,
    /** The commit is a checkpoint, and has not happened unless that was written. */
    CHECKPOINT,
    /** The same, for a commit that is too large for the log to have its changes. */
    OMITTED
  }

  /** A record without its changes. */
  record Head(Kind kind, int length, long commit, long id, long previous, long synced) {
    /** Returns null unless the bytes are a head of the file with this salt. */
    static @Nullable Head decode(ByteBuffer bytes, int salt) {
      if (bytes.getInt() != salt || !isChecked(bytes, HEAD)) {
        return null;
      }
      int length = bytes.getInt();
      return new Head(
          Kind.values()[bytes.get()],
          length,
          bytes.getLong(),
          bytes.getLong(),
          bytes.getLong(),
          bytes.getLong());
    }
  }

  /** Returns how long a record is whose changes take so many bytes. */
  static long sizeWith(int deltaBytes) {
    return (long) HEAD + deltaBytes + Integer.BYTES;
  }

  static byte[] encodeFileHead(int salt, long first) {
    return check(ByteBuffer.allocate(FILE_HEAD).putInt(MAGIC).putInt(salt).putLong(first), 0)
        .array();
  }

  byte[] encode(int salt, long synced) {
    ByteBuffer out = ByteBuffer.allocate(Math.toIntExact(sizeWith(delta.length)));
    out.putInt(salt).putInt(delta.length).put((byte) kind.ordinal());
    check(out.putLong(commit).putLong(id).putLong(previous).putLong(synced), 0);
    return check(out.put(delta), HEAD).array();
  }

  private static ByteBuffer check(ByteBuffer out, int from) {
    return out.putInt(checksum(out.slice(from, out.position() - from)));
  }

  /** Tells whether the first bytes of a buffer end in their checksum. */
  static boolean isChecked(ByteBuffer bytes, int length) {
    return checksum(bytes.slice(0, length - Integer.BYTES)) == bytes.getInt(length - Integer.BYTES);
  }

  private static int checksum(ByteBuffer bytes) {
    CRC32C crc = new CRC32C();
    crc.update(bytes);
    return (int) crc.getValue();
  }
}
