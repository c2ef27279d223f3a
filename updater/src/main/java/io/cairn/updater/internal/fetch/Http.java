package io.cairn.updater.internal.fetch;

import com.google.common.base.Suppliers;
import com.google.common.base.Throwables;
import io.cairn.CairnException.Kind;
import java.io.IOException;
import java.net.ConnectException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpTimeoutException;
import java.nio.channels.UnresolvedAddressException;
import java.time.Duration;
import java.util.function.Supplier;

/**
 * Single requests. What may pass, such as silence, a 429 or a 5xx, is a {@link TransientFailure}.
 */
public final class Http {
  /** One for the process: before Java 21 a client cannot be closed. */
  private static final Supplier<HttpClient> CLIENT =
      Suppliers.memoize(
          () ->
              HttpClient.newBuilder()
                  .version(HttpClient.Version.HTTP_1_1)
                  .followRedirects(HttpClient.Redirect.NORMAL)
                  .build());

  private final Duration timeout;

  public Http(Duration timeout) {
    this.timeout = timeout;
  }

  public Reply get(URI url, String accept) {
    return send(HttpRequest.newBuilder(url).header("Accept", accept));
  }

  /** Sends a request, and returns the reply as soon as its headers have come. */
  public Reply send(HttpRequest.Builder builder) {
    HttpRequest request = builder.timeout(timeout).header("User-Agent", "cairn").build();
    Reply reply;
    try {
      reply =
          new Reply(
              request.uri(),
              CLIENT.get().send(request, HttpResponse.BodyHandlers.ofPublisher()),
              timeout);
    } catch (IOException | IllegalArgumentException e) {
      throw new TransientFailure(request.uri() + ": " + reason(e));
    } catch (InterruptedException e) {
      throw Retries.interrupted();
    }
    int status = reply.status();
    if (status == 408 || status == 425 || status == 429 || status >= 500) {
      try (reply) {
        Duration wait = reply.retryAfter();
        String asked = wait.isZero() ? "" : ", and asks to wait " + wait.toSeconds() + " s";
        throw new TransientFailure(Kind.INPUT, reply.describe() + asked, wait, false);
      }
    }
    return reply;
  }

  private static String reason(Exception failure) {
    if (failure instanceof HttpTimeoutException) {
      return "the server did not answer in time";
    }
    if (Throwables.getRootCause(failure) instanceof UnresolvedAddressException) {
      return "the host is unknown";
    }
    return failure instanceof ConnectException
        ? "cannot connect to the server"
        : "the request failed: " + failure.getMessage();
  }
}
