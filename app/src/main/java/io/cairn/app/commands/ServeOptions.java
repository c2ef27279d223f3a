package io.cairn.app.commands;

import io.cairn.Inference;
import io.cairn.app.server.ServerSettings;
import io.cairn.internal.rdf.input.TextFiles;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;

/** The options that say where a server listens, whom it serves, and within which limits. */
final class ServeOptions {
  private static final String TOKEN_VARIABLE = "CAIRN_TOKEN";
  private static final int SHORTEST_TOKEN = 16;
  private static final int WAITING_FOR_EACH_RUNNING = 8;

  @Option(
      names = "--port",
      paramLabel = "N",
      description = "The port; 0 takes any that is free. Default: 3030.")
  private int port = 3030;

  @Option(
      names = "--host",
      paramLabel = "ADDRESS",
      description = "The address to listen on; 0.0.0.0 is all. Default: 127.0.0.1.")
  private String host = "127.0.0.1";

  @Option(names = "--writable", description = "Accept writes, and make the index if need be.")
  private boolean writable;

  @Option(
      names = "--token-file",
      paramLabel = "FILE",
      description =
          "Demand of every write the token in this file. The variable "
              + TOKEN_VARIABLE
              + " can hold it instead.")
  private @Nullable Path tokenFile;

  @Option(
      names = "--allow-host",
      paramLabel = "NAME",
      description = "Also answer under this host name.")
  private List<String> hosts = new ArrayList<>();

  @Option(
      names = "--allow-origin",
      paramLabel = "ORIGIN",
      description = "Let the pages of a site, such as https://example.org, read.")
  private List<String> origins = new ArrayList<>();

  @Option(
      names = "--allow-service",
      description = "Let SERVICE call any endpoint that this machine can reach.")
  private boolean service;

  @Option(
      names = "--allow-load",
      description = "Let LOAD read any file that this process can read.")
  private boolean load;

  @Option(
      names = "--inference",
      paramLabel = "LEVEL",
      completionCandidates = ViewOptions.Levels.class,
      description = "How much of the ontology to apply: none, hierarchy or full (the default).")
  private Inference inference = Inference.FULL;

  @Option(names = "--union", description = "Make the default graph of queries all graphs together.")
  private boolean union;

  @Option(
      names = "--timeout",
      paramLabel = "SECONDS",
      converter = Arguments.Seconds.class,
      description = "The longest that a request may take. Default: 60.")
  private Duration timeout = Duration.ofMinutes(1);

  @Option(
      names = "--max-body",
      paramLabel = "MEGABYTES",
      description = "The largest body of a request. Default: 32.")
  private int megabytes = 32;

  @Option(
      names = "--max-requests",
      paramLabel = "N",
      description = "How many requests work at once; eight times as many may wait. Default: 16.")
  private int requests = 16;

  ServerSettings settings(Function<String, ParameterException> wrongCall) {
    if (port < 0 || port > 65_535) {
      throw wrongCall.apply("--port must be from 0 to 65535");
    }
    if (megabytes < 1 || requests < 1 || requests > 1000) {
      throw wrongCall.apply("--max-body must be at least 1, and --max-requests from 1 to 1000");
    }
    if (origins.stream().anyMatch(origin -> !origin.matches("https?://[^/]+"))) {
      throw wrongCall.apply(
          "--allow-origin takes a scheme and a host, such as https://example.org");
    }
    InetAddress address;
    try {
      address = InetAddress.getByName(host);
    } catch (UnknownHostException e) {
      throw wrongCall.apply("--host " + host + " is not an address");
    }
    String token = writable ? token() : null;
    if (token != null && !token.matches("\\p{Graph}{" + SHORTEST_TOKEN + ",}")) {
      throw wrongCall.apply(
          "a token needs at least " + SHORTEST_TOKEN + " ASCII characters and no space");
    }
    if (writable && token == null && !address.isLoopbackAddress()) {
      throw wrongCall.apply(
          "--writable beyond this machine needs --token-file or " + TOKEN_VARIABLE);
    }
    Set<String> names =
        Stream.concat(Stream.of(host), hosts.stream())
            .map(name -> name.toLowerCase(Locale.ROOT))
            .collect(Collectors.toSet());
    return new ServerSettings(
        address,
        port,
        inference,
        union,
        new ServerSettings.Access(writable, token, names, Set.copyOf(origins), service, load),
        new ServerSettings.Limits(
            timeout, (long) megabytes << 20, requests, WAITING_FOR_EACH_RUNNING * requests));
  }

  /** No option takes the token itself: other users of a machine can read its command lines. */
  private @Nullable String token() {
    return tokenFile != null
        ? TextFiles.read(tokenFile, null).strip()
        : System.getenv(TOKEN_VARIABLE);
  }
}
