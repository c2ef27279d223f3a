package io.cairn.app.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import com.google.common.base.Strings;
import com.google.common.io.BaseEncoding;
import com.google.common.net.InetAddresses;
import java.security.MessageDigest;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** Decides who may read and who may write. A browser's user is not the page that it shows. */
record AccessControl(ServerSettings.Access access) {
  private static final String PAGE_POLICY =
      "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self';"
          + " base-uri 'none'; form-action 'self'; frame-ancestors 'none';"
          + " require-trusted-types-for 'script'";

  /** Lets a request in, and sets the headers that keep a browser from running its reply. */
  void admit(Exchange exchange) {
    exchange.setHeader("Content-Security-Policy", PAGE_POLICY);
    exchange.setHeader("X-Content-Type-Options", "nosniff");
    exchange.setHeader("Referrer-Policy", "same-origin");
    exchange.setHeader("Cache-Control", "no-cache");
    exchange.setHeader("Vary", "Accept, Origin");

    // A foreign site can point its own name at this machine, and then counts as the same origin.
    String host = hostOf(exchange);
    if (!host.equals("localhost")
        && !InetAddresses.isUriInetAddress(host)
        && !access.hosts().contains(host)) {
      throw new HttpError(403, "this server does not answer as " + host + "; see --allow-host");
    }
    String origin = exchange.header("Origin");
    if (origin != null && access.origins().contains(origin)) {
      exchange.setHeader("Access-Control-Allow-Origin", origin);
      exchange.setHeader("Access-Control-Allow-Headers", "Content-Type");
    } else if (isForeign(exchange) && !isFollowedLink(exchange)) {
      throw new HttpError(403, "pages of other sites may not use this server; see --allow-origin");
    }
  }

  void admitWrite(Exchange exchange) {
    if (!access.writable()) {
      throw new HttpError(403, "this server is read-only; start it with --writable");
    }
    if (isForeign(exchange)) {
      throw new HttpError(403, "pages of other sites may not write");
    }
    String token = access.token();
    if (token == null && !isLocal(exchange)) {
      throw new HttpError(403, "a write from another machine needs a token; see --token-file");
    }
    if (token != null
        && !MessageDigest.isEqual(shownToken(exchange).getBytes(UTF_8), token.getBytes(UTF_8))) {
      exchange.setHeader("WWW-Authenticate", "Bearer realm=\"cairn\"");
      throw new HttpError(401, "a write needs the header Authorization: Bearer TOKEN");
    }
  }

  private static String hostOf(Exchange exchange) {
    return exchange.request().getServerName().toLowerCase(Locale.ROOT);
  }

  private static boolean isForeign(Exchange exchange) {
    String origin = exchange.header("Origin");
    String site = exchange.header("Sec-Fetch-Site");
    return (origin != null
            && !origin.replaceFirst("^https?://", "").equalsIgnoreCase(exchange.header("Host")))
        || (site != null && !site.equals("same-origin") && !site.equals("none"));
  }

  private static boolean isFollowedLink(Exchange exchange) {
    return exchange.method().equals("GET") && "document".equals(exchange.header("Sec-Fetch-Dest"));
  }

  /** A proxy on this machine connects from loopback on behalf of anyone. */
  private static boolean isLocal(Exchange exchange) {
    return isLoopback(exchange.request().getRemoteAddr())
        && (hostOf(exchange).equals("localhost") || isLoopback(hostOf(exchange)))
        && Stream.of("Forwarded", "X-Forwarded-For", "X-Real-IP", "Via")
            .allMatch(name -> exchange.header(name) == null);
  }

  private static boolean isLoopback(String address) {
    String bare = CharMatcher.anyOf("[]").trimFrom(address);
    return InetAddresses.isInetAddress(bare) && InetAddresses.forString(bare).isLoopbackAddress();
  }

  /** Clients that know only user names and passwords give the token as the password. */
  private static String shownToken(Exchange exchange) {
    List<String> parts =
        Splitter.on(' ')
            .limit(2)
            .trimResults()
            .splitToList(Strings.nullToEmpty(exchange.header("Authorization")));
    String credentials = parts.get(parts.size() - 1);
    if (parts.get(0).equalsIgnoreCase("Basic") && BaseEncoding.base64().canDecode(credentials)) {
      String pair = new String(BaseEncoding.base64().decode(credentials), UTF_8);
      return pair.substring(pair.indexOf(':') + 1);
    }
    return parts.get(0).equalsIgnoreCase("Bearer") ? credentials : "";
  }
}
