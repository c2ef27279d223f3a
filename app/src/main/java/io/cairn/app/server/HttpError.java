package io.cairn.app.server;

import com.google.common.base.Throwables;
import io.cairn.CairnException;
import java.util.concurrent.TimeoutException;
import org.apache.jena.atlas.web.HttpException;
import org.apache.jena.query.QueryException;
import org.apache.jena.shared.CannotEncodeCharacterException;
import org.apache.jena.shared.InvalidPropertyURIException;
import org.apache.jena.sparql.engine.http.QueryExceptionHTTP;

/** A request that is not served: its status, and the reason in a user's words. */
final class HttpError extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final int status;

  HttpError(int status, String reason) {
    super(reason, null, false, false);
    this.status = status;
  }

  int status() {
    return status;
  }

  /** Says what a failure means for the client. Only a status of 500 is the server's fault. */
  static HttpError of(Throwable failure) {
    for (Throwable cause : Throwables.getCausalChain(failure)) {
      String message = String.valueOf(cause.getMessage());
      if (cause instanceof HttpError error) {
        return error;
      } else if (cause instanceof CairnException known) {
        // A client has a header where the command line has an option.
        return new HttpError(
            statusOf(known.kind()),
            message.replace("with --encoding", "as the charset of the Content-Type"));
      } else if (cause instanceof OutOfMemoryError) {
        return new HttpError(503, Watchdog.NO_MEMORY);
      } else if (cause instanceof StackOverflowError) {
        return new HttpError(400, "the request is nested too deeply");
      } else if (cause instanceof QueryExceptionHTTP || cause instanceof HttpException) {
        return new HttpError(502, "a SERVICE failed: " + message);
      } else if (cause instanceof QueryException) {
        return new HttpError(400, "the query failed: " + message);
      } else if (cause instanceof InvalidPropertyURIException
          || cause instanceof CannotEncodeCharacterException) {
        return new HttpError(406, "RDF/XML cannot express " + message + "; ask for Turtle");
      } else if (cause instanceof org.eclipse.jetty.io.EofException) {
        return Watchdog.clientLeft();
      } else if (cause instanceof TimeoutException) {
        return new HttpError(408, "the connection was idle for too long");
      }
    }
    return new HttpError(500, "internal error: " + failure);
  }

  private static int statusOf(CairnException.Kind kind) {
    return switch (kind) {
      case INPUT, QUERY -> 400;
      case CANCELLED, LOCKED -> 503;
      default -> 500;
    };
  }
}
