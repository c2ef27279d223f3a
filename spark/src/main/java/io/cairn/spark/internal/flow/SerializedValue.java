package io.cairn.spark.internal.flow;

import io.cairn.internal.runtime.LibraryLogging;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import org.apache.jena.sys.JenaSystem;

/**
 * Carries a value with Jena's terms in it to an executor. Jena can deadlock if two threads load it
 * at once, as two tasks would while Spark unpacks them; so it is loaded first, under a lock.
 */
public final class SerializedValue<T extends Serializable> implements Serializable {
  private static final long serialVersionUID = 1L;

  private final byte[] bytes;

  public SerializedValue(T value) {
    this.bytes = bytesOf(value);
  }

  public static byte[] bytesOf(Serializable value) {
    var buffer = new ByteArrayOutputStream();
    try (var out = new ObjectOutputStream(buffer)) {
      out.writeObject(value);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return buffer.toByteArray();
  }

  /** Readies the libraries. A task calls this before it touches a term. */
  public static synchronized void loadLibraries() {
    LibraryLogging.silence();
    JenaSystem.init();
  }

  /** Returns a copy of the value. */
  @SuppressWarnings("unchecked")
  public T open() {
    return (T) valueOf(bytes);
  }

  public static Object valueOf(byte[] bytes) {
    loadLibraries();
    try (var in = new ObjectInputStream(new ByteArrayInputStream(bytes))) {
      return in.readObject();
    } catch (IOException | ClassNotFoundException e) {
      throw new IllegalStateException("the driver and this executor run different code", e);
    }
  }
}
