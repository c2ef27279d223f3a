package io.cairn.reasoner.internal.read;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import io.cairn.CairnException;
import io.cairn.CairnException.Kind;
import io.cairn.internal.rdf.input.TextFiles;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The text of a file or a web resource, unpacked and decoded.
 *
 * @param name what to call it in a message
 * @param location what its relative IRIs resolve against
 */
record OntologyDocument(String name, URI location, String text) {
  static final int MAX_LENGTH = 1 << 30;

  private static final Duration TIMEOUT = Duration.ofSeconds(60);
  private static final String ACCEPT =
      "application/rdf+xml, text/turtle, application/owl+xml, application/ld+json;q=0.9, */*;q=0.1";

  static OntologyDocument read(Path file, int maxLength) {
    String name = file.toString();
    if (Files.isDirectory(file)) {
      throw error(name, 0, "is a folder, not a file", null);
    }
    try (InputStream in = Files.newInputStream(file)) {
      return read(name, file.toAbsolutePath().normalize().toUri(), in, maxLength);
    } catch (NoSuchFileException e) {
      throw error(name, 0, "no such file", e);
    } catch (AccessDeniedException e) {
      throw error(name, 0, "permission denied", e);
    } catch (IOException e) {
      throw error(name, 0, "cannot be read: " + reason(e), e);
    }
  }

  private static OntologyDocument read(String name, URI location, InputStream in, int maxLength) {
    return new OntologyDocument(name, location, TextFiles.readUpTo(in, name, maxLength));
  }

  static OntologyDocument fetch(URI location) {
    String name = location.toString();
    HttpClient client =
        HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .followRedirects(HttpClient.Redirect.NORMAL)
            .build();
    try {
      HttpResponse<InputStream> response =
          client.send(
              HttpRequest.newBuilder(location).header("Accept", ACCEPT).timeout(TIMEOUT).build(),
              HttpResponse.BodyHandlers.ofInputStream());
      try (InputStream body = response.body()) {
        if (response.statusCode() != 200) {
          throw error(name, 0, "the server answered with status " + response.statusCode(), null);
        }
        return read(name, response.uri(), body, MAX_LENGTH);
      }
    } catch (IOException | IllegalArgumentException e) {
      throw error(name, 0, "cannot be fetched: " + reason(e), e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CairnException(Kind.CANCELLED, name + ": interrupted while fetching", e);
    }
  }

  boolean isLocal() {
    return "file".equals(location.getScheme());
  }

  /** Returns a failure at a line of this document, or in all of it if the line is not positive. */
  CairnException error(long line, String problem, @Nullable Throwable cause) {
    return error(name, line, problem, cause);
  }

  private static CairnException error(
      String name, long line, String problem, @Nullable Throwable cause) {
    String where = line > 0 ? name + ":" + line : name;
    return new CairnException(Kind.INPUT, where + ": " + problem, cause);
  }

  /** Returns the gist of a library's message, which can run to pages. */
  static String reason(Throwable failure) {
    String message = failure.getMessage();
    if (message == null || message.isBlank()) {
      return failure instanceof EOFException
          ? "it ends too early"
          : failure.getClass().getSimpleName();
    }
    return Ascii.truncate(CharMatcher.whitespace().trimAndCollapseFrom(message, ' '), 200, "...");
  }
}
