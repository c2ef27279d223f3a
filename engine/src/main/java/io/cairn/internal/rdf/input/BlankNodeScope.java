package io.cairn.internal.rdf.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Suppliers;
import com.google.common.hash.Funnels;
import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.Optional;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/**
 * Gives the blank nodes of one file their stored labels: 16 hex digits that stand for the file, and
 * then the label in the file. The digits are a hash of its real path and content, so that reading
 * it again names the same nodes, and reading any other file never does. Thread-safe.
 */
public final class BlankNodeScope {
  private final Supplier<String> scope;
  private final ReadPurpose purpose;

  private BlankNodeScope(LongSupplier id, ReadPurpose purpose) {
    // Most large files have no blank nodes, and are spared the extra pass.
    scope = Suppliers.memoize(() -> HexFormat.of().toHexDigits(id.getAsLong()));
    this.purpose = purpose;
  }

  /** Returns the scope of a regular file. */
  public static BlankNodeScope of(Path file, ReadPurpose purpose) {
    return new BlankNodeScope(() -> fingerprint(file), purpose);
  }

  /** Returns the scope that all reads share which give this name. */
  static BlankNodeScope named(String name, ReadPurpose purpose) {
    return new BlankNodeScope(() -> hash(name), purpose);
  }

  /** Returns a new scope, for input that cannot be read twice. */
  public static BlankNodeScope random(ReadPurpose purpose) {
    return new BlankNodeScope(() -> new SecureRandom().nextLong(), purpose);
  }

  /** Returns a scope for a parse whose statements are thrown away. */
  static BlankNodeScope placeholder() {
    return new BlankNodeScope(() -> 0, ReadPurpose.ADD);
  }

  /** Returns the scope of one file in the archive that has this scope. */
  BlankNodeScope within(String path) {
    return new BlankNodeScope(() -> hash(scope.get() + "/" + path), purpose);
  }

  /** Returns the stored label of the node that the file calls {@code label}. */
  public String labelled(String label) {
    Optional<String> stored =
        purpose == ReadPurpose.REMOVE ? BlankNodeLabels.decode(label) : Optional.empty();
    return stored.orElseGet(() -> scope.get() + label);
  }

  /** Returns the stored label of the file's n-th unlabelled node. No label starts with a hyphen. */
  String anonymous(long n) {
    return scope.get() + "-" + n;
  }

  private static long hash(String name) {
    return Hashing.murmur3_128().hashString(name, UTF_8).asLong();
  }

  private static long fingerprint(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      Hasher hasher = Hashing.murmur3_128().newHasher();
      hasher.putString(file.toRealPath().toUri().toString(), UTF_8).putByte((byte) 0);
      new MeteredStream(in).transferTo(Funnels.asOutputStream(hasher));
      return hasher.hash().asLong();
    } catch (IOException e) {
      throw InputErrors.of(file, e);
    }
  }
}
