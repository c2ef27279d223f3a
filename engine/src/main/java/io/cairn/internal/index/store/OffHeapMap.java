package io.cairn.internal.index.store;

import java.util.Optional;
import java.util.concurrent.ConcurrentMap;
import net.openhft.chronicle.map.ChronicleMapBuilder;

/** The only class that names Chronicle Map, which an application need not have. */
final class OffHeapMap {
  private OffHeapMap() {}

  /** Makes a map of a fixed capacity, for the caller to close, unless Chronicle cannot start. */
  static Optional<ConcurrentMap<Long, Long>> create(int capacity) {
    try {
      return isSupported()
          ? Optional.of(
              ChronicleMapBuilder.of(Long.class, Long.class)
                  .entries(capacity)
                  .checksumEntries(false)
                  .skipCloseOnExitHook(true)
                  .create())
          : Optional.empty();
    } catch (RuntimeException | LinkageError e) {
      return Optional.empty();
    }
  }

  /** Tells whether this JVM has the compiler and the flags that Chronicle Map needs. */
  private static boolean isSupported() {
    Module self = OffHeapMap.class.getModule();
    Module base = Object.class.getModule();
    Optional<Module> compiler = ModuleLayer.boot().findModule("jdk.compiler");
    return base.isOpen("java.lang", self)
        && base.isOpen("java.lang.reflect", self)
        && base.isExported("sun.nio.ch", self)
        && base.isExported("jdk.internal.ref", self)
        && compiler.isPresent()
        && compiler.get().isExported("com.sun.tools.javac.file", self);
  }
}
