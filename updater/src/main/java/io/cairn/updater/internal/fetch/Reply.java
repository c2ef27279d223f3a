package io.cairn.updater.internal.fetch;

import com.google.common.collect.Comparators;
import com.google.common.primitives.Longs;
import io.cairn.CairnException;
import io.cairn.CairnException.Kind;
import io.cairn.internal.index.store.StorageErrors;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.WritableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Flow;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A reply whose body is yet to be read. The JDK's own streams wait for a stalled body for ever, and
 * on Java 17 ignore interrupts, so the body comes through a queue.
 */
public final class Reply implements AutoCloseable {
  private static final int MAX_DOCUMENT_BYTES = 64 << 20;

  /** Some of the body; or its end, with the failure that caused it if there was one. */
  private record Piece(List<ByteBuffer> bytes, boolean last, @Nullable Throwable failure) {}

  private final URI url;
  private final HttpResponse<Flow.Publisher<List<ByteBuffer>>> response;
  private final Duration timeout;
  private final BlockingQueue<Piece> pieces = new LinkedBlockingQueue<>();
  private volatile Flow.@Nullable Subscription subscription;
  private volatile boolean closed;
  private boolean ended;

  Reply(URI url, HttpResponse<Flow.Publisher<List<ByteBuffer>>> response, Duration timeout) {
    this.url = url;
    this.response = response;
    this.timeout = timeout;
    response.body().subscribe(new Receiver());
  }

  public int status() {
    return response.statusCode();
  }

  /** Returns the URL that answered, after redirects. */
  public URI location() {
    return response.uri();
  }

  Optional<String> header(String name) {
    return response.headers().firstValue(name);
  }

  /** Tells whether the server says that there is no such file, and fails on any other refusal. */
  public boolean isAbsent() {
    if (status() == 404) {
      // Reading the body to its end keeps the connection for the next request.
      var unused = bytes();
      return true;
    }
    requireOk();
    return false;
  }

  public void requireOk() {
    if (status() != 200) {
      String target =
          header("Location")
              .map(to -> ", a redirect to " + to + " that is not followed")
              .orElse("");
      throw new CairnException(Kind.INPUT, describe() + target);
    }
  }

  String describe() {
    return url + ": the server answered with status " + status();
  }

  /** Returns for how long the file has not changed, by the server's clock; zero if unknown. */
  public Duration age() {
    return date("Last-Modified").map(then -> Duration.between(then, now())).orElse(Duration.ZERO);
  }

  Duration retryAfter() {
    Duration wait =
        header("Retry-After")
            .map(Longs::tryParse)
            .map(Duration::ofSeconds)
            .or(() -> date("Retry-After").map(then -> Duration.between(now(), then)))
            .orElse(Duration.ZERO);
    return Comparators.max(wait, Duration.ZERO);
  }

  private Instant now() {
    return date("Date").orElseGet(Instant::now);
  }

  private Optional<Instant> date(String name) {
    try {
      return header(name)
          .map(text -> DateTimeFormatter.RFC_1123_DATE_TIME.parse(text, Instant::from));
    } catch (DateTimeParseException e) {
      return Optional.empty();
    }
  }

  /** Reads a body that is small enough for the heap. */
  public byte[] bytes() {
    var out = new ByteArrayOutputStream();
    try {
      copy(out, MAX_DOCUMENT_BYTES);
    } catch (IOException e) {
      throw StorageErrors.of(e);
    }
    return out.toByteArray();
  }

  /** Writes the body to a file. What came before a {@link TransientFailure} stays there. */
  public void save(Path file, boolean append) throws IOException {
    try (OutputStream out =
        Files.newOutputStream(
            file,
            StandardOpenOption.CREATE,
            append ? StandardOpenOption.APPEND : StandardOpenOption.TRUNCATE_EXISTING)) {
      copy(out, Long.MAX_VALUE);
    }
  }

  private void copy(OutputStream out, long limit) throws IOException {
    WritableByteChannel channel = Channels.newChannel(out);
    long count = 0;
    while (!ended) {
      Piece piece = take();
      if (piece.failure() != null) {
        throw new TransientFailure(
            url + ": the reply is truncated: it broke off after " + count + " bytes");
      }
      for (ByteBuffer buffer : piece.bytes()) {
        while (buffer.hasRemaining()) {
          count += channel.write(buffer);
        }
      }
      if (count > limit) {
        throw new CairnException(
            Kind.INPUT, url + ": the reply exceeds the limit of " + (limit >> 20) + " MiB");
      }
      ended = piece.last();
      if (!ended) {
        Objects.requireNonNull(subscription).request(1);
      }
    }
  }

  private Piece take() {
    try {
      Piece piece = pieces.poll(timeout.toMillis(), TimeUnit.MILLISECONDS);
      if (piece == null) {
        throw new TransientFailure(url + ": the reply stalled, and did not go on in time");
      }
      return piece;
    } catch (InterruptedException e) {
      throw Retries.interrupted();
    }
  }

  @Override
  public void close() {
    closed = true;
    Flow.Subscription open = subscription;
    if (!ended && open != null) {
      open.cancel();
    }
  }

  private final class Receiver implements Flow.Subscriber<List<ByteBuffer>> {
    @Override
    public void onSubscribe(Flow.Subscription given) {
      subscription = given;
      if (closed) {
        given.cancel();
      } else {
        given.request(1);
      }
    }

    @Override
    public void onNext(List<ByteBuffer> bytes) {
      pieces.add(new Piece(bytes, false, null));
    }

    @Override
    public void onError(Throwable failure) {
      pieces.add(new Piece(List.of(), true, failure));
    }

    @Override
    public void onComplete() {
      pieces.add(new Piece(List.of(), true, null));
    }
  }
}
