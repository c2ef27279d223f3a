package io.cairn.app.server;

import com.google.common.collect.ImmutableMap;
import io.cairn.Cairn;
import io.cairn.Snapshot;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;

/** How the index and its feeds stand. */
record StatusApi(Cairn cairn, Supplier<Map<String, ?>> feeds) {
  /** The server is healthy if it can open the latest commit. A feed that fails leaves it so. */
  void health(Exchange exchange) throws IOException {
    cairn.snapshot().close();
    exchange.replyJson(200, Map.of("status", "ok"));
  }

  void status(Exchange exchange) throws IOException {
    Map<String, Object> status = new LinkedHashMap<>();
    status.put("index", cairn.statistics());
    status.put("writable", exchange.settings().access().writable());
    status.put("sync", feeds.get());
    try (Snapshot snapshot = cairn.snapshot()) {
      status.put("prefixes", new TreeMap<>(snapshot.prefixes()));
      snapshot
          .ontology()
          .ifPresent(
              ontology ->
                  status.put(
                      "ontology",
                      ImmutableMap.of(
                          "concepts",
                          ontology.conceptCount(),
                          "relations",
                          ontology.relationCount(),
                          "rules",
                          ontology.ruleCount())));
    }
    exchange.replyJson(200, status);
  }
}
