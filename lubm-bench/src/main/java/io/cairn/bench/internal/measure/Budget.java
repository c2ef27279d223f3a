package io.cairn.bench.internal.measure;

import io.cairn.bench.internal.measure.Figure.Unit;
import java.io.IOException;
import java.io.Serializable;
import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** The time for which a piece of work is repeated. */
public record Budget(double seconds) implements Serializable {
  private static final int MIN_SAMPLES = 3;
  private static final int MAX_WARM_UP_PASSES = 10;

  /** The share of a pass that the compiler may take once the code counts as warm. */
  private static final double SETTLED_SHARE = 0.1;

  /** Work that is timed whole. */
  public interface Work {
    void run() throws IOException;
  }

  /** One repetition, which returns the seconds of the part of it that counts. */
  public interface Trial {
    double run() throws IOException;
  }

  /** Returns the seconds that one run takes. */
  public static double time(Work work) throws IOException {
    long start = System.nanoTime();
    work.run();
    return (System.nanoTime() - start) / 1e9;
  }

  public static Figure once(Work work) throws IOException {
    return Figure.of(Unit.SECONDS, time(work));
  }

  public Budget times(double factor) {
    return new Budget(seconds * factor);
  }

  /** Repeats work until the time is spent, and at least once. */
  public void spend(Work work) throws IOException {
    long start = System.nanoTime();
    do {
      work.run();
    } while (!isSpent(start));
  }

  /**
   * Repeats a pass, which is meant to take this long, until the JIT compiler has all but stopped
   * working on it. With few cores that takes far longer than running the code once does.
   */
  public void warmUp(Work pass) throws IOException {
    CompilationMXBean compiler = ManagementFactory.getCompilationMXBean();
    Budget most = times(MAX_WARM_UP_PASSES);
    long start = System.nanoTime();
    boolean compiling;
    do {
      long before = compiler.getTotalCompilationTime();
      double took = time(pass);
      compiling = (compiler.getTotalCompilationTime() - before) / 1e3 > SETTLED_SHARE * took;
    } while (compiling && !most.isSpent(start));
  }

  /** Repeats a trial until the time is spent, and at least three times. */
  public Figure sample(Trial trial) throws IOException {
    return sampleInTurn(List.of(trial)).get(0);
  }

  /** Samples several trials in turn, so that a drift of the machine or the JIT falls on all. */
  public List<Figure> sampleInTurn(List<Trial> trials) throws IOException {
    List<DoubleStream.Builder> samples =
        Stream.generate(DoubleStream::builder).limit(trials.size()).toList();
    Budget all = times(trials.size());
    long start = System.nanoTime();
    for (int round = 0; round < MIN_SAMPLES || !all.isSpent(start); round++) {
      for (int i = 0; i < trials.size(); i++) {
        samples.get(i).add(trials.get(i).run());
      }
    }
    List<Figure> figures = new ArrayList<>();
    samples.forEach(each -> figures.add(Figure.of(Unit.SECONDS, each.build().toArray())));
    return figures;
  }

  boolean isSpent(long start) {
    return (System.nanoTime() - start) / 1e9 >= seconds;
  }
}
