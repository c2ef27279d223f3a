package io.cairn.bench.internal.suite;

import io.cairn.bench.internal.data.Dataset;
import io.cairn.bench.internal.engines.Engine;
import io.cairn.bench.internal.measure.Budget.Work;
import io.cairn.bench.internal.measure.CommitTimer;
import java.io.IOException;
import java.util.EnumMap;
import java.util.Map;

/** Each engine's load of the asserted data, and its size. */
final class LubmLoad {
  private LubmLoad() {}

  static Work prepare(Bench bench) throws IOException {
    Dataset data = bench.lubm();
    return () -> {
      Map<Engine, Stores.Load> loads = measure(bench, data);
      Stores.Load cairn = loads.get(Engine.CAIRN);
      Stores.Load jena = loads.get(Engine.JENA);
      if (cairn == null) {
        return;
      }
      if (jena != null) {
        bench.report().atLeast("Load with text: Jena / Cairn", jena.time(), cairn.time(), 5);
      }
      bench.report().atMost("Bytes a statement", (double) cairn.bytes() / cairn.statements(), 24);
    };
  }

  /** Loads data in every engine, and fails unless all then hold as many statements. */
  static Map<Engine, Stores.Load> measure(Bench bench, Dataset data) throws IOException {
    Map<Engine, Stores.Load> loads = new EnumMap<>(Engine.class);
    for (Engine engine : bench.settings().engines()) {
      Stores.Load load = bench.stores().measured(engine, data);
      for (Stores.Load other : loads.values()) {
        CommitTimer.requireSize(engine.title(), load.statements(), other.statements());
      }
      loads.put(engine, load);
    }
    return loads;
  }
}
