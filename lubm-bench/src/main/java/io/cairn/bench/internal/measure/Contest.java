package io.cairn.bench.internal.measure;

import com.google.common.collect.HashBasedTable;
import com.google.common.collect.Iterables;
import com.google.common.collect.Iterators;
import com.google.common.collect.Table;
import com.google.common.primitives.Doubles;
import io.cairn.bench.internal.engines.Endpoint;
import io.cairn.bench.internal.engines.Endpoint.Reply;
import io.cairn.bench.internal.engines.Endpoint.Request;
import io.cairn.bench.internal.measure.Agreement.Side;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.jena.atlas.AtlasException;
import org.apache.jena.shared.JenaException;
import org.jspecify.annotations.Nullable;

/**
 * Sends the same queries to servers that take turns, and gathers times, failures and differences by
 * the name of the query. A server is not asked again for a query on which it has failed.
 */
public final class Contest {
  private static final int WARM_UP_ROUNDS = 4;
  private static final int MIN_MIXES = 3;

  /** Answers wait on the heap until the timing is over, so that reading them disturbs nothing. */
  private static final int CHECKED_MIXES = 25;

  private final List<Endpoint> servers;
  private final Table<Endpoint, String, List<Double>> times = HashBasedTable.create();
  private final Table<Endpoint, String, String> failures = HashBasedTable.create();
  private final Map<String, String> differences = new LinkedHashMap<>();
  private final Map<String, DoubleSummaryStatistics> rows = new HashMap<>();

  public Contest(List<Endpoint> servers) {
    this.servers = servers;
  }

  /** Runs each query once in each server, and compares the answers. The times are kept. */
  public void runOnce(List<Request> requests) {
    for (Request request : requests) {
      List<Side> answers = new ArrayList<>();
      servers.forEach(server -> answer(server, request, answers));
      compare(request, answers);
    }
  }

  /** Gives each server the same time on each query, in rounds, and forgets the times so far. */
  public void warmUp(List<Request> requests, Budget all) throws IOException {
    Budget share = all.times(1.0 / WARM_UP_ROUNDS / requests.size());
    for (int round = 1; round <= WARM_UP_ROUNDS; round++) {
      for (Request request : requests) {
        for (Endpoint server : servers) {
          // A slow query runs once a round, until it has had a tenth of all the time.
          if (!failed(server, request.name())
              && (round == 1 || total(server, request.name()) < all.seconds() / 10)) {
            share.spend(() -> send(server, request));
          }
        }
      }
    }
    times.clear();
  }

  /** Repeats each query, with the servers in turn. */
  public void repeat(List<Request> requests, Budget budget) throws IOException {
    for (Request request : requests) {
      Budget turn = budget.times(0.1);
      budget.sampleInTurn(
          servers.stream()
              .<Budget.Trial>map(
                  server -> () -> Budget.time(() -> turn.spend(() -> send(server, request))))
              .toList());
    }
  }

  /**
   * Gives each server the same time on mixes, in rounds, and forgets the times so far.
   *
   * @param mixes gives the mix of a number. Those of the warm-up have negative numbers
   */
  public void warmUp(LongFunction<List<Request>> mixes, Budget all) throws IOException {
    List<Iterator<Request>> streams =
        servers.stream()
            .map(
                server ->
                    Iterators.concat(
                        LongStream.iterate(-1, n -> n - 1)
                            .mapToObj(n -> mixes.apply(n).iterator())
                            .iterator()))
            .toList();
    double[] spent = new double[servers.size()];
    for (int round = 1; round <= WARM_UP_ROUNDS; round++) {
      for (int i = 0; i < servers.size(); i++) {
        Endpoint server = servers.get(i);
        Iterator<Request> stream = streams.get(i);
        while (spent[i] < all.seconds() * round / WARM_UP_ROUNDS) {
          spent[i] += Budget.time(() -> send(server, stream.next()));
        }
      }
    }
    times.clear();
  }

  /** Runs mixes, each in all servers, and returns how many. The budget is that of one server. */
  public int runMixes(LongFunction<List<Request>> mixes, Budget budget) {
    List<Runnable> checks = new ArrayList<>();
    long start = System.nanoTime();
    int number = 0;
    for (; number < MIN_MIXES || !budget.times(servers.size()).isSpent(start); number++) {
      List<Request> mix = mixes.apply(number);
      List<List<Side>> answers =
          Stream.<List<Side>>generate(ArrayList::new).limit(mix.size()).toList();
      for (Endpoint server : servers) {
        for (int i = 0; i < mix.size(); i++) {
          answer(server, mix.get(i), answers.get(i));
        }
      }
      if (number < CHECKED_MIXES) {
        checks.add(
            () -> IntStream.range(0, mix.size()).forEach(i -> compare(mix.get(i), answers.get(i))));
      }
    }
    checks.forEach(Runnable::run);
    return number;
  }

  private void answer(Endpoint server, Request request, List<Side> answers) {
    Reply reply = send(server, request);
    if (reply != null) {
      answers.add(new Side(server.title(), other -> server.send(other).body(), reply.body()));
    }
  }

  private @Nullable Reply send(Endpoint server, Request request) {
    if (failed(server, request.name())) {
      return null;
    }
    try {
      Reply reply = server.send(request);
      times
          .row(server)
          .computeIfAbsent(request.name(), name -> new ArrayList<>())
          .add(reply.seconds());
      return reply;
    } catch (IOException e) {
      failures.put(server, request.name(), String.valueOf(e.getMessage()));
      return null;
    }
  }

  private void compare(Request request, List<Side> answers) {
    if (answers.isEmpty()) {
      return;
    }
    Side first = answers.get(0);
    try {
      int count = Agreement.count(request, first.body());
      rows.computeIfAbsent(request.name(), name -> new DoubleSummaryStatistics()).accept(count);
    } catch (JenaException | AtlasException e) {
      differences.putIfAbsent(
          request.name(), "the answer of " + first.title() + " cannot be read: " + e.getMessage());
      return;
    }
    for (Side other : Iterables.skip(answers, 1)) {
      differences.computeIfAbsent(
          request.name() + " (" + other.title() + ")",
          name -> Agreement.difference(request, first, other));
    }
  }

  public List<Endpoint> servers() {
    return servers;
  }

  public boolean failed(Endpoint server, String name) {
    return failures.contains(server, name);
  }

  /** Returns the reason for each query on which a server failed. */
  public Map<String, String> failures(Endpoint server) {
    return new TreeMap<>(failures.row(server));
  }

  /** Returns the first difference found for each query and peer. */
  public Map<String, String> differences() {
    return differences;
  }

  /** Returns the mean size of the first server's answers. */
  public double rows(String name) {
    return rows.getOrDefault(name, new DoubleSummaryStatistics()).getAverage();
  }

  public double[] times(Endpoint server, String name) {
    return Doubles.toArray(times.row(server).getOrDefault(name, List.of()));
  }

  public double total(Endpoint server, String name) {
    return Arrays.stream(times(server, name)).sum();
  }
}
