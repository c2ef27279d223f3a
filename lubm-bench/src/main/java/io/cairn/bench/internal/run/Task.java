package io.cairn.bench.internal.run;

import java.io.IOException;
import java.io.Serializable;

/** Work for another JVM. What it captures and what it returns are serializable, or paths. */
@FunctionalInterface
public interface Task<R> extends Serializable {
  R call() throws IOException;
}
