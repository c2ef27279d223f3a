package io.cairn.internal.index.write;

/** How much of a JVM a writer may use. Several that work at once must divide it. */
public record WriterResources(long heapBytes, int cores) {
  public static final WriterResources WHOLE =
      new WriterResources(
          Runtime.getRuntime().maxMemory(), Runtime.getRuntime().availableProcessors());
}
