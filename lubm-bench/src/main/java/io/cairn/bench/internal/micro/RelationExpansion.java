package io.cairn.bench.internal.micro;

import io.cairn.Cairn;
import io.cairn.Concept;
import io.cairn.Snapshot;
import io.cairn.bench.internal.data.Scatter;
import io.cairn.bench.internal.generator.Generator;
import io.cairn.bench.internal.run.Workspace;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.apache.jena.graph.Node;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/** Counts what a relation expansion reaches, so that nothing is parsed and no term is decoded. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(1)
public class RelationExpansion {
  private static final Node TAKES = Scatter.ub("takesCourse");
  private static final Concept COURSES_OF_GRADUATES =
      Concept.objectOf(TAKES, Concept.type(Scatter.ub("GraduateStudent")));
  private static final Concept STUDENTS_OF_COURSES =
      Concept.subjectOf(TAKES, Concept.type(Scatter.ub("Course")));

  @Param("5")
  public int universities;

  private @Nullable Workspace workspace;
  private @Nullable Cairn cairn;

  @Setup
  public void load() throws IOException {
    workspace = new Workspace(null);
    Path file = workspace.fresh("data.nt");
    try (OutputStream out = Files.newOutputStream(file)) {
      new Generator(0).write(0, universities, out);
    }
    cairn = Cairn.open(workspace.fresh("index"));
    cairn.load(file);
  }

  @TearDown
  public void delete() throws IOException {
    Objects.requireNonNull(cairn).close();
    Objects.requireNonNull(workspace).close();
  }

  @Benchmark
  public long forwards() {
    return count(COURSES_OF_GRADUATES);
  }

  @Benchmark
  public long backwards() {
    return count(STUDENTS_OF_COURSES);
  }

  private long count(Concept concept) {
    try (Snapshot snapshot = Objects.requireNonNull(cairn).snapshot()) {
      return snapshot.count(concept);
    }
  }
}
