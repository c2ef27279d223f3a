package io.cairn.app.server;

import io.cairn.Inference;
import java.net.InetAddress;
import java.time.Duration;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a server does, and for whom.
 *
 * @param port the port, or 0 for any that is free
 * @param union whether the default graph of SPARQL is all graphs, unless a request says otherwise
 */
public record ServerSettings(
    InetAddress address,
    int port,
    Inference inference,
    boolean union,
    Access access,
    Limits limits) {

  /**
   * What requests may do.
   *
   * @param token what every write must show; without one only this machine may write
   * @param hosts the names, other than localhost and addresses, under which the server answers
   * @param origins the sites whose pages may read
   * @param service whether SERVICE may call other endpoints
   * @param load whether LOAD may read local files
   */
  public record Access(
      boolean writable,
      @Nullable String token,
      Set<String> hosts,
      Set<String> origins,
      boolean service,
      boolean load) {}

  /**
   * How much requests may take.
   *
   * @param time the longest that one may take, with its wait for a turn
   * @param bodyBytes the largest body
   * @param running how many work at once
   * @param waiting how many more wait for their turn
   */
  public record Limits(Duration time, long bodyBytes, int running, int waiting) {}
}
