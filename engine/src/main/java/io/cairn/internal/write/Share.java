package io.cairn.internal.write;

/** How much of a JVM a writer may use. Several that work at once must divide it. */
public record Share(long heapBytes, int cores) {
  public static final Share WHOLE =
      new Share(Runtime.getRuntime().maxMemory(), Runtime.getRuntime().availableProcessors());
}
